// The CSV files that release 1.1.0 wrote into the reports of its samples. Programs read them by name and by place.
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { toCsv } from '../support/csv.js';
import { ROOT } from '../testing/environment.js';
import { readJson } from '../testing/run.js';
import { blocksOf } from './article.js';
import { articleOf, dataFilesOf } from './report.js';

const released = Object.entries(readJson(ROOT, 'testing/released/report-files-1.1.json'));

function filesOf(result) {
  const article = articleOf(result);
  const tables = blocksOf(article, 'table').map(({ name, columns, rows }) => [
    `tables/${name}.csv`,
    [columns.map(({ label }) => label), ...rows],
  ]);
  const figures = blocksOf(article, 'figure').map(({ name, data }) => [`figures/${name}.csv`, data]);
  const others = [...figures, ...Object.entries(dataFilesOf(result))];
  return Object.fromEntries([...tables, ...others.map(([file, rows]) => [file, parse(toCsv(rows))])]);
}

// A number may be written in another way, and a failed cell now says so in place of a dash.
const meaning = (cell) =>
  cell === 'no result' ? '–' : /^[\d.]+$/.test(cell) ? Number(cell).toPrecision(12) : cell;

test.each(released)(
  'the report of %s keeps its files, its columns in their places, and its rows',
  (name, files) => {
    const now = filesOf(readJson(ROOT, 'testing/released/format-1/1.1', name));
    for (const [file, lines] of Object.entries(files)) {
      const [columns, ...rows] = parse(lines.join('\n'));
      const kept = now[file]?.map((row) => row.slice(0, columns.length).map(meaning));
      expect(kept?.[0], file).toEqual(columns);
      expect(kept, file).toEqual(expect.arrayContaining(rows.map((row) => row.map(meaning))));
    }
  },
);

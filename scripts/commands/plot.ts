import { tableOf } from '../../reports/article.js';
import { labelledNames, type PlotChoice } from '../../reports/plot/choice.js';
import { tableOfResults, writePlot } from '../../reports/plot/plot.js';
import { headingOf } from '../../reports/table/cells.js';
import {
  measuresWithValues,
  settingsIn,
  settingText,
  type StudyTable,
} from '../../reports/table/study-table.js';
import { studyTableOf } from '../../reports/table/table-of.js';
import { tableText } from '../../reports/terminal/layout.js';
import { InputError, quote } from '../../support/errors.js';
import { distinct, groupBy } from '../../support/groups.js';
import { checkNotInputs } from '../../support/overwriting.js';
import { listed } from '../../support/text.js';
import { type Command, flag, group, operand } from '../command-line/command.js';
import { list } from '../command-line/flags.js';
import { expandPatterns } from '../command-line/patterns.js';
import { note, say, terminal } from '../command-line/terminal.js';
import { readSavedResult } from '../files/saved-result.js';
import { readStyle, styleFlags, type StyleFlags } from './parts/style.js';

interface Flags extends StyleFlags, Partial<Omit<PlotChoice, 'where' | 'labels'>> {
  where?: string[];
  label?: string[];
  out?: string;
}

function pair(text: string, earlier: string[] = []): string[] {
  if (!/.=/s.test(text)) throw new InputError(`it needs a name, "=" and a value, not ${quote(text)}`);
  return [...earlier, text];
}

/** Splits at the "=" after the longest known name, since a name such as complete:n=7 may have one too. */
function split(text: string, known: readonly string[] = []): [string, string] {
  const starts = known.filter((name) => text.startsWith(`${name}=`));
  const end = Math.max(text.indexOf('=', 1), ...starts.map(({ length }) => length));
  return [text.slice(0, end), text.slice(end + 1)];
}

function offerText(table: StudyTable): string {
  const columns = table.columns.flatMap((column) => {
    const settings = settingsIn(table.rows, column).map((each) => settingText(column, each));
    return settings.length > 0 ? { name: column.name, settings } : [];
  });
  const tables = [
    tableOf('', '', measuresWithValues(table), { Measure: ({ name }) => name, Meaning: headingOf }, 2),
    tableOf(
      '',
      '',
      columns,
      { Column: ({ name }) => name, Settings: ({ settings }) => listed(settings, 4) },
      2,
    ),
  ];
  const advice = 'Give measures to --y, and columns to --x, --series, --facet, --over and --where.';
  return [...tables.map(tableText), advice].join('\n\n');
}

async function run(words: string[], flags: Flags): Promise<void> {
  const paths = distinct(await expandPatterns(words));
  const saved = await Promise.all(paths.map((path) => readSavedResult(path, studyTableOf)));
  const table = tableOfResults(
    saved.map(({ result }) => result),
    paths,
    saved.map(({ opened }) => opened),
  );
  const { y, out, where = [], label = [] } = flags;
  if (y === undefined) {
    await say(offerText(table));
    if (out !== undefined) throw new InputError(`${out} was not written: choose measures with --y`);
    return;
  }
  if (out === undefined) throw new InputError('name a file with --out, such as figure.pdf or table.tex');
  checkNotInputs([out], [...saved.map(({ file }) => file), flags.config]);
  const known = label.length > 0 ? labelledNames(table) : [];
  const wanted = groupBy(
    where.map((text) => split(text)),
    ([column]) => column,
  );
  await writePlot(table, out, {
    ...flags,
    ...(await readStyle(flags)),
    ...terminal,
    y,
    where: Object.fromEntries(wanted.map((same) => [same[0][0], same.map(([, setting]) => setting)])),
    labels: Object.fromEntries(label.map((text) => split(text, known))),
  });
  note(`Wrote ${out}`);
}

export const command: Command = {
  description: 'make a figure or a table of your choice from saved results',
  operands: [operand('<results...>', 'the folders of sweeps, comparisons, histories or scenarios')],
  flags: [
    flag('--y <measure,…>', 'what to show; without it, the measures and columns are listed', { read: list }),
    flag('--x <column>', 'along the axis (default: a date or a number that varies)'),
    flag('--series <column>', 'a line for each setting; "measure" puts the measures into one panel'),
    flag('--facet <column,…>', 'a panel for each setting', { read: list }),
    flag('--over <column,…>', 'pool these into a mean and a spread, as seeds always are', { read: list }),
    flag('--where <column=value>', 'keep only such rows; can be repeated', { read: pair }),
    flag('--label <old=new>', 'rename a setting, a column or a measure; can be repeated', { read: pair }),
    flag('--title <text>', 'of the figure or the table'),
    flag('--out <file>', 'ending in .pdf, .svg, .png, .vl.json, .csv or .tex'),
    ...group('Size and style', ...styleFlags),
  ],
  examples: [
    'fbas-lab plot out/study',
    'fbas-lab plot out/study --x threshold --y smallest-blocking --series policy --facet year --out blocking.pdf',
  ],
  run,
};

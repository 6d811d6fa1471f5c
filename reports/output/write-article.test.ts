import { expect, test } from 'vitest';
import { readText, scratch } from '../../testing/run.js';
import { withTextLengths } from './fonts.js';
import { writeArticle } from './write-article.js';

test("columns with one heading, such as a scorecard's held-out ones, keep their own values", async () => {
  const columns = ['a', 'held out', 'b', 'held out'].map((label) => ({ label }));
  const table = { kind: 'table', name: 't', caption: '', columns, rows: [['1', '2', '3', '4']] };
  const sections = [{ title: '', blocks: [table] }];
  const folder = scratch({});
  await writeArticle({ title: '', subtitle: '', findings: [], sections, record: [] }, folder);
  expect(readText(folder, 'tables/t.csv')).toBe('a,held out,b,held out\n1,2,3,4\n');
});

test('on a page, each line of a figure keeps its width in any font', () => {
  const svg =
    '<text font-size="10px">00</text><text font-size="20px"><tspan>0</tspan><tspan x="0">000</tspan></text>';
  // A digit is 0.556 of the font size wide.
  expect(withTextLengths(svg).match(/(?<=textLength=")[\d.]+/g)).toEqual(['11.1', '11.1', '33.4']);
});

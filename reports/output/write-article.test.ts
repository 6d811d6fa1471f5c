import { expect, test } from 'vitest';
import { readText, scratch } from '../../testing/run.js';
import { writeArticle } from './write-article.js';

test("columns with one heading, such as a scorecard's held-out ones, keep their own values", async () => {
  const columns = ['a', 'held out', 'b', 'held out'].map((label) => ({ label }));
  const table = { kind: 'table', name: 't', caption: '', columns, rows: [['1', '2', '3', '4']] };
  const sections = [{ title: '', blocks: [table] }];
  const folder = scratch({});
  await writeArticle({ title: '', subtitle: '', findings: [], sections, record: [] }, folder);
  expect(readText(folder, 'tables/t.csv')).toBe('a,held out,b,held out\n1,2,3,4\n');
});

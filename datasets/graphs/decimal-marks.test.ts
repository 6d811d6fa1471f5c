import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../testing/run.js';
import { readGraph } from './read-graph.js';

const file = (text) => join(scratch({ 't.csv': text }), 't.csv');
const withTable = (text) => readGraph('complete:n=2', { attributes: file(text) });

test.each(['id;x\n0;7\n1;1.200\n', 'id;x\r\n0;2,5\r\n1;"1.200"\r\n', 'id;y;x\n0;0.5;\n1;1.5;1.200\n'])(
  'a point that may mark thousands is refused in %j',
  async (table) => {
    await expect(withTable(table)).rejects.toThrow(/line 3: the point in "1.200" under "x".*1200 or 1,200/);
  },
);

test.each(['id;x\n0;0.125\n1;1.200\n', 'id;x\n0;7\n1;1,200\n', 'id,x\n0,7\n1,1.200\n'])(
  'the mark is plainly a decimal one in %j',
  async (table) => {
    expect((await withTable(table)).attributesOf('1').x).toBe(1.2);
  },
);

test('an edge list with such a point is read, with a warning', async () => {
  const warnings = [];
  await readGraph(file('source;target;weight\na;b;7\nb;a;1.200\n'), {
    directed: true,
    onWarning: (each) => warnings.push(each),
  });
  expect(warnings).toEqual([expect.stringMatching(/decimal point \(first "1.200" at line 3\)/)]);
});

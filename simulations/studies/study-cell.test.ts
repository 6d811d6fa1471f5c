import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../testing/run.js';
import { StaleInput } from '../runner/checksums.js';
import { fileChecksum, readSource } from './study-cell.js';

test.each(['a,c\n', ''])(
  'a graph that became %j during a run ends it, and is no failure of a cell',
  async (text) => {
    const source = join(scratch({ 'g.csv': 'a,b\n' }), 'g.csv');
    const graph = { source, sha256: await fileChecksum(source) };
    expect((await readSource(graph, {})).nodes).toEqual(['a', 'b']);
    writeFileSync(source, text);
    await expect(readSource(graph, {})).rejects.toThrow(StaleInput);
  },
);

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cliWithoutFigures, scratch } from '../testing/run.js';

test('paper names the folder in which it found no data, and does not call that done', async () => {
  const cwd = scratch({ 'd/caida/notes.txt': '' });
  const args = ['paper', '--data-dir', join('d', 'caida'), '--only', 'stellar'];
  const { stderr } = await cliWithoutFigures(args, { cwd });
  expect(stderr).toContain(`skipped: no Stellar data in ${join('d', 'caida', 'stellar')}`);
  expect(stderr).toContain('did you mean --data-dir');
  expect(stderr).not.toContain('done');
});

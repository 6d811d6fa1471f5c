import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { onPath } from '../../testing/environment.js';
import { run, scratch, withCommandOnPath } from '../../testing/run.js';
import { candidatesFor } from './completion.js';
import { createProgram } from './program.js';

test.each([
  ['s', ['simulate', 'scenario', 'sweep'], false],
  ['scenario top', ['top-tier-change'], false],
  ['scenario sybil --policy sy', ['symmetry-mirroring'], true],
  ['simulate --seed 3 hi', ['higher-tier-neighbors'], true],
  ['simulate random --graph w', ['watts-strogatz'], true],
  ['simulate random --ranking p', ['paper', 'pagerank'], true],
  ['simulate random ', [], false],
  ['compare random gl', ['global-rank'], true],
  ['analyze --json ', [], true],
  ['analyze --ignore', ['--ignore-inactive-nodes', '--ignore-one-node-quorums'], false],
  ['analyze --only quorums,b', ['quorums,blocking'], false],
  ['analyze --merge-by ', ['org', 'isp', 'country'], false],
  ['compare --merge-by ', ['org', 'country'], false],
  ['compare --trial fresh,ca', ['fresh,carried', 'fresh,capture'], false],
  ['compare --trial n', [], false],
  ['paper --only mi', ['mirroring'], false],
  ['fetch ', ['caida', 'stellar'], false],
])('"%s" is completed', async (typed, words, files) => {
  const found = candidatesFor(await createProgram(), typed.split(' '));
  expect([found.words.map(({ word }) => word), found.files]).toEqual([words, files]);
});

// Each prints what Tab would offer after `fbas-lab compare '$(touch hit)' su`. Zsh's own functions need a terminal.
const SHELLS = {
  bash: `eval "$(fbas-lab completion bash)"
    COMP_WORDS=(fbas-lab compare '$(touch hit)' su); COMP_CWORD=3
    _fbas_lab fbas-lab su; printf '%s\\n' "\${COMPREPLY[@]}"`,
  zsh: `compdef() {}; _describe() { print -l \${(P)2}; }; _files() { print -l su*; }
    eval "$(fbas-lab completion zsh)"
    words=(fbas-lab compare '$(touch hit)' su); CURRENT=4; _fbas_lab`,
  fish: `fbas-lab completion fish | source; complete -C 'fbas-lab compare \\'$(touch hit)\\' su'`,
};

for (const [shell, script] of Object.entries(SHELLS)) {
  test.skipIf(!onPath(shell))(
    `${shell} offers names and files, and runs nothing that was typed`,
    async () => {
      const cwd = scratch({ 'sure thing.ts': '' });
      const { stdout } = await run(shell, ['-c', script], {
        cwd,
        env: { ...withCommandOnPath(), HOME: scratch() },
      });
      const offered = stdout
        .trim()
        .split('\n')
        .map((line) => line.split(/[\t:]/)[0]);
      expect(offered.sort()).toEqual(['super-safe', 'sure thing.ts']);
      expect(existsSync(join(cwd, 'hit'))).toBe(false);
    },
  );
}

import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { candidatesFor } from './scripts/command-line/completion.js';
import { createProgram } from './scripts/command-line/program.js';
import { DATA, dataFile, onPath, ROOT } from './testing/environment.js';
import { readText, run, scratch, withCommandOnPath } from './testing/run.js';

const docs = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...docs.map((name) => `docs/${name}`)];

function blocksIn(page) {
  return Array.from(
    readText(ROOT, page).matchAll(/^```(\w+) ?(.*)\n([^]*?)^```$/gm),
    ([, language, mark, code]) => ({
      language,
      mark,
      code,
    }),
  );
}

/** An empty folder in which the command, the package and the real data can be found. */
function workplace() {
  const cwd = scratch();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/fbas-lab'), 'junction');
  if (DATA) symlinkSync(DATA, join(cwd, 'data'), 'junction');
  return cwd;
}

describe.each(pages)('%s', (page) => {
  const blocks = blocksIn(page);
  const runs = ({ language, mark }) =>
    language === 'sh' && (mark === '' || (mark === 'needs=data' && dataFile('stellar')));

  if (blocks.some(runs)) {
    test.skipIf(!onPath('bash'))('its examples run, and print what it says', async () => {
      const options = { cwd: workplace(), env: withCommandOnPath() };
      let printed = '';
      for (const block of blocks) {
        const { mark, code } = block;
        if (mark.startsWith('file=')) writeFileSync(join(options.cwd, mark.slice('file='.length)), code);
        if (mark === 'output')
          expect(printed.split('\n')).toEqual(expect.arrayContaining(code.trimEnd().split('\n')));
        if (!runs(block)) continue;
        const done = await run('bash', ['-euo', 'pipefail', '-c', code], options);
        expect(done.code, code + done.stderr).toBe(0);
        printed = done.stdout;
      }
    });
  }

  test('its links lead somewhere', () => {
    for (const [link, path, anchor] of readText(ROOT, page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)) {
      const target = path === '' ? join(ROOT, page) : join(ROOT, dirname(page), path);
      expect(existsSync(target), link).toBe(true);
      if (anchor === '') continue;
      const headings = readText(target).match(/(?<=^#+ ).*/gm);
      const anchors = headings.map((text) =>
        text
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
      expect(anchors, link).toContain(anchor);
    }
  });
});

test('the commands that need a network, a cluster or much time name only flags that exist', async () => {
  const program = await createProgram();
  const lines = pages
    .flatMap(blocksIn)
    .filter(({ mark }) => mark.startsWith('needs='))
    .flatMap(({ code }) => code.match(/(?<=fbas-lab )[^|#\n]*/g) ?? []);
  expect(lines.length).toBeGreaterThan(10);
  for (const words of lines.map((line) => line.trim().split(' '))) {
    const path = words.slice(0, program.commands[words[0]]?.commands ? 2 : 1);
    const known = candidatesFor(program, [...path, '--']).words.map(({ word }) => word);
    expect(known, words.join(' ')).toEqual(
      expect.arrayContaining(words.filter((word) => word.startsWith('--'))),
    );
  }
});

test('the README lists every page, and the commands page every command', async () => {
  for (const name of docs) expect(readText(ROOT, 'README.md')).toContain(`(docs/${name})`);
  for (const name of Object.keys((await createProgram()).commands))
    expect(readText(ROOT, 'docs/commands.md')).toContain(`\n| [\`${name}\`](`);
});

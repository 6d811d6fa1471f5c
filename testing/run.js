import { spawn } from 'node:child_process';
import { chmodSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { afterAll } from 'vitest';
import { ROOT } from './environment.js';

export const CLI = join(ROOT, 'dist/scripts/cli.js');

const folders = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A folder with these files, removed after the tests. Its name has a space and a quote, as users' folders do. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "fbas lab's "));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export const readText = (...path) => readFileSync(join(...path), 'utf8');
export const readJson = (...path) => JSON.parse(readText(...path));

/** Starts a program. The promise has the process as `child`, and resolves to its exit code and output. */
export function run(program, args, { cwd = scratch(), stdin = '', env = {} } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, FBAS_LAB_DATA: '', ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  child.stdin.on('error', () => undefined).end(stdin);
  const done = new Promise((resolve, reject) =>
    child.on('error', reject).on('close', (code) => resolve({ code, ...output })),
  );
  return Object.assign(done, { child, output });
}

// These mostly draw. The optimizing compiler costs them a quarter of their time, which a busy machine feels.
const DRAWING = ['report', 'sweep', 'history', 'compare'];
const BRIEF = ['--no-opt', '--single-threaded-gc', '--min-semi-space-size=16'];

export function cli(args, options) {
  return run(process.execPath, [...(DRAWING.includes(args[0]) ? BRIEF : []), CLI, ...args], options);
}

/** For tests that look at no page or figure, which take most of a small run's time. */
export function cliWithoutFigures(args, options) {
  const hook = new URL('no-figures.js', import.meta.url).href;
  return run(process.execPath, ['--import', hook, CLI, ...args], options);
}

export async function until(condition) {
  while (!(await condition())) await new Promise((resolve) => setTimeout(resolve, 20));
}

/** An environment in which a shell finds `fbas-lab`. */
export function withCommandOnPath() {
  const script = `#!/bin/sh
case "$1" in ${DRAWING.join('|')}) brief='${BRIEF.join(' ')}' ;; *) brief= ;; esac
exec "$FBAS_LAB_NODE" $brief "$FBAS_LAB_CLI" "$@"
`;
  const bin = scratch({ 'fbas-lab': script });
  chmodSync(join(bin, 'fbas-lab'), 0o755);
  return { PATH: bin + delimiter + process.env.PATH, FBAS_LAB_NODE: process.execPath, FBAS_LAB_CLI: CLI };
}

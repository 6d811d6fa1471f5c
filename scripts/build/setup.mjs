// Installs and builds whatever is missing or stale, so that `npm start` works in a fresh clone.
// Plain JavaScript without dependencies, because it runs before there are any.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '../..'));

const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);

function newest(path) {
  if (!existsSync(path) || !statSync(path).isDirectory()) return modified(path);
  return Math.max(modified(path), ...readdirSync(path).map((name) => newest(join(path, name))));
}

function run(message, args) {
  console.error(message);
  // Standard output is kept clear for the command that follows.
  const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const installed = modified('node_modules/.package-lock.json') >= modified('package-lock.json');
if (!installed && !process.argv.includes('--no-install')) {
  run('Installing dependencies…', [process.env.npm_execpath, 'ci', '--include=dev', '--ignore-scripts']);
}

const command = 'dist/scripts/cli.js';
const sources = ['tsconfig.json', ...JSON.parse(readFileSync('tsconfig.json', 'utf8')).include];
if (process.argv.includes('--rebuild') || sources.some((path) => newest(path) > modified(command))) {
  rmSync('dist', { recursive: true, force: true });
  run('Building…', ['node_modules/typescript/bin/tsc', '--noCheck']);
  await import('./bundle.mjs');
  chmodSync(command, 0o755);
}

// What is slow to compute from a file's content, kept between runs. No failure here may change a result.
import { readdirSync, readFileSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import envPaths from 'env-paths';
import { sha256 } from './checksum.js';
import { writeAtomically } from './files.js';
import { builtFile, VERSION } from './installation.js';

const DEFAULT_MEGABYTES = 2000;
const CHECKSUM_LENGTH = 64;
/** The folder may be one of the user's, so only files with such names are ever removed. A kill can leave a draft. */
const OURS = /^[\da-f]{64}\.fbas-lab(\.[\da-f-]+\.tmp)?$/;

function cacheFolder(): string | undefined {
  const chosen = process.env.FBAS_LAB_CACHE;
  if (chosen === undefined || chosen === '') return envPaths('fbas-lab', { suffix: '' }).cache;
  return /^(off|0|false|no|none)$/i.test(chosen) ? undefined : chosen;
}

function mostBytes(): number {
  const megabytes = Number(process.env.FBAS_LAB_CACHE_MB);
  return 1e6 * (megabytes > 0 ? megabytes : DEFAULT_MEGABYTES);
}

/** Another build may compute something else, and another Node may serialize in another way. */
function nameOf(key: readonly unknown[]): string {
  const build = [VERSION, statSync(builtFile('index.js')).mtimeMs, process.versions.v8];
  return `${sha256(JSON.stringify([build, key]))}.fbas-lab`;
}

/** Removes the entries that were used longest ago. */
function trim(folder: string): void {
  const entries = readdirSync(folder)
    .filter((name) => OURS.test(name))
    .map((name) => ({ name, stats: statSync(join(folder, name), { throwIfNoEntry: false }) }))
    .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0));
  let room = mostBytes();
  for (const { name, stats } of entries) {
    room -= stats?.size ?? 0;
    if (room < 0) rmSync(join(folder, name), { force: true });
  }
}

function markUsed(file: string): void {
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // A cache that is read-only still serves.
  }
}

/** What `store` was given under this key, if that is still there and whole. */
export function lookUp(key: readonly unknown[]): unknown {
  const folder = cacheFolder();
  if (folder === undefined) return undefined;
  try {
    const file = join(folder, nameOf(key));
    const bytes = readFileSync(file);
    const content = bytes.subarray(CHECKSUM_LENGTH);
    if (bytes.toString('latin1', 0, CHECKSUM_LENGTH) !== sha256(content)) return undefined;
    const [storedKey, value] = deserialize(content) as [string, unknown];
    markUsed(file);
    return storedKey === nameOf(key) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The key holds all that the value depends on. The value is plain data, typed arrays and maps. */
export function store(key: readonly unknown[], value: unknown): void {
  const folder = cacheFolder();
  if (folder === undefined) return;
  try {
    const content = serialize([nameOf(key), value]);
    writeAtomically(join(folder, nameOf(key)), Buffer.concat([Buffer.from(sha256(content)), content]));
    trim(folder);
  } catch {
    // The value is computed again next time.
  }
}

// The shells of Windows pass *.json on as it is, and so does any shell if it is in quotes.
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { InputError } from '../../support/errors.js';
import { inNaturalOrder } from '../../support/natural-order.js';

const WILDCARD = /[*?]|\[.+\]|\{.*,.*\}/;

async function matchesOf(word: string): Promise<string[]> {
  if (!WILDCARD.test(word) || existsSync(word)) return [word];
  const parts = word.replaceAll(sep, '/').split('/');
  // The folders that lead to the pattern mean themselves, even with a name such as "run [1]".
  let folder = '';
  while (parts.length > 1 && (!WILDCARD.test(parts[0]) || existsSync(folder + parts[0]))) {
    folder += parts[0] + sep;
    parts.shift();
  }
  // As in a shell, these are ordinary characters.
  const pattern = parts.join('/').replace(/[()|]|^!/g, '\\$&');
  const { glob } = await import('tinyglobby');
  const options = {
    cwd: folder || '.',
    onlyFiles: false,
    expandDirectories: false,
    caseSensitiveMatch: process.platform !== 'win32',
  };
  const found = await glob(pattern, { ...options, onlyDirectories: pattern.endsWith('/') });
  const matches = new Set(found.map((match) => match.replace(/\/$/, '')));
  // The library lists what is in a linked folder, but not the link itself.
  if (!pattern.endsWith('**'))
    for (const inner of await glob(posix.join(pattern, '*'), options)) matches.add(posix.dirname(inner));
  if (matches.size === 0) throw new InputError(`no file matches ${word}`);
  return inNaturalOrder(Array.from(matches, (match) => folder + match.replaceAll('/', sep)));
}

/** Puts the files and folders that match, in natural order, in the place of each pattern. The name of a file is never a pattern. */
export async function expandPatterns(words: readonly string[]): Promise<string[]> {
  return (await Promise.all(words.map(matchesOf))).flat();
}

/** A file, or the visible files of a folder. */
export function filesIn(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  const entries = readdirSync(path, { withFileTypes: true });
  const files = entries.filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'));
  return inNaturalOrder(files.map(({ name }) => join(path, name)));
}

import { fstatSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from './errors.js';

/** The same for every name and link of a regular file, and nothing for anything else. `-` is standard input. */
export function identityOf(path: string): string | undefined {
  try {
    const stats = path === '-' ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    // Whoever reads or writes the path will say what is wrong with it.
    return undefined;
  }
}

/** Refuses outputs that are, under whatever name, one of the inputs. */
export function checkNotInputs(outputs: readonly string[], inputs: readonly (string | undefined)[]): void {
  const byIdentity = new Map<string | undefined, string>();
  for (const input of inputs) if (input !== undefined) byIdentity.set(identityOf(input), input);
  byIdentity.delete(undefined);
  for (const output of outputs) {
    if (output === '-') continue;
    // "new/../file" leads to a file only once writing has made the folder.
    const input = byIdentity.get(identityOf(output) ?? identityOf(resolve(output)));
    if (input === undefined) continue;
    const name = input === '-' ? 'standard input' : `the input ${input}`;
    const what = input === output ? 'an input' : `the same file as ${name}`;
    throw new InputError(
      `${output} is ${what}, and would be written over; choose another place for the output`,
    );
  }
}

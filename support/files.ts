import { randomUUID } from 'node:crypto';
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { causeOf, InputError, RunError } from './errors.js';
import { toJson } from './text.js';

/** Writes beside the file and renames, so that no reader and no crash ever sees half of it. */
export function writeAtomically(path: string, content: string | Uint8Array | Iterable<string>): void {
  const chunks = typeof content === 'string' || content instanceof Uint8Array ? [content] : content;
  const exists = existsSync(path);
  // Renaming would replace a device or a pipe, such as /dev/stdout, instead of writing to it.
  const inPlace = exists && !statSync(path).isFile();
  const target = exists && !inPlace ? realpathSync(path) : path;
  const draft = inPlace ? path : `${target}.${randomUUID()}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    const file = openSync(draft, 'w');
    try {
      for (const chunk of chunks) writeFileSync(file, chunk);
    } finally {
      closeSync(file);
    }
    if (!inPlace) renameSync(draft, target);
  } catch (error) {
    if (!inPlace && existsSync(draft)) rmSync(draft);
    throw new RunError(`cannot write ${path}: ${causeOf(error)}`, { cause: error });
  }
}

export function jsonText(value: unknown): string {
  return `${toJson(value, 1)}\n`;
}

export function writeJson(path: string, value: unknown): void {
  writeAtomically(path, jsonText(value));
}

/** Joins many small texts into pieces that are worth a system call. */
export function* batched(texts: Iterable<string>): Generator<string> {
  let batch = '';
  for (const text of texts) {
    batch += text;
    if (batch.length < 1 << 16) continue;
    yield batch;
    batch = '';
  }
  if (batch !== '') yield batch;
}

/** Finds out before the work, not after it, that its results have nowhere to go. */
export function prepareFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new InputError(`cannot write to the folder ${folder}: ${causeOf(error)}`);
  }
}

import { readFileSync } from 'node:fs';
import { sha256 } from './checksum.js';
import { writeAtomically } from './files.js';
import { FORMAT_VERSION, VERSION } from './installation.js';
import { toJson } from './text.js';

/** Names a piece of work by all that its outcome depends on, the program's version included. */
export function keyOf(inputs: unknown): string {
  return sha256(JSON.stringify([VERSION, inputs]));
}

/** Stores an outcome under its key, with a checksum that gives away any later damage. */
export function save(path: string, key: string, content: object): void {
  writeAtomically(
    path,
    `${toJson({ formatVersion: FORMAT_VERSION, key, checksum: sha256(JSON.stringify(content)), ...content })}\n`,
  );
}

/** What `save` stored under this key, or nothing if the file is missing, stale or damaged. */
export function recall(path: string, wanted: string): unknown {
  try {
    const { formatVersion, key, checksum, ...content } = JSON.parse(readFileSync(path, 'utf8')) as Record<
      string,
      unknown
    >;
    return formatVersion === FORMAT_VERSION && key === wanted && checksum === sha256(JSON.stringify(content))
      ? content
      : undefined;
  } catch {
    return undefined;
  }
}

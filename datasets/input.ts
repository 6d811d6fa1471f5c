import { createReadStream, existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { sha256 } from '../support/checksum.js';
import { causeOf, codeOf, InputError } from '../support/errors.js';
import { decompress, MAX_BYTES, tooLarge } from './compression.js';
import { decodeText } from './encoding.js';

/** A text to parse, with the name that errors give it and a way to say what was assumed. */
export interface Source {
  name: string;
  text: string;
  warn: (message: string) => void;
}

export interface ReadOptions {
  /** The encoding of a file that is neither UTF-8 nor UTF-16, such as `windows-1250`. */
  encoding?: string;
  onWarning?: (message: string) => void;
}

export function nameOf(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** @internal Kept out of the published types, which then need none of Node's. */
export async function readBytes(path: string): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    if (path !== '-' && statSync(path).size > MAX_BYTES) throw tooLarge(path);
    const stream = path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 1 << 20 });
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      length += chunk.length;
      if (length > MAX_BYTES) throw tooLarge(nameOf(path));
      chunks.push(chunk);
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    const packed = codeOf(error) === 'ENOENT' && [`${path}.gz`, `${path}.bz2`].find(existsSync);
    const hint = packed ? `. Did you mean ${packed}? It is read as it is.` : '';
    throw new InputError(`cannot read ${nameOf(path)}: ${causeOf(error)}${hint}`);
  }
  return Buffer.concat(chunks);
}

/** What a report records of an input: the file's name without its folder, and the checksum of its bytes. */
export function provenanceOf(path: string, bytes: Uint8Array): { name: string; sha256: string } {
  return { name: basename(nameOf(path)), sha256: sha256(bytes) };
}

/** @internal The one place where bytes become text: every reader gets unpacking and decoding from here. */
export async function sourceOf(name: string, bytes: Buffer, options: ReadOptions = {}): Promise<Source> {
  const warn = (message: string): void => options.onWarning?.(`${name}: ${message}`);
  const text = decodeText(name, await decompress(name, bytes), options.encoding, warn);
  if (!/\S/.test(text)) throw new InputError(`${name}: the input is empty`);
  return { name, text, warn };
}

/** Reads a file, or standard input for `-`. */
export async function readSource(path: string, options: ReadOptions = {}): Promise<Source> {
  return sourceOf(nameOf(path), await readBytes(path), options);
}

export function errorAt({ name }: Pick<Source, 'name'>, place: string, cause: string): InputError {
  return new InputError(`${name}, ${place}: ${cause}`);
}

/** "line 3, column 14" for an offset into the text. */
export function placeOf(text: string, offset: number): string {
  let [line, start] = [1, 0];
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) {
    [line, start] = [line + 1, end + 1];
  }
  return `line ${line}, column ${offset - start + 1}`;
}

/** The lines of a text with their numbers, without holding them all. */
export function* linesOf(text: string): Generator<[line: string, number: number]> {
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    yield [text.slice(start, end), number];
    start = end + 1;
  }
}

import { inspect } from 'node:util';

/** Bad input or usage. The message names the file, the place and the cause; the command exits with 2. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Valid work that failed, such as a download or a user's policy. The command exits with 1. */
export class RunError extends Error {
  override name = 'RunError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

const SYSTEM_CAUSES = new Map([
  ['ENOENT', 'no such file or folder'],
  ['EISDIR', 'this is a folder, not a file'],
  ['ENOTDIR', 'a part of the path is a file, not a folder'],
  ['EEXIST', 'a file of that name is in the way'],
  ['EACCES', 'permission denied'],
  ['EROFS', 'the file system is read-only'],
  ['ENOSPC', 'the disk is full'],
  ['EFBIG', 'the file would be larger than allowed'],
  ['EDQUOT', 'the disk quota is used up'],
]);

/** The cause of a file system error, in words. */
export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES.get(codeOf(error) ?? '') ?? messageOf(error);
}

/** A user's value as it appears in a message: quoted, escaped and kept short. */
export function quote(value: unknown): string {
  let text: string;
  try {
    text = typeof value === 'string' || typeof value === 'object' ? JSON.stringify(value) : inspect(value);
  } catch {
    text = 'a nested value';
  }
  return text.length > 70 ? `${text.slice(0, 66)}…` : text;
}

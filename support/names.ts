import { closest, distance } from 'fastest-levenshtein';
import { InputError, quote } from './errors.js';

const MOST_LISTED = 16;

/** The known name that was probably meant, if any. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const near = known.find((each) => name !== '' && each.startsWith(name)) ?? closest(name, known);
  const isNear = near.startsWith(name) || distance(name, near) <= Math.max(2, name.length / 2);
  return isNear ? near : undefined;
}

/** The error for a name that is not among the known ones, with the nearest of them. */
export function unknownName(kind: string, name: string, known: readonly string[]): InputError {
  const near = nearestName(name, known);
  const hint = near === undefined ? '' : ` Did you mean ${quote(near)}?`;
  const list = known.length > MOST_LISTED ? '' : ` Known: ${known.join(', ') || 'none'}.`;
  return new InputError(`unknown ${kind} ${quote(name)}.${hint}${list}`);
}

export function choose<Name extends string>(kind: string, name: string, known: readonly Name[]): Name {
  const found = known.find((each) => each === name);
  if (found === undefined) throw unknownName(kind, name, known);
  return found;
}

export function findNamed<T extends { name: string }>(kind: string, name: string, known: readonly T[]): T {
  const names = known.map((each) => each.name);
  return known[names.indexOf(choose(kind, name, names))];
}

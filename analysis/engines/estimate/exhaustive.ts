// A tiny cluster beside a larger one is quicker to go through than to sample, and then adds no error.
import { range } from '../../../model/indexed-fbas.js';
import type { Oracle } from './oracle.js';

export const TINY = 12;

/** Whether each set passes, by its bits. */
function truthTable(oracle: Oracle): Uint8Array {
  const sets = Int32Array.from(range(2 ** oracle.size));
  const passes = new Uint8Array(sets.length);
  oracle.test(sets, sets, sets.length, passes);
  return passes;
}

function membersOf(bits: number, { size }: Oracle): number[] {
  return range(size).filter((variable) => bits & (1 << variable));
}

/** The chance that a set passes if it has each variable with probability p. */
export function exactChance(oracle: Oracle, p: number): number {
  let chance = 0;
  truthTable(oracle).forEach((passes, bits) => {
    const members = membersOf(bits, oracle).length;
    chance += passes * p ** members * (1 - p) ** (oracle.size - members);
  });
  return chance;
}

// Metropolis moves among the minimal sets. They show the sampler the whole kind of a set that it has met once.
import type { Random } from '../../../../support/random.js';
import { Population } from '../population.js';
import { minimalAmong } from './minimal.js';

/** A member, or a variable that is none. Gives −1 for a set that has hardly any such. */
function pick(sets: Population, set: number, isMember: boolean, random: Random): number {
  const { size } = sets.oracle;
  for (let tries = 0; tries < size; tries++) {
    const variable = (random.coarse() * size) | 0;
    if (sets.has(set, variable) === isMember) return variable;
  }
  return -1;
}

/** Each set tries so many times to swap a member for another variable. `ways` is what each variable stands for. */
export function swapMembers(sets: Population, ways: readonly number[], tries: number, random: Random): void {
  const proposed = new Population(sets.oracle, sets.count);
  const origins = new Int32Array(sets.count);
  for (let done = 0; done < tries; done++) {
    let count = 0;
    for (let set = 0; set < sets.count; set++) {
      const leaving = pick(sets, set, true, random);
      const joining = pick(sets, set, false, random);
      if (leaving < 0 || joining < 0) continue;
      if (ways[joining] < ways[leaving] && random.coarse() * ways[leaving] > ways[joining]) continue;
      proposed.copy(count, sets, set);
      proposed.toggle(count, leaving);
      proposed.toggle(count, joining);
      origins[count++] = set;
    }
    for (const set of minimalAmong(proposed, count)) sets.copy(origins[set], proposed, set);
  }
}

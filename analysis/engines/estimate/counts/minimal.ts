import { type Population, Questions } from '../population.js';

/** Those of the first so many sets that pass, and fail without any one of their members. */
export function minimalAmong(population: Population, count: number): number[] {
  const questions = new Questions(count);
  const { sets, dropped, passes } = questions;
  const minimal: number[] = [];
  // The least influential member goes first, since it is the likeliest to be spare.
  const askOfNextMember = (set: number, below: number): void => {
    const member = population.lastMemberBelow(set, below);
    if (member < 0) minimal.push(set);
    else questions.add(set, member);
  };
  for (let set = 0; set < count; set++) questions.add(set);
  questions.ask(population);
  for (let set = 0; set < count; set++) if (passes[set]) askOfNextMember(set, population.oracle.size);
  while (questions.count > 0) {
    const asked = questions.ask(population, true);
    for (let i = 0; i < asked; i++) if (!passes[i]) askOfNextMember(sets[i], dropped[i]);
  }
  return minimal;
}

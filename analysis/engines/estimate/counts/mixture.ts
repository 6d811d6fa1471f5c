// The distribution that sets are drawn from. The chance of any set under it is known exactly.
import type { Random } from '../../../../support/random.js';
import type { Population } from '../population.js';
import { addOption, type Point, type Space, type Table } from './space.js';

/** Draws an option of each table, independently. */
export interface Component {
  /** How many of the sets it draws, as a share. */
  share: number;
  /** The chance of each option. */
  chances: Float64Array;
}

export function chanceUnder({ chances }: Component, point: Point): number {
  let chance = 1;
  for (let i = 0; i < point.length; i++) chance *= chances[point[i]];
  return chance;
}

export function chanceOf(mixture: readonly Component[], point: Point): number {
  let chance = 0;
  for (const component of mixture) chance += component.share * chanceUnder(component, point);
  return chance;
}

/** Walker's alias method: a uniform slot keeps its own option with the chance `kept`, and else gives its alias. */
function aliasTable(chances: Float64Array): { kept: Float64Array; aliases: Int32Array } {
  const kept = chances.map((chance) => chance * chances.length);
  const aliases = new Int32Array(chances.length).map((_, option) => option);
  const [small, large]: number[][] = [[], []];
  kept.forEach((chance, option) => (chance < 1 ? small : large).push(option));
  for (let slot = small.pop(); slot !== undefined && large.length > 0; slot = small.pop()) {
    const donor = large[large.length - 1];
    aliases[slot] = donor;
    kept[donor] -= 1 - kept[slot];
    if (kept[donor] >= 1) continue;
    large.pop();
    small.push(donor);
  }
  return { kept, aliases };
}

function drawOptions(
  table: Table,
  chances: Float64Array,
  sets: Population,
  count: number,
  random: Random,
): void {
  const { length } = table.options;
  const { kept, aliases } = aliasTable(chances.subarray(table.offset, table.offset + length));
  const { rows, words } = sets;
  // Looking the outcome up is quicker than a branch that cannot be predicted.
  const outcomes = new Int32Array(2 * length).map((_, i) => (i & 1 ? aliases[i >> 1] : i >> 1));
  for (let set = 0; set < count; set++) {
    const place = random.coarse() * length;
    const slot = place | 0;
    addOption(rows, words * set, table, outcomes[2 * slot + Number(place - slot >= kept[slot])]);
  }
}

/** Makes the first so many sets of the population draws of the component. */
export function draw(
  space: Space,
  { chances }: Component,
  sets: Population,
  count: number,
  random: Random,
): void {
  sets.rows.fill(0, 0, sets.words * count);
  for (const table of space.tables) drawOptions(table, chances, sets, count, random);
}

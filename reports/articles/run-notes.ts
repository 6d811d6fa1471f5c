// What a result rests on besides its policy and its graph.
import type { SimulationRecord } from '../../simulations/simulator/simulate.js';
import { listed } from '../../support/text.js';

/** If only one seed was run, and it could matter for some policies. */
export function oneSeedNote(seeds: readonly number[], policies: readonly string[], advice: string): string[] {
  const names = [...new Set(policies)];
  if (seeds.length !== 1 || names.length === 0) return [];
  return [
    `Only seed ${seeds[0]} was run, but the outcome of ${listed(names)} can depend on the seed, through chance or the order of turns. ${advice}`,
  ];
}

export function seededPolicies(runs: readonly SimulationRecord[]): string[] {
  return runs.filter(({ dependsOnSeed }) => dependsOnSeed).map(({ policy }) => policy);
}

/** @param graph That of the first run with rounding, if there are several graphs. */
export function roundingNote(runs: readonly SimulationRecord[], graph?: string): string[] {
  const example = runs.find(({ roundedTiers }) => roundedTiers)?.roundedTiers?.example;
  if (!example) return [];
  return [
    `Rounding may have decided a tier: some neighbors, such as ${example.join(' and ')}${graph === undefined ? '' : ` in ${graph}`}, have ranks within rounding of the tier factor. The same graph with other ids may give another result.`,
  ];
}

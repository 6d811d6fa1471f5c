import { range } from '../../../model/indexed-fbas.js';
import { sortIds } from '../../../model/trust-graph.js';
import { Random } from '../../../support/random.js';
import type { MeasureResults } from '../../result.js';
import type { Allowance, Problem } from '../engine.js';
import { shareOf } from './interval.js';
import { CascadeOracle, LANES, loadMachine, type Oracle } from './oracle.js';
import { partOf, variablesOf } from './parts.js';
import { Population, Questions } from './population.js';
import { Prefixes } from './prefixes.js';

/** Of 128 each. A share of 2% then has an interval of about ±4%. */
const BATCHES = { orders: 1024, sets: 128 };

function countPivots(oracle: Oracle, random: Random): Int32Array {
  const counts = new Int32Array(oracle.size);
  const prefixes = new Prefixes(oracle, random);
  for (let batch = 0; batch < BATCHES.orders; batch++) {
    prefixes.draw();
    for (const pivot of prefixes.pivots) counts[pivot]++;
  }
  return counts;
}

/** How often each variable changes the answer for a random set. */
function countSwings(oracle: Oracle, random: Random): Int32Array {
  const counts = new Int32Array(oracle.size);
  const sets = new Population(oracle, LANES);
  const questions = new Questions(LANES);
  const toggleAndAsk = (variable?: number): Uint8Array => {
    for (let set = 0; set < LANES; set++) {
      if (variable !== undefined) sets.toggle(set, variable);
      questions.add(set);
    }
    questions.ask(sets);
    return questions.passes.slice();
  };
  for (let batch = 0; batch < BATCHES.sets; batch++) {
    for (let set = 0; set < LANES; set++)
      for (let v = 0; v < oracle.size; v++) if (random.coarse() < 0.5) sets.toggle(set, v);
    // Each step starts from the set before it, which is as random as the first.
    let before = toggleAndAsk();
    for (let variable = 0; variable < oracle.size; variable++) {
      const after = toggleAndAsk(variable);
      for (let set = 0; set < LANES; set++) counts[variable] += before[set] ^ after[set];
      before = after;
    }
  }
  return counts;
}

/** Both indices for each node or group of the core, by plain sampling of orders and of sets. */
export async function sampleInfluence(
  { fbas, groupOf, seed }: Problem,
  allowance: Allowance,
): Promise<MeasureResults> {
  const part = partOf(fbas, range(fbas.ids.length));
  const variableOf = variablesOf(part, groupOf);
  const oracle = new CascadeOracle(await loadMachine(), part.fbas, variableOf, 'quorums', allowance);
  const random = new Random(seed, 'influence');
  const [pivots, swings] = [countPivots(oracle, random), countSwings(oracle, random)];
  const players = new Map(part.nodes.map((node, i) => [(groupOf ?? fbas.ids)[node], variableOf[i]]));
  const entries = sortIds(players.keys()).map((name) => {
    const variable = players.get(name) ?? 0;
    const shapleyShubik = shareOf(pivots[variable], LANES * BATCHES.orders);
    return [name, { shapleyShubik, banzhaf: shareOf(swings[variable], LANES * BATCHES.sets) }] as const;
  });
  return { influenceEstimate: Object.fromEntries(entries) };
}

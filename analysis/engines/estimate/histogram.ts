import { Random } from '../../../support/random.js';
import type { Engine } from '../engine.js';
import { Counter } from './kinds.js';
import { CascadeOracle, loadMachine } from './oracle.js';
import { partOf } from './parts.js';
import { range } from '../../../model/indexed-fbas.js';

const RUNS = 32;
const LARGEST_UNIVERSE = 1000;

export const histogramBySampling: Engine = async (
  { fbas, goals, groupOf, seed, effort },
  findings,
  allowance,
) => {
  const name = goals[0] === 'quorums' ? 'quorums' : 'blocking';
  const part = partOf(fbas, range(fbas.ids.length));
  const labels = part.nodes.map((node) => (groupOf ?? fbas.ids)[node]);
  const variables = new Map([...new Set(labels)].map((label, variable) => [label, variable]));
  if (variables.size > LARGEST_UNIVERSE) return;
  const variableOf = labels.map((label) => variables.get(label) ?? 0);
  const oracle = new CascadeOracle(await loadMachine(), part.fbas, variableOf, name, allowance);
  const counter = new Counter(oracle, new Random(seed, name));
  const runs: Float64Array[] = [];
  while (runs.length < (effort[name] ?? RUNS)) {
    runs.push(counter.run());
    findings.estimate(name, { effort: runs.length, universe: oracle.size, runs });
  }
};

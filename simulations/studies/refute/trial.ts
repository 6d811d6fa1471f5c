import { analyze } from '../../../analysis/analyze.js';
import { isOneNodeQuorum } from '../../../model/fbas.js';
import { canonicalText } from '../../../model/quorum-set.js';
import type { Policy } from '../../../policies/policy.js';
import type { Control } from '../../../support/control.js';
import { RunError } from '../../../support/errors.js';
import { counted, listed } from '../../../support/text.js';
import type { SimulationSettings } from '../../simulator/settings.js';
import { recordOf, simulate, type Simulation } from '../../simulator/simulate.js';
import { type EdgeList, idIn, toTrustGraph } from './edge-list.js';
import type { Counterexample, Coverage } from './result.js';

export const SETTLES = 'settles';

// One hard network must not use up the time of all the others.
const SECONDS_AN_ANALYSIS = 30;

export interface Rules extends Control {
  policy: Policy;
  simulation: SimulationSettings;
  conditions: readonly string[];
  seeds: readonly number[];
  ignoreOneNodeQuorums: boolean;
  memoryLimit?: number;
  /** On the clock of Date.now. */
  deadline: number;
}

/** Thrown when the time is up or the search is interrupted, so that a graph is never half counted. */
export class Stopped extends Error {}

export interface Outcome {
  failure?: Counterexample;
  /** The counts that the graph belongs to, if it does not fail. */
  traits: Set<keyof Coverage>;
}

export function checkTime({ signal, deadline }: Rules): void {
  if (signal?.aborted || Date.now() >= deadline) throw new Stopped();
}

function failureOn(
  list: EdgeList,
  run: Simulation,
  finding: Pick<Counterexample, 'condition' | 'witness' | 'isTopTierKnown'>,
  leavesOut: boolean,
): Counterexample {
  const { nodeCount, directed, edges } = list;
  return {
    nodeCount,
    directed,
    edges: edges.map(([from, to]) => [idIn(list, from), idIn(list, to)]),
    ...finding,
    nodes: run.nodes.map((node) => (leavesOut && isOneNodeQuorum(node) ? { ...node, leftOut: true } : node)),
    simulation: recordOf(run),
  };
}

/** Says on which graph a policy threw, since the user has not seen it. */
function explained(error: unknown, list: EdgeList, seed: number): unknown {
  const { nodeCount, directed, edges } = list;
  if (!(error instanceof RunError)) return error;
  const texts = edges.map((edge) => edge.map((node) => idIn(list, node)).join(directed ? '→' : '–'));
  const graph = `the graph of ${counted(nodeCount, 'node')} with the edges ${listed(texts, 45)}`;
  return new RunError(`${error.message} (with seed ${seed}, on ${graph})`, { cause: error });
}

/** Runs the policy on one graph, once for each seed if that can matter, and judges the conditions. */
export async function trial(list: EdgeList, rules: Rules): Promise<Outcome> {
  const { policy, conditions, ignoreOneNodeQuorums, memoryLimit, signal, onWarning } = rules;
  const graph = toTrustGraph(list);
  const require = conditions.filter((condition) => condition !== SETTLES);
  const traits: Outcome['traits'] = new Set();
  const judged = new Set<string>();
  for (const seed of rules.seeds) {
    checkTime(rules);
    const warnings: string[] = [];
    const options = { ...rules.simulation, graph, seed, signal, onWarning: warnings.push.bind(warnings) };
    const run = await simulate(policy, options).catch((error: unknown) => {
      throw signal?.aborted ? new Stopped() : explained(error, list, seed);
    });
    // Runs that do not settle are counted instead.
    if (run.settled) for (const warning of warnings) onWarning?.(warning);
    else traits.add('unsettled');
    if (!run.settled && conditions.includes(SETTLES)) {
      const finding = { condition: SETTLES, witness: [], isTopTierKnown: false };
      return { traits, failure: failureOn(list, run, finding, false) };
    }
    // Other orders of turns often end in the same network.
    const network = run.nodes.map(({ quorumSet }) => quorumSet && canonicalText(quorumSet)).join();
    if (require.length > 0 && !judged.has(network)) {
      judged.add(network);
      const timeLimit = Math.min(SECONDS_AN_ANALYSIS, Math.max(0, rules.deadline - Date.now()) / 1000 + 1);
      const limits = { timeLimit, memoryLimit, signal, onWarning };
      const analysis = await analyze(run, { require, ignoreOneNodeQuorums, findCauses: false, ...limits });
      const { requirements = [], topTier } = analysis;
      const unmet = requirements.find(({ status }) => status === 'unmet');
      if (unmet) {
        const { condition, witness = [] } = unmet;
        const finding = { condition, witness, isTopTierKnown: topTier !== undefined };
        return { traits, failure: failureOn(list, run, finding, ignoreOneNodeQuorums) };
      }
      if (requirements.some(({ status }) => status === 'open')) {
        checkTime(rules);
        traits.add('undecided');
      }
      if (analysis.quorumIntersection === 'no-quorum') traits.add('withoutQuorum');
      if (analysis.oneNodeQuorumsLeftOut) traits.add('withOneNodeQuorums');
    }
    if (!run.dependsOnSeed) break;
    traits.add('seeded');
  }
  return { traits: traits.has('undecided') ? new Set(['undecided']) : traits.add('passed') };
}

// The power indices of Shapley and Shubik, and of Banzhaf, as Ndolo et al. apply them to an FBAS.
import { range } from '../../model/indexed-fbas.js';
import { sortIds } from '../../model/trust-graph.js';
import { playedBy, quorumGame } from '../engines/diagram/game.js';
import { CostForecast } from '../engines/diagram/cost-forecast.js';
import { GiveUp } from '../engines/engine.js';
import { type Budget, ONE, type Packed, ZERO } from '../kernel/node-table.js';
import { elementsOf } from '../kernel/zdd.js';
import type { MeasureEngine } from './measure.js';

const NODES = { small: 50, mostSampled: 1000 };
const NEWTON_STEPS = 8;
// Rounding errors must not tell equal players apart.
const DIGITS = 12;

/** The Gauss-Legendre rule on [0, 1], which is exact for polynomials of a degree below twice the count. */
function quadrature(count: number): { p: number; weight: number }[] {
  return range(count).map((i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < NEWTON_STEPS; step++) {
      let [previous, value] = [1, x];
      for (let k = 2; k <= count; k++)
        [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return { p: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

/** Makes the function that gives each level's chance of tipping the game, if the others join with probability p. */
function tippingChances(
  { nodes, root }: Packed,
  levels: number,
  budget: Budget,
): (p: number) => Float64Array {
  budget.reserve(24 * root);
  const [wins, loses, reached] = range(3).map(() => new Float64Array(root + 2));
  wins[ONE] = 1;
  loses[ZERO] = 1;
  return (p) => {
    budget.spend(root >> 3);
    const q = 1 - p;
    for (let node = 2; node <= root; node++) {
      const low = nodes[3 * node + 1];
      const high = nodes[3 * node + 2];
      wins[node] = q * wins[low] + p * wins[high];
      loses[node] = q * loses[low] + p * loses[high];
    }
    const chances = new Float64Array(levels);
    reached.fill(0);
    reached[root] = 1;
    for (let node = root; node > ONE; node--) {
      const low = nodes[3 * node + 1];
      const high = nodes[3 * node + 2];
      // The two are equal, but the smaller pair loses fewer digits.
      const gain = wins[low] < 0.5 ? wins[high] - wins[low] : loses[low] - loses[high];
      chances[nodes[3 * node]] += reached[node] * gain;
      reached[low] += q * reached[node];
      reached[high] += p * reached[node];
    }
    return chances;
  };
}

/** Banzhaf's index is the chance of tipping at p = 1/2, and the other its integral over p (Owen, 1972). */
const influenceByDiagram: MeasureEngine = ({ fbas, groupOf }, findings, allowance) => {
  const ofNodes = quorumGame(fbas, new CostForecast(allowance));
  const nameOf = (node: number): string => (groupOf ?? fbas.ids)[node];
  const { wins, players } = groupOf
    ? playedBy(ofNodes, nameOf, allowance)
    : { wins: ofNodes.wins, players: ofNodes.players.map(nameOf) };
  const topTier = new Set(elementsOf(ofNodes.wins).map((level) => nameOf(ofNodes.players[level])));

  const chancesAt = tippingChances(wins, players.length, allowance);
  const banzhaf = chancesAt(0.5);
  const shapleyShubik = new Float64Array(players.length);
  for (const { p, weight } of quadrature(Math.ceil(topTier.size / 2)))
    chancesAt(p).forEach((chance, level) => (shapleyShubik[level] += weight * chance));

  const indicesOf = (level: number): { shapleyShubik: number; banzhaf: number } => ({
    shapleyShubik: Number(shapleyShubik[level].toPrecision(DIGITS)),
    banzhaf: Number(banzhaf[level].toPrecision(DIGITS)),
  });
  const entries = sortIds(topTier).map((id) => [id, indicesOf(players.indexOf(id))] as const);
  findings.measured({ results: { influence: Object.fromEntries(entries) }, isDone: true });
};

/** An estimate stands in if the diagram gives up. Where that is likely, it comes first, so that a time limit leaves one. */
export const influence: MeasureEngine = async (problem, findings, allowance) => {
  const nodes = problem.fbas.ids.length;
  const estimate = async (): Promise<void> => {
    if (nodes === 0 || nodes > NODES.mostSampled) return;
    const { sampleInfluence } = await import('../engines/estimate/influence.js');
    findings.measured({ results: await sampleInfluence(problem, allowance), isDone: false });
  };
  if (nodes > NODES.small) await estimate();
  try {
    await influenceByDiagram(problem, findings, allowance);
  } catch (error) {
    if (error instanceof GiveUp && nodes <= NODES.small) await estimate();
    throw error;
  }
};

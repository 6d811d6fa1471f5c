// The live share: the expected share of all nodes that are still in a quorum if each fails with probability p.
import { Cascade } from '../../model/cascade.js';
import { type IndexedFbas, NO_SET, range, restrict } from '../../model/indexed-fbas.js';
import { Random } from '../../support/random.js';
import type { CascadeOracle } from '../engines/estimate/oracle.js';
import type { Range } from '../result.js';
import type { MeasureEngine } from './measure.js';

/** Up to so many nodes, all ways to fail are gone through. */
const ENUMERATED = 16;
const BATCHES_PER_RUN = 4;
/** How far an interval may reach: the finer goal holds until so many node states have been drawn. */
const MARGIN = { fine: 0.002, coarse: 0.01, patience: 3e7 };
const CELLS = 4096;
const LOG_OF_ODDS = Math.log(4 / 0.05);

function expectedStanding(cascade: Cascade, nodes: readonly number[], p: number, next = 0): number {
  if (next === nodes.length) return cascade.standing;
  const ifRunning = expectedStanding(cascade, nodes, p, next + 1);
  if (!cascade.stands(nodes[next])) return ifRunning;
  const mark = cascade.fail(nodes[next]);
  const ifFailed = expectedStanding(cascade, nodes, p, next + 1);
  cascade.undo(mark);
  return (1 - p) * ifRunning + p * ifFailed;
}

/** For each node, whether the quorum set of another names it. */
function namedByOthers({ sets, setOf }: IndexedFbas): Uint8Array {
  const [NOBODY, SEVERAL] = [-1, -2];
  const userOf = new Int32Array(sets.length).fill(NOBODY);
  const addUser = (set: number, user: number): void => {
    userOf[set] = userOf[set] === NOBODY || userOf[set] === user ? user : SEVERAL;
  };
  setOf.forEach((set, node) => set !== NO_SET && addUser(set, node));
  const isNamed = new Uint8Array(setOf.length);
  for (let set = sets.length - 1; set >= 0; set--) {
    if (userOf[set] === NOBODY) continue;
    for (const inner of sets[set].inner) addUser(inner, userOf[set]);
    for (const node of sets[set].validators) if (node !== userOf[set]) isNamed[node] = 1;
  }
  return isNamed;
}

/** Draws how many nodes run between two that fail, which takes far fewer numbers than drawing each state. */
function gapsOf(p: number, random: Random): () => number {
  const gapAt = (draw: number): number => Math.floor(Math.log1p(-draw) / Math.log1p(-p));
  // Most cells of [0, 1) give one gap throughout, which saves the logarithm.
  const known = Int32Array.from(range(CELLS), (cell) => {
    const gap = gapAt(cell / CELLS);
    return gap < CELLS && gap === gapAt((cell + 1) / CELLS) ? gap : -1;
  });
  return () => {
    const draw = random.coarse();
    const gap = known[Math.floor(draw * CELLS)];
    return gap >= 0 ? gap : gapAt(draw);
  };
}

/** The shares of an oracle's nodes that were left standing, at one probability. */
class Draws {
  count = 0;
  private sum = 0;
  private squares = 0;
  private readonly gap: () => number;

  constructor(
    readonly p: number,
    seed: number,
  ) {
    this.gap = gapsOf(p, new Random(seed, `live ${p}`));
  }

  /** Only the first so many nodes are named by others. The failures of the rest take nobody along, and are not drawn. */
  addBatch(oracle: CascadeOracle, named: number): void {
    const failed = new Int32Array(4 * oracle.size);
    const { gap, p } = this;
    for (let at = gap(); at < 128 * named; at += 1 + gap()) failed[at >>> 5] |= 1 << at;
    const [ofNamed, ofOthers] = oracle.survivors(failed, named);
    ofNamed.forEach((standing, lane) => {
      const share = (standing + (1 - p) * ofOthers[lane]) / oracle.size;
      this.count++;
      this.sum += share;
      this.squares += share ** 2;
    });
  }

  /** The empirical Bernstein bound (Maurer and Pontil, 2009), which allows for a collapse that no draw has met. */
  get margin(): number {
    const { count, sum, squares, p } = this;
    if (p === 0 || p === 1) return 0;
    const variance = Math.max(0, squares - sum ** 2 / count) / (count - 1);
    return Math.sqrt((2 * variance * LOG_OF_ODDS) / count) + (7 * LOG_OF_ODDS) / (3 * (count - 1));
  }

  range(scale: number): Range & { p: number } {
    const { p, margin } = this;
    const mean = this.sum / this.count;
    const share = (x: number): number => scale * Math.min(1 - p, Math.max(0, x));
    const value = share(mean);
    // The mean of the draws can lie above what is possible, and the interval must not shrink to a point there.
    return { p, value, low: share(Math.min(mean, 1 - p) - margin), high: share(mean + margin) };
  }
}

export const live: MeasureEngine = async (problem, findings, allowance) => {
  const { fbas, failureProbabilities, seed, effort, mustSample, nodeCount = fbas.ids.length } = problem;
  const cascade = new Cascade(fbas);
  const nodes = cascade.largestQuorum();
  if (nodes.length <= (mustSample ? 0 : ENUMERATED)) {
    const liveShare = failureProbabilities.map((p) => {
      const value = expectedStanding(cascade, nodes, p) / Math.max(1, nodeCount);
      return { p, value, low: value, high: value };
    });
    return findings.measured({ results: { liveShare }, isDone: true });
  }

  const { CascadeOracle, loadMachine } = await import('../engines/estimate/oracle.js');
  const machine = await loadMachine();
  const isNamed = namedByOthers(fbas);
  const named = nodes.filter((node) => isNamed[node]);
  const oracle = new CascadeOracle(
    machine,
    restrict(fbas, [...named, ...nodes.filter((node) => !isNamed[node])]),
    range(nodes.length),
    'blocking',
    allowance,
  );
  const all = failureProbabilities.map((p) => new Draws(p, seed));
  const isPrecise = ({ count, margin }: Draws): boolean =>
    count > 0 && margin <= (count * nodes.length < MARGIN.patience ? MARGIN.fine : MARGIN.coarse);
  for (let runs = 1, isDone = false; !isDone; runs++) {
    const imprecise = all.filter((draws) => !isPrecise(draws));
    for (const draws of imprecise.length > 0 ? imprecise : all)
      for (let batch = 0; batch < BATCHES_PER_RUN; batch++) draws.addBatch(oracle, named.length);
    isDone = effort.live === undefined ? all.every(isPrecise) : runs === effort.live;
    const liveShare = all.map((draws) => draws.range(nodes.length / nodeCount));
    findings.measured({ results: { liveShare }, isDone, effort: runs });
  }
};

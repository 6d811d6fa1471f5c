import { live } from '../../analysis/measures/live.js';
import type { Range } from '../../analysis/result.js';
import { allowanceOf, limitsOf } from '../../analysis/schedule/limits.js';
import { Cascade } from '../../model/cascade.js';
import type { Fbas } from '../../model/fbas.js';
import { ascending, type IndexedFbas, indexFbas, namedBy } from '../../model/indexed-fbas.js';

/** What a policy does for all nodes, not only for the core. No filter applies: these are the nodes as simulated. */
export interface Everyone {
  /** The share of the nodes that are in no quorum even if none fails. */
  shareInNoQuorum: number;
  /** The expected share that stays in a quorum under the study's failure probability. Exact if `low` equals `high`. */
  liveShare: Range;
  /** How many different validators a node names, at any depth. */
  quorumSetSize: { mean: number; median: number; max: number };
}

/** 8,192 draws, which give about ±0.01. A fixed number keeps a sweep's table the same on every machine. */
const LIVE_RUNS = 16;

/** Without `analyze`, which would decide intersection once more. */
async function sampleLiveShare(fbas: IndexedFbas, p: number, seed: number): Promise<Range> {
  let share: Range = { value: 0, low: 0, high: 1, rough: true };
  await live(
    {
      fbas,
      goals: [],
      failureProbabilities: [p],
      intersectionCheck: 'complement',
      seed,
      effort: { live: LIVE_RUNS },
    },
    {
      measured: ({ results }) => {
        const { value, low, high } = results.liveShare?.[0] ?? share;
        share = { value, low, high };
      },
    },
    allowanceOf(limitsOf({ timeLimit: Infinity })),
  );
  return share;
}

export async function measureEveryone(fbas: Fbas, p: number, seed: number): Promise<Everyone> {
  const indexed = indexFbas(fbas);
  const count = Math.max(1, indexed.ids.length);
  const sizeOfSet = new Map([...new Set(indexed.setOf)].map((set) => [set, namedBy(indexed, set).length]));
  const sizes = indexed.setOf.map((set) => sizeOfSet.get(set) ?? 0).sort(ascending);
  const middle = [sizes.at((count - 1) >> 1) ?? 0, sizes.at(count >> 1) ?? 0];
  return {
    shareInNoQuorum: (indexed.ids.length - new Cascade(indexed).standing) / count,
    liveShare: await sampleLiveShare(indexed, p, seed),
    quorumSetSize: {
      mean: sizes.reduce((sum, size) => sum + size, 0) / count,
      median: (middle[0] + middle[1]) / 2,
      max: sizes.at(-1) ?? 0,
    },
  };
}

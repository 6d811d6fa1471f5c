import { cpus } from 'node:os';
import { FAMILIES, type FamilyName } from '../../analysis/engines/engine.js';
import { timeFamily } from '../../analysis/schedule/timing.js';
import type { Fbas } from '../../model/fbas.js';
import { range } from '../../model/indexed-fbas.js';
import { flatTier, stellarLikeTier } from './synthetic-tiers.js';
import type { Experiment } from './context.js';

export interface Timing {
  shape: 'flat' | 'stellar-like';
  method: 'search' | 'diagram';
  family: FamilyName;
  nodes: number;
  /** The median. Where `capped`, it is the cap, and the true time is longer. */
  seconds: number;
  capped: boolean;
}

export interface Scalability {
  repetitions: number;
  cap: number;
  machine: string;
  timings: Timing[];
}

const EFFORT = { quick: { repetitions: 3, cap: 0.5 }, full: { repetitions: 10, cap: 10 } };

const SHAPES: {
  shape: Timing['shape'];
  build: (nodes: number) => Fbas;
  search: number[];
  diagram: number[];
}[] = [
  {
    shape: 'flat',
    build: flatTier,
    search: range(40).slice(4),
    diagram: [4, 7, 10, 16, 22, 31, 40, 52, 64, 82, 100],
  },
  {
    shape: 'stellar-like',
    build: (nodes) => stellarLikeTier(nodes / 3),
    search: range(14)
      .slice(2)
      .map((i) => 3 * i),
    diagram: [6, 12, 18, 24, 30, 39, 51, 66, 81, 102],
  },
];

async function median(repetitions: number, measure: () => Promise<number>): Promise<number> {
  const times: number[] = [];
  // Once half the runs are capped, so is the median.
  while (times.length < repetitions && 2 * times.filter((time) => time === Infinity).length < repetitions)
    times.push(await measure());
  if (times.length < repetitions) return Infinity;
  times.sort((a, b) => a - b);
  return (times[(repetitions - 1) >> 1] + times[repetitions >> 1]) / 2;
}

/** Time by top tier size. A series ends at its first capped size. */
export const scalabilityExperiment: Experiment<Scalability> = {
  inputs: ({ full }) => ({ full }),
  async run({ full, onProgress }) {
    const { repetitions, cap } = EFFORT[full ? 'full' : 'quick'];
    const series = SHAPES.flatMap((each) =>
      (['search', 'diagram'] as const).flatMap((method) =>
        FAMILIES.map((family) => ({ ...each, method, family })),
      ),
    );
    const timings: Timing[] = [];
    for (const [done, { shape, build, method, family, ...sizes }] of series.entries()) {
      // Otherwise the smallest sizes would time the compiler.
      for (let i = 0; i < 10; i++) await timeFamily(build(9), method, family, cap);
      for (const nodes of sizes[method]) {
        onProgress?.({ task: `${shape}, ${method}, ${family}, ${nodes} nodes`, done, total: series.length });
        const seconds = await median(repetitions, () => timeFamily(build(nodes), method, family, cap));
        timings.push({
          shape,
          method,
          family,
          nodes,
          seconds: Math.min(cap, seconds),
          capped: seconds > cap,
        });
        if (seconds > cap) break;
      }
    }
    return {
      repetitions,
      cap,
      machine: `Node ${process.version} on ${cpus().at(0)?.model ?? 'an unknown processor'}`,
      timings,
    };
  },
};

import type { Intersection } from '../../../analysis/result.js';
import type { Fbas } from '../../../model/fbas.js';
import type { QuorumSet } from '../../../model/quorum-set.js';
import { thresholdRule } from '../../../model/threshold.js';
import { analyzeAs } from '../analyze-as.js';
import { analysisOptions, type StudyOptions } from '../study.js';

export interface TheoremCase {
  name: 'before' | 'handover' | 'outsiders-follow' | 'outsiders-break-away';
  intersection: Intersection;
  /** How many members of the resulting top tier are old and how many are new. Absent at a limit. */
  topTier?: { old: number; new: number };
}

const symmetricOver = (validators: readonly string[]): QuorumSet => ({
  threshold: thresholdRule()(validators.length),
  validators,
});

/** Gives these nodes one quorum set, and adds those that the network lacks. */
function reconfigure({ nodes }: Fbas, ids: readonly string[], quorumSet: QuorumSet): Fbas {
  const changed = new Set(ids);
  return {
    nodes: [
      ...nodes.filter(({ id }) => !changed.has(id)),
      ...Array.from(changed, (id) => ({ id, quorumSet })),
    ],
  };
}

/** The change of the paper's first theorem: the old and the new top tier, and nobody else, turn to the new one. */
export function handOver(fbas: Fbas, topTier: readonly string[], successors: readonly string[]): Fbas {
  return reconfigure(fbas, [...topTier, ...successors], symmetricOver(successors));
}

/** The paper's two theorems on one network: the top tier can replace itself, and outsiders cannot replace it. */
export async function demonstrateTheorems(
  fbas: Fbas,
  topTier: readonly string[],
  newcomers: readonly string[],
  options: StudyOptions,
): Promise<TheoremCase[]> {
  const needingBoth = {
    threshold: 2,
    validators: [],
    innerQuorumSets: [symmetricOver(topTier), symmetricOver(newcomers)],
  };
  const networks: [TheoremCase['name'], Fbas][] = [
    ['before', fbas],
    ['handover', handOver(fbas, topTier, newcomers)],
    ['outsiders-follow', reconfigure(fbas, newcomers, needingBoth)],
    ['outsiders-break-away', reconfigure(fbas, newcomers, symmetricOver(newcomers))],
  ];
  const cases: TheoremCase[] = [];
  for (const [name, network] of networks) {
    const result = await analyzeAs(name, network, {
      ...analysisOptions(options),
      only: ['quorums'],
      ignoreOneNodeQuorums: false,
    });
    const count = (among: readonly string[]): number =>
      result.topTier?.filter((id) => among.includes(id)).length ?? 0;
    cases.push({
      name,
      intersection: result.quorumIntersection,
      topTier: result.topTier && { old: count(topTier), new: result.topTier.length - count(topTier) },
    });
  }
  return cases;
}

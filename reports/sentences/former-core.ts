// With Byzantine nodes, a result's own core takes in the outer nodes that they mislead. Readers mean the former one.
import type { AnalysisResult } from '../../analysis/result.js';
import { counted } from '../../support/text.js';

/** Whether it is only outside the former core that quorums fail to intersect. */
export function onlyCoreHolds({ quorumIntersection, formerCore }: AnalysisResult): boolean {
  return quorumIntersection === 'broken' && formerCore?.quorumIntersection === 'holds';
}

/** The result as it is shown: splitting sets "of the core" are those of the former core, while that has a quorum. */
export function withFormerCore<T extends AnalysisResult>(result: T): T {
  const { formerCore, minimalSplittingSets: own } = result;
  if (own?.scope !== 'core' || !formerCore?.minimalSplittingSets) return result;
  if (formerCore.quorumIntersection === 'no-quorum') return result;
  return { ...result, minimalSplittingSets: formerCore.minimalSplittingSets };
}

/** What became of the former core, unless the verdict on the whole network says it all. */
export function formerCoreText({ quorumIntersection, formerCore }: AnalysisResult): string | undefined {
  if (!formerCore) return undefined;
  const { nodes, misled } = formerCore;
  if (misled.length === 0 && formerCore.quorumIntersection === quorumIntersection) return undefined;
  const ofCore = {
    holds: `The core holds: every two quorums of its ${counted(nodes.length, 'honest node')} share a node.`,
    broken: 'No: two quorums of the core share no honest node, so it can fork without any further fault.',
    'no-quorum': 'The core has no quorum left, even with the help of the Byzantine nodes.',
    unknown: 'It is not known whether the core holds.',
  }[formerCore.quorumIntersection];
  const ofOuter = `${counted(misled.length, 'outer node')} can be misled: the Byzantine nodes give ${misled.length === 1 ? 'it' : 'them'} a quorum without the core.`;
  const ofAll = {
    holds: 'In the whole network, quorum intersection holds.',
    broken: 'The whole network lacks quorum intersection.',
    'no-quorum': '',
    unknown: 'For the whole network, quorum intersection is not decided.',
  }[quorumIntersection];
  return [ofCore, misled.length > 0 && ofOuter, ofAll].filter(Boolean).join(' ');
}

/** A misled node can be a minimal quorum on its own, which swells the top tier. */
export function misledInTopTierText({ formerCore, topTier, settings }: AnalysisResult): string {
  const misled = new Set(formerCore?.misled);
  if (misled.size === 0) return '';
  if (!topTier || settings.mergeBy !== undefined) return ' Misled outer nodes may count towards it.';
  const among = topTier.filter((id) => misled.has(id)).length;
  return among > 0 ? ` Among them: ${counted(among, 'misled outer node')}.` : '';
}

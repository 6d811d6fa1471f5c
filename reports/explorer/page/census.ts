// Nodes that are never live are counted apart, so that a healthy network does not look like an outage.
import { counted } from '../../../support/text.js';
import type { Scene } from './scene.js';

function isLiveIn(scene: Scene, id: string): boolean {
  const node = scene.numberOf(id);
  return node !== undefined && scene.cascade.stands(node);
}

/** How many nodes are live without faults, before or after the edits, and a sentence on all others. */
export function censusOf(given: Scene, edited: Scene): { total: number; others: string } {
  const { nodes } = edited.network;
  const never = nodes.filter(({ id }) => !isLiveIn(edited, id) && !isLiveIn(given, id));
  const kept = never.filter(({ id }) => edited.numberOf(id) !== undefined);
  const unknown = kept.filter(({ quorumSet }) => !quorumSet).length;
  const reasons: [number, string][] = [
    [unknown, 'without a known quorum set'],
    [kept.length - unknown, 'in no quorum even without faults'],
    [never.length - kept.length, 'left out by a filter'],
  ];
  const parts = reasons
    .filter(([count]) => count > 0)
    .map(([count, why]) => `${counted(count, 'node')} ${why}`);
  return {
    total: nodes.length - never.length,
    others: parts.length > 0 ? `Not counted: ${parts.join('; ')}.` : '',
  };
}

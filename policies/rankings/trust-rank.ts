import type { TrustGraph } from '../../model/trust-graph.js';
import { InputError, quote } from '../../support/errors.js';
import type { Ranking } from './ranking.js';

/** The smallest group that outlasts one failure under the default threshold. */
const DEFAULT_COUNT = 4;
/** The steps go on until less than this share of all rank is still on its way. */
const REMAINDER = 1e-12;

function mostFollowed(graph: TrustGraph): number[] {
  const { starts } = graph.incoming;
  const followers = (node: number): number => starts[node + 1] - starts[node];
  return [...graph.nodes.keys()].sort((a, b) => followers(b) - followers(a)).slice(0, DEFAULT_COUNT);
}

function trustedNodes(graph: TrustGraph, list: string): number[] {
  const ids = new Set(list.split(',').map((id) => id.trim()));
  ids.delete('');
  if (ids.size === 0) return mostFollowed(graph);
  return Array.from(ids, (id) => {
    const node = graph.numberOf(id);
    if (node === undefined)
      throw new InputError(`trust-rank: the trusted node ${quote(id)} is not in the graph`);
    return node;
  });
}

/**
 * TrustRank (Gyöngyi, Garcia-Molina and Pedersen, 2004). Only trusted nodes have rank of their own, so a node and
 * its Sybils together hold at most 1 / (1 − damping) times what others hand them.
 */
export const trustRank: Ranking = {
  name: 'trust-rank',
  description: 'PageRank in which all rank starts from trusted nodes. Whom they do not reach has rank 0.',
  parameters: {
    trusted: {
      default: '',
      description: `their ids, with commas; if none, the ${DEFAULT_COUNT} nodes with the most followers`,
    },
    damping: { default: 0.85, min: 0, max: 0.99, description: 'the chance of following an edge' },
  },
  rank(graph, params) {
    const { starts, targets } = graph.adjacency;
    const damping = Number(params.damping);
    const trusted = trustedNodes(graph, String(params.trusted));
    const scores = new Float64Array(graph.nodes.length);
    let arriving = new Float64Array(scores.length);
    for (const node of trusted) arriving[node] = (1 - damping) / trusted.length;
    for (let left = 1; left > REMAINDER; left *= damping) {
      const next = new Float64Array(scores.length);
      for (let node = 0; node < scores.length; node++) {
        if (arriving[node] === 0) continue;
        scores[node] += arriving[node];
        const share = (damping * arriving[node]) / (starts[node + 1] - starts[node]);
        for (let edge = starts[node]; edge < starts[node + 1]; edge++) next[targets[edge]] += share;
      }
      arriving = next;
    }
    return { scores, derived: { trusted: trusted.map((node) => graph.nodes[node]).join(',') } };
  },
};

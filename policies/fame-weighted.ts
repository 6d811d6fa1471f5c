import { drawDistinct } from '../support/random.js';
import { flatQuorumSet, oncePerRun, type Policy } from './policy.js';
import { sizeParameter } from './random.js';

/** Each node once for each edge that leads to it. */
const byFame = oncePerRun(({ nodes, neighbors }) => nodes.flatMap((id) => neighbors(id)));

export const fameWeighted: Policy = {
  name: 'fame-weighted',
  description: 'As random, but a node is drawn in proportion to its in-degree.',
  parameters: sizeParameter,
  stateless: true,
  configure(context) {
    const { node, params, random } = context;
    return flatQuorumSet(
      [...drawDistinct(byFame(context), Number(params.size), random, new Set([node]))],
      context,
    );
  },
};

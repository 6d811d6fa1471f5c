import type { Parameters } from '../support/parameters.js';
import { drawDistinct } from '../support/random.js';
import { flatQuorumSet, type Policy } from './policy.js';

export const sizeParameter: Parameters = {
  size: { default: 5, min: 1, integer: true, description: 'how many validators, the node itself included' },
};

export const random: Policy = {
  name: 'random',
  description: 'A node trusts itself and others drawn uniformly from all nodes.',
  parameters: sizeParameter,
  stateless: true,
  configure(context) {
    const { node, nodes, params } = context;
    return flatQuorumSet(
      [...drawDistinct(nodes, Number(params.size), context.random, new Set([node]))],
      context,
    );
  },
};

import { flatQuorumSet, type Policy } from './policy.js';

export const allNeighbors: Policy = {
  name: 'all-neighbors',
  description: 'A node trusts itself and all of its neighbors.',
  parameters: {},
  stateless: true,
  configure: (context) => flatQuorumSet([context.node, ...context.neighbors(context.node)], context),
};

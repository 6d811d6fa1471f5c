import { flatQuorumSet, type Policy } from './policy.js';

export const idealOpen: Policy = {
  name: 'ideal-open',
  description: 'Every node trusts all nodes, as in a classical 3f+1 system.',
  parameters: {},
  stateless: true,
  configure: (context) => flatQuorumSet(context.nodes, context),
};

import { flatQuorumSet, oncePerRun, type Policy } from './policy.js';

// Equal ranks can differ from their own mean by rounding.
const ROUNDING = 1e-9;

const aboveAverage = oncePerRun(({ nodes, rank }) => {
  const average = nodes.reduce((sum, id) => sum + rank(id), 0) / nodes.length;
  const above = nodes.filter((id) => rank(id) > average * (1 + ROUNDING));
  return above.length > 0 ? Object.freeze(above) : nodes;
});

export const globalRank: Policy = {
  name: 'global-rank',
  description: 'Every node trusts the nodes of above-average rank, or all if their ranks are equal.',
  parameters: {},
  stateless: true,
  configure: (context) => flatQuorumSet(aboveAverage(context), context),
};

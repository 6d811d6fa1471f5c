// Written against the types of 1.2.0, and never changed.
import { type FullContext, type Policy, type PolicyContext, scorecard, simulate } from 'fbas-lab';

const followers: Policy<FullContext> = {
  name: 'followers',
  configure: ({ node, trustedBy }) => ({ threshold: 3, validators: [node, ...trustedBy(node)] }),
};
// @ts-expect-error A context that was built by hand may lack what this policy reads.
export const tryOn = (context: PolicyContext): unknown => followers.configure(context);

const inline = await simulate(
  { name: 'inline', configure: ({ node, trustedBy }) => ({ threshold: 2, validators: trustedBy(node) }) },
  { nodes: 3 },
);
const card = await scorecard([followers], { graphs: ['complete:n=4', 'complete:n=6'] });

export default [inline.nodes[0].quorumSet?.validators, card.scorecard[0].fresh?.forks];

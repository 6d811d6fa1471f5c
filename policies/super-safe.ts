import type { Policy } from './policy.js';

export const superSafe: Policy = {
  name: 'super-safe',
  description: 'Every node needs all nodes.',
  parameters: {},
  stateless: true,
  configure: ({ nodes }) => ({ threshold: nodes.length, validators: nodes }),
};

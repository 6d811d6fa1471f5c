export default {
  name: 'picky',
  configure({ nodes, thresholdFor }) {
    if (nodes.length > 4) throw new Error('too many nodes');
    return { threshold: thresholdFor(nodes.length), validators: nodes };
  },
};

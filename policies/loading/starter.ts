/** The text of a first policy file, to be edited. */
export function starterPolicy(name: string, isTypeScript: boolean): string {
  return `// A policy tells one node how to choose its quorum set. Each node takes turns until nothing changes.
${isTypeScript ? "// The import only gives your editor the types; the file runs without it.\nimport type { Policy } from 'fbas-lab';\n" : "/** @type {import('fbas-lab').Policy} */"}
export default {
  name: ${JSON.stringify(name)},

  // Set these with --param size=6.
  parameters: {
    size: { default: 4, min: 1, integer: true, description: 'how many neighbors to trust' },
  },

  // Also on offer:
  //   nodes            the ids of all nodes
  //   quorumSetOf(id)  what another node has chosen so far
  //   random()         a seeded number from 0 to 1
  //   graph            the whole trust graph, in graphology
  configure({ node, params, neighbors, rank, thresholdFor }) {
    // The idea to test: trust yourself and your best-ranked neighbors.
    const best = [...neighbors(node)].sort((a, b) => rank(b) - rank(a));
    const validators = [node, ...best.slice(0, Number(params.size))];

    // thresholdFor(n) is just over two thirds of n, or what --threshold says.
    // For groups, add innerQuorumSets: [{ threshold, validators }]; each counts as one entry.
    return { threshold: thresholdFor(validators.length), validators };
  },
}${isTypeScript ? ' satisfies Policy' : ''};
`;
}

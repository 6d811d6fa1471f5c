/** The name, type and meaning of each member of the context. */
const CONTEXT = [
  ['node', 'string', 'The node whose turn it is.'],
  ['nodes', 'readonly string[]', 'All nodes.'],
  ['params', 'Params', 'The values of the parameters that are declared above.'],
  ['neighbors', '(id: string) => readonly string[]', 'Whom a node trusts in the graph.'],
  ['trustedBy', '(id: string) => readonly string[]', 'Who trusts it.'],
  ['rank', '(id: string) => number', 'Higher is more important.'],
  ['attributesOf', '(id: string) => Attributes', 'From the graph file or --attributes.'],
  ['linkAttributes', '(from: string, to: string) => Attributes', 'The same for an edge.'],
  ['quorumSetOf', '(id: string) => QuorumSet', 'What a node has chosen so far.'],
  ['thresholdFor', '(entries: number) => number', 'Just over two thirds, or what --threshold says.'],
  ['random', '() => number', 'Seeded, from 0 to 1.'],
  ['graph', 'any', 'The whole trust graph, in graphology.'],
];

const TYPES = [
  ['Declared', 'typeof parameters'],
  ['Params', "{ readonly [Name in keyof Declared]: Declared[Name]['default'] }"],
  ['Attributes', '{ readonly [name: string]: string | number | boolean | undefined }'],
  [
    'QuorumSet',
    '{ threshold: number; validators: readonly string[]; innerQuorumSets?: readonly QuorumSet[] }',
  ],
  ['Choice', '{ threshold: number; validators?: readonly string[]; innerQuorumSets?: readonly Choice[] }'],
];

const IN_TYPESCRIPT = [
  'interface Context {',
  ...CONTEXT.map(([name, type, meaning]) => `  /** ${meaning} */\n  readonly ${name}: ${type};`),
  '}',
  ...TYPES.map(([name, type]) => `type ${name} = ${type};`),
];

const IN_COMMENTS = [
  '/**\n * @typedef {object} Context',
  ...CONTEXT.map(([name, type, meaning]) => ` * @property {${type}} ${name} ${meaning}`),
  ' */',
  ...TYPES.map(([name, type]) => `/** @typedef {${type}} ${name} */`),
];

/** The text of a first policy file, to be edited. It has its own types, since its folder may have no packages. */
export function starterPolicy(name: string, isTypeScript: boolean): string {
  const signature = isTypeScript
    ? 'configure({ node, params, neighbors, rank, thresholdFor }: Context): Choice'
    : '/** @param {Context} context @returns {Choice} */\n  configure({ node, params, neighbors, rank, thresholdFor })';
  return `// A policy tells one node how to choose its quorum set. Each node takes turns until nothing changes.

// Set these with --param size=6.
const parameters = {
  size: { default: 4, min: 1, integer: true, description: 'how many neighbors to trust' },
};

export default {
  name: ${JSON.stringify(name)},
  parameters,

  // Context, below, lists all that a node can know.
  ${signature} {
    // The idea to test: trust yourself and your best-ranked neighbors.
    const best = [...neighbors(node)].sort((a, b) => rank(b) - rank(a));
    const validators = [node, ...best.slice(0, params.size)];

    // For groups, add innerQuorumSets: [{ threshold, validators }]; each counts as one entry.
    return { threshold: thresholdFor(validators.length), validators };
  },
};

// The rest only gives your editor the types.
${(isTypeScript ? IN_TYPESCRIPT : IN_COMMENTS).join('\n')}
`;
}

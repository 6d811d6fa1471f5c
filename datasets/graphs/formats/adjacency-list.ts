import type { TrustGraph } from '../../../model/trust-graph.js';
import { delimiterOf, forEachRow } from '../../delimited.js';
import { errorAt } from '../../input.js';
import { GraphDraft, isSymmetric } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';
import { suspiciousNames } from '../suspicious-names.js';

/** Takes out the colon that may follow a row's node, as in `a: b, c`. */
function withoutColon([first, ...rest]: string[]): string[] {
  if (rest[0] === ':') return [first, ...rest.slice(1)];
  const colon = first.search(/[^:]:( |$)/);
  return colon < 0
    ? [first, ...rest]
    : [first.slice(0, colon + 1).trim(), first.slice(colon + 2).trim(), ...rest];
}

/** A row is a node and then those it trusts. */
function read(file: GraphFile): TrustGraph {
  const draft = new GraphDraft(file);
  // Rows of one node have no delimiter, and can be most rows.
  const delimiter = delimiterOf(file.sample.filter((line) => /[\s,;|]/.test(line.replace(/: +/, ':'))));
  let isHeader = file.options.header ?? false;
  forEachRow(file, delimiter, (cells, line) => {
    if (isHeader) {
      isHeader = false;
      return;
    }
    const [node, ...trusted] = withoutColon(cells);
    if (node === '') throw errorAt(file, `line ${line}`, 'the row does not start with a node');
    draft.addNode(node);
    for (const other of trusted) if (other !== '') draft.addEdge(node, other, false, line);
  });
  const graph = draft.build();
  if (file.options.directed === undefined && !isSymmetric(graph)) {
    file.warn(
      'edges were read as directed, the first node of a row trusting the others; pass --directed to confirm or --undirected',
    );
  }
  const suspicion = suspiciousNames(graph.nodes);
  if (suspicion) file.warn(suspicion);
  return graph;
}

/** Any rows of words have this shape, so it is read only when the user names it. */
export const adjacencyList: GraphFormat = { noun: 'an adjacency list', read };

import type { TrustGraph } from '../../../model/trust-graph.js';
import { quote } from '../../../support/errors.js';
import { forEachRow } from '../../delimited.js';
import { errorAt } from '../../input.js';
import { isWhole, numberOf } from '../fields.js';
import { GraphDraft } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';
import { codeIn, type Coding, edgeOf, unexplained } from '../relations.js';
import { edgeList, readEdgeList } from './edge-list.js';

/** The sign is the reverse of CAIDA's. Siblings, 2, count as peers. */
const SNAP_CODING: Coding = new Map([
  ['-1', 'customer'],
  ['0', 'peer'],
  ['1', 'provider'],
  ['2', 'peer'],
]);

/** The lines before the first row of numbers. */
const headerOf = ({ head }: GraphFile): string => head.split(/^[ \t]*"?\d+"?[ \t,;]+"?\d/m, 1)[0];

function directionOf(file: GraphFile): 'directed' | 'undirected' | undefined {
  const stated = /^[ \t]*#[ \t]*(un)?directed graph\b/im.exec(headerOf(file));
  if (!stated) return undefined;
  return stated[1] ? 'undirected' : 'directed';
}

const namesRelations = (file: GraphFile): boolean =>
  /^[ \t]*#[ \t]*FromNodeId\W+ToNodeId\W+Relationship|<FromNodeId> is a customer/im.test(headerOf(file));

/** The rows of as-caida without their header. */
function hasRelations({ start }: GraphFile): boolean {
  const codes = start.rows.filter(({ cells }) => isWhole(cells[0])).map(({ cells }) => codeIn(cells.at(2)));
  return codes.includes('-1') && codes.every((code) => SNAP_CODING.has(code));
}

/** Without a coding, the rows are plain edges. */
function readRelations(file: GraphFile, coding?: Coding): TrustGraph {
  const draft = new GraphDraft(file);
  let hasBegun = false;
  forEachRow(file, file.delimiter, (cells, line) => {
    const [a, b, relation] = cells;
    const isLink = isWhole(a) && isWhole(b);
    // A line of the header can lack its #.
    if (!hasBegun && !isWhole(a) && !isWhole(b)) return;
    hasBegun = true;
    const refuse = (cause: string): Error => errorAt(file, `line ${line}`, cause);
    if (!isLink || cells.length !== 3)
      throw refuse(`expected two AS numbers and their relation, not ${quote(cells.join(' '))}`);
    if (!coding) return draft.addEdge(a, b, false, line, numberOf(relation));
    const meaning = coding.get(codeIn(relation));
    if (!meaning) throw refuse(unexplained(relation, coding));
    draft.addEdge(...edgeOf(a, b, meaning), line);
  });
  return draft.build();
}

function read(file: GraphFile): TrustGraph {
  const direction = directionOf(file);
  if (namesRelations(file) || (!direction && hasRelations(file)))
    return readRelations(file, file.relations === 'none' ? undefined : (file.relations ?? SNAP_CODING));
  if (direction === 'undirected' && file.options.directed)
    file.warn('the file says that it is undirected; to read it as directed, also pass --format edge-list');
  return readEdgeList(file, direction);
}

/** The edge lists of the Stanford Network Analysis Project. */
export const snap: GraphFormat = {
  noun: "SNAP's AS relationships or edges",
  isMarked: (file) => namesRelations(file) || (directionOf(file) !== undefined && !!edgeList.fits?.(file)),
  hasRelations: true,
  read,
};

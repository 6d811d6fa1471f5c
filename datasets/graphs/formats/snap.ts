import type { TrustGraph } from '../../../model/trust-graph.js';
import { quote } from '../../../support/errors.js';
import { forEachRow } from '../../delimited.js';
import { errorAt } from '../../input.js';
import { isWhole } from '../fields.js';
import { GraphDraft } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';
import { relationsOf, tableOf } from '../table.js';
import { hasCaidaRows } from './caida.js';
import { edgeList, readEdgeList } from './edge-list.js';

const RELATIONS = ['-1', '0', '1', '2'];

/** The lines before the first row of numbers. */
const headerOf = ({ head }: GraphFile): string => head.split(/^[ \t]*"?\d+"?[ \t,;]+"?\d/m, 1)[0];

function directionOf(file: GraphFile): 'directed' | 'undirected' | undefined {
  const stated = /^[ \t]*#[ \t]*(un)?directed graph\b/im.exec(headerOf(file));
  if (!stated) return undefined;
  return stated[1] ? 'undirected' : 'directed';
}

const namesRelations = (file: GraphFile): boolean =>
  /^[ \t]*#[ \t]*FromNodeId\W+ToNodeId\W+Relationship|<FromNodeId> is a customer/im.test(headerOf(file));

/** The rows of as-caida without their header, which could as well be ratings. */
function hasRelations(file: GraphFile): boolean {
  const relations = relationsOf(file, tableOf(file));
  if (!relations.has('-1') || !relations.has('1')) return false;
  if (![...relations].every((cell) => RELATIONS.includes(cell ?? ''))) return false;
  // Ratings of 1 and -1 are common. Relations have peers too, or each row has its mirror image.
  const rows = file.start.rows.map(({ cells }) => cells);
  const known = new Set(rows.map((cells) => cells.slice(0, 3).join()));
  return relations.has('0') || rows.every(([a, b, sign]) => known.has([b, a, -Number(sign)].join()));
}

/** The sign is the reverse of CAIDA's: -1 makes the first node the customer. Siblings, 2, count as peers. */
function readRelations(file: GraphFile): TrustGraph {
  const draft = new GraphDraft(file);
  let hasBegun = false;
  forEachRow(file, file.delimiter, (cells, line) => {
    const [a, b, relation] = cells;
    const isLink = isWhole(a) && isWhole(b);
    // A line of the header can lack its #.
    if (!hasBegun && !isWhole(a) && !isWhole(b)) return;
    hasBegun = true;
    if (!isLink || cells.length !== 3 || !RELATIONS.includes(relation)) {
      const cause = `expected two AS numbers and -1, 0, 1 or 2, not ${quote(cells.join(' '))}`;
      throw errorAt(file, `line ${line}`, cause);
    }
    if (relation === '1') draft.addEdge(b, a, false, line);
    else draft.addEdge(a, b, relation !== '-1', line);
  });
  return draft.build();
}

function read(file: GraphFile): TrustGraph {
  const direction = directionOf(file);
  if (namesRelations(file) || (!direction && hasRelations(file))) return readRelations(file);
  if (direction === 'undirected' && file.options.directed)
    file.warn('the file says that it is undirected; to read it as directed, also pass --format edge-list');
  return readEdgeList(file, direction);
}

/** The edge lists of the Stanford Network Analysis Project. */
export const snap: GraphFormat = {
  noun: "SNAP's AS relationships or edges",
  isMarked: (file) => namesRelations(file) || (directionOf(file) !== undefined && !!edgeList.fits?.(file)),
  fits: (file) => !hasCaidaRows(file) && hasRelations(file),
  read,
};

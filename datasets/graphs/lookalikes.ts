// Files whose first two columns would pass for edges, but are none.
import { quote } from '../../support/errors.js';
import { findDay } from '../dates.js';
import { forEachRow, isComment } from '../delimited.js';
import { errorAt, linesOf } from '../input.js';
import { isNumber, isWhole } from './fields.js';
import type { GraphFile } from './graph-file.js';
import { codeIn, WORDS } from './relations.js';
import { areDistinct, hasBraces, isKnownHeader, type Table, tableOf, TARGETS } from './table.js';

const IF_EDGES = 'if the first two columns are an edge, pass --format edge-list';
const EXPORT = `save the graph as GraphML or as an edge list, or, ${IF_EDGES}`;
const SIF_KINDS = /^(pp|pd|pr|rc|cr|gl|pm|mp|p2c|c2p|p2p|s2s|interacts.with|trusts)$/i;
const IDS = /^(id|(node|vertex)([_ ]?(id|name))?|name|label|key|public[_ ]?key|asn?)$/i;
const LABELS = /^(id|label|name)$/i;
const NEIGHBORS = /neighbou?r|parent|friend|peer|trusts|follows|upstream/i;
/** Among so few, an edge often equals some count by chance. */
const FEW_EDGES = 10;

type Finding = { line: number; cause: string } | undefined;

/** yEd's TGF: nodes with their labels, a line with only #, and edges between those nodes. */
function tgf({ text }: GraphFile): Finding {
  if (!/^[ \t]*#[ \t,;]*$/m.test(text)) return undefined;
  const ids = new Set<string>();
  const labels: string[] = [];
  let divider: number | undefined;
  let [edges, strangers] = [0, 0];
  for (const [row, line] of linesOf(text)) {
    if (ids.size > 0 && /^\s*#[\s,;]*$/.test(row)) divider ??= line;
    if (row.trim() === '' || isComment(row)) continue;
    const ends = row.trim().split(/[\s,;]+/, 2);
    if (divider === undefined) {
      if (ids.has(ends[0])) return undefined;
      ids.add(ends[0]);
      labels.push(ends[1] === ends[0] ? '' : ends[1]);
    } else if (ends.every((end) => ids.has(end))) edges++;
    else strangers++;
  }
  if (divider === undefined || edges <= strangers) return undefined;
  // Numbers can be labels and ids at once, but a name that is another row's id is the end of an edge.
  if (labels.every((label) => ids.has(label) && !isWhole(label))) return undefined;
  const cause = `nodes, a line with # and then edges look like yEd's TGF, which fbas-lab does not read; ${EXPORT}`;
  return { line: divider, cause };
}

/** BGPy's table: an AS, and then its peers, customers and providers in braces. */
function listsInCells({ sample }: GraphFile, { rows }: Table): Finding {
  const lists = sample.filter((line) =>
    /^[^\s,;|{[]+[\s,;|]+"?(\{[^:{}]*\}|\[[^[\]]*,|\[\d*\]|\{\d+,)/.test(line),
  );
  if (lists.length === 0 || 2 * lists.length < sample.length) return undefined;
  const cause = `the cells are lists of nodes, as in BGPy's table of ASes, which fbas-lab does not read; ${EXPORT}`;
  return { line: rows[0].line, cause };
}

/** Cytoscape's SIF: a node, the kind of link, and the nodes at the other end. */
function sif(_file: GraphFile, { header, rows, hasIndex }: Table): Finding {
  if (hasIndex || (header && isKnownHeader(header))) return undefined;
  const links = rows.filter(({ cells }) => cells.length > 1);
  if (links.length === 0 || links.some(({ cells }) => cells.length < 3 || hasBraces(cells))) return undefined;
  const sources = new Set(links.map(({ cells }) => cells[0]));
  const kinds = [...new Set(links.map(({ cells }) => cells[1]))];
  const targets = [...new Set(links.flatMap(({ cells }) => cells.slice(2)))];
  const areWords = kinds.every((kind) => !isNumber(kind) && !sources.has(kind) && /\p{L}/u.test(kind));
  const areTargetsSources = targets.some((target) => sources.has(target));
  const areDates = targets.every((target) => findDay(target) !== undefined);
  const areKindsNumbered = kinds.every((kind) => /\d$/.test(kind));
  const areNodes =
    areTargetsSources ||
    kinds.every((kind) => SIF_KINDS.test(kind)) ||
    (!areDates &&
      !areKindsNumbered &&
      kinds.length < targets.length &&
      targets.some(isNumber) === [...sources].some(isNumber));
  // The codes of AS relations can stand in the middle too.
  const areCodes =
    kinds.every((kind) => /^(-1|[012])$/.test(kind)) &&
    targets.every(isWhole) &&
    (kinds.includes('-1') || (kinds.length > 1 && targets.length > 20 && areTargetsSources));
  if (!(areWords && areNodes) && !areCodes) return undefined;
  const cause = `${quote(links[0].cells[1])} looks like a kind of link between two nodes, as in Cytoscape's SIF, which fbas-lab does not read; head the columns of the nodes Source and Target, or, ${IF_EDGES}`;
  return { line: links[0].line, cause };
}

/** The word for the relation comes before its nodes. */
function relationFirst(_file: GraphFile, { header, rows }: Table): Finding {
  if (
    (header && isKnownHeader(header)) ||
    !rows.every(({ cells }) => cells.length > 2 && WORDS.has(codeIn(cells[0])))
  )
    return undefined;
  const [{ cells, line }] = rows;
  const cause = `${quote(cells[0])} looks like a relation, not a node; head the columns of the nodes Source and Target, or, ${IF_EDGES}`;
  return { line, cause };
}

/** A row for each node, with its label or other attributes, as Gephi writes beside the table of edges. */
function nodeTable({ start, options }: GraphFile, table: Table): Finding {
  const [top, ...rest] = start.rows.slice(table.titles.length);
  if (isKnownHeader(top) || rest.length === 0) return undefined;
  const skipped = table.hasIndex && !IDS.test(top.cells[0]) ? 1 : 0;
  const column = (i: number): string[] => rest.map(({ cells }) => cells.at(skipped + i) ?? '');
  const [ids, seconds] = [column(0), column(1)];
  if (!areDistinct(ids)) return undefined;
  const [idHeading, heading = ''] = top.cells.slice(skipped);
  const isIdHeaded = options.header !== false && IDS.test(idHeading);
  // After a column of row numbers, an edge is in the next two.
  const others = table.hasIndex && skipped === 0 ? column(2) : ids;
  const known = new Set(others);
  const areUnlike = others.some(isNumber) !== seconds.some(isNumber);
  const areAttributes =
    !TARGETS.test(heading) &&
    !NEIGHBORS.test(heading) &&
    !seconds.some((cell) => known.has(cell)) &&
    (others === ids || areUnlike);
  const areBareLabels =
    rest.length > 1 && ids.every(isWhole) && !seconds.some(isNumber) && areDistinct(seconds);
  const isNodeTable = isIdHeaded ? LABELS.test(heading) || areAttributes : !table.header && areBareLabels;
  if (!isNodeTable) return undefined;
  const cause = `${quote(top.cells.join(', '))} starts what looks like a table of nodes, which has no edges; use the table of edges, or, ${IF_EDGES}`;
  return { line: top.line, cause };
}

/** A first line with the numbers of nodes and edges, or with a matrix's rows, columns and entries. */
function lineOfSizes(file: GraphFile, { header, rows }: Table): Finding {
  const [{ cells, line }] = rows;
  if (header || file.options.header === false || cells.length > 3 || !cells.every(isWhole)) return undefined;
  let edges = 0;
  for (const [text, number] of linesOf(file.text))
    if (number > line && /[^\s,;|]/.test(text) && !isComment(text)) edges++;
  const sizes = cells.map(Number);
  // Links that hold both ways may be listed from both ends.
  const countsEdges = (size: number): boolean => size === edges || 2 * size === edges;
  if (edges < 2 || !sizes.some(countsEdges)) return undefined;
  const ids = new Set<string>();
  forEachRow(file, file.delimiter, (row, number) => {
    if (number > line) ids.add(row[0]).add(row.at(1) ?? row[0]);
  });
  // A node's id that is far above the number of nodes seen, such as an AS number, is no count.
  const isId = ids.has(cells[0]) && sizes[0] > 2 * ids.size;
  const isUsual = !isId && sizes[0] >= ids.size && sizes.at(-1) === edges && sizes.at(-2) === sizes[0];
  const others = sizes.toSpliced(sizes.findIndex(countsEdges), 1);
  const isOtherForm = edges > FEW_EDGES && others.includes(ids.size);
  if (!isUsual && !isOtherForm) return undefined;
  const cause = `${quote(cells.join(' '))} looks like the numbers of nodes and edges; pass --header to skip it, or --no-header if it is an edge`;
  return { line, cause };
}

export function refuseLookalikes(file: GraphFile): void {
  const table = tableOf(file);
  if (table.rows.length === 0) return;
  for (const check of [tgf, listsInCells, sif, relationFirst, nodeTable, lineOfSizes]) {
    const finding = check(file, table);
    if (finding) throw errorAt(file, `line ${finding.line}`, finding.cause);
  }
}

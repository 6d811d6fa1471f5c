import { InputError } from '../../support/errors.js';
import { isAsOrganizations } from '../as-organizations.js';
import { isWhole } from './fields.js';
import type { GraphFile } from './graph-file.js';

const UNREAD_FORMATS: [RegExp, string][] = [
  [/^p +(edges?|col|sp|max|min|tw) +\d+ +\d+ *$/m, 'DIMACS'],
  [/^\s*dl[\s,]+n[rc]?\s*=/i, "UCINET's DL"],
  [/^\s*nodedef>/i, 'GDF'],
  [/^LEDA\.GRAPH/m, 'LEDA'],
  [/^\s*\(tlp\s/, 'Tulip'],
  [/^\s*(graph|flowchart) +(TB|TD|BT|LR|RL)\b/, 'Mermaid'],
];

/** Each row has an AS and then its cone: ASes, itself among them, or address prefixes. */
function isCustomerCones({ sample }: GraphFile): boolean {
  const rows = sample.map((line) => line.split(/\s+/));
  const isCone = ([owner, ...cone]: string[]): boolean =>
    isWhole(owner) &&
    // The sample holds only the start of a long row.
    (cone.length > 500 || cone.includes(owner) || cone.every((cell) => /^[\da-f.:]+\/\d+$/.test(cell)));
  const isUneven = rows.some((row) => row.length !== rows[0].length);
  const isShortCone = (row: string[]): boolean => row.length > 1 && row.length <= 500;
  const isBinary = rows.every((row) => row.every((cell) => cell === '0' || cell === '1'));
  return isUneven && !isBinary && rows.some(isShortCone) && rows.every(isCone);
}

/** Names the files that are taken for a graph that we read, but are none. */
export function refuseForeign(file: GraphFile): void {
  if (isCustomerCones(file)) {
    throw new InputError(
      `${file.name}: this looks like CAIDA's customer cones (ppdc), which are no trust graph; use the as-rel file of that month, or, if each row is a node and those it trusts, pass --format adjacency-list`,
    );
  }
  const start = file.sample.join('\n');
  const unread = UNREAD_FORMATS.find(([mark]) => mark.test(start));
  if (unread) {
    throw new InputError(
      `${file.name}: this looks like a graph in ${unread[1]} format, which fbas-lab does not read; save it as GraphML or as an edge list, or, if it is one, pass --format edge-list`,
    );
  }
}

export function refuseAsOrganizations(file: GraphFile): void {
  if (isAsOrganizations(file))
    throw new InputError(
      `${file.name}: this is CAIDA's as2org, which has no links; pass it with --attributes, beside a graph`,
    );
}

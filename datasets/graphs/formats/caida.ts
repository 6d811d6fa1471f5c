import { type TrustGraph, TrustGraphBuilder } from '../../../model/trust-graph.js';
import { quote } from '../../../support/errors.js';
import { cleanCell, isComment } from '../../delimited.js';
import { errorAt, linesOf, type Source } from '../../input.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';

const FORMS = 'provider|customer|-1 or peer|peer|0';
const isAsNumber = (field: string): boolean => /^\d{1,10}$/.test(field);

/** CAIDA's AS relationships, serial-1 and serial-2. The fourth field of serial-2 names sources and is not used. */
export function parseCaida(source: Source): TrustGraph {
  const graph = new TrustGraphBuilder();
  let hasAsNumbers: boolean | undefined;
  for (const [raw, number] of linesOf(source.text)) {
    const line = raw.trim();
    if (line === '' || isComment(line) || /^[|\s]+$/.test(line)) continue;
    const fields = line.split('|').map(cleanCell);
    const [a, b, relation] = fields;
    const isRelation = relation === '0' || relation === '-1';
    if (hasAsNumbers === undefined && !isRelation && !fields.some(isAsNumber)) {
      source.warn(`line ${number} was skipped as a heading: ${quote(line)}`);
      continue;
    }
    // Nodes may have names, but among AS numbers a name is a typing error.
    hasAsNumbers ??= isAsNumber(a) || isAsNumber(b);
    let cause: string | undefined;
    if (fields.length < 3 || fields.slice(4).some(Boolean) || !a || !b)
      cause = `expected ${FORMS}, not ${quote(line)}`;
    else if (!isRelation)
      cause = `the relation must be -1 (provider to customer) or 0 (peers), not ${quote(relation)}`;
    else if (hasAsNumbers && !(isAsNumber(a) && isAsNumber(b)))
      cause = `${quote(isAsNumber(a) ? b : a)} is not an AS number`;
    if (cause) throw errorAt(source, `line ${number}`, cause);
    graph.addEdge(b, a, relation === '0');
  }
  return graph.build();
}

export function hasCaidaRows({ sample, delimiter }: GraphFile): boolean {
  const hasRelation = (line: string): boolean =>
    /^[^|]*\|[^|]*\|\s*(0|-1)\s*(\||$)|^\d+\s*\|\s*\d+\s*\|/.test(line);
  if (delimiter !== '|' || !sample.some(hasRelation)) return false;
  // Such a header says that the columns mean something else.
  const headings = hasRelation(sample[0]) ? [] : sample[0].split('|').map(cleanCell);
  return !headings.some(
    (cell, i) => /weight|rating|^sign$/i.test(cell) || (i === 0 && /^customer/i.test(cell)),
  );
}

export const caida: GraphFormat = { noun: "CAIDA's AS relationships", fits: hasCaidaRows, read: parseCaida };

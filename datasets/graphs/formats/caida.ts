import { type TrustGraph, TrustGraphBuilder } from '../../../model/trust-graph.js';
import { quote } from '../../../support/errors.js';
import { cleanCell, isComment } from '../../delimited.js';
import { errorAt, linesOf, type Source } from '../../input.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';
import { CAIDA_CODING, codeIn, edgeOf, unexplained } from '../relations.js';
import { RELATIONS } from '../table.js';

const FORMS = 'provider|customer|-1 or peer|peer|0';
/** Nearly every row looks like this, and then needs no cleaning. */
const PLAIN_ROW = /^(\d{1,10})\|(\d{1,10})\|(-1|0)(?:\|[a-z,]*)?$/;
const isAsNumber = (field: string): boolean => /^\d{1,10}$/.test(field);

/** CAIDA's AS relationships, serial-1 and serial-2. The fourth field of serial-2 names sources and is not used. */
export function parseCaida(source: Source, coding = CAIDA_CODING): TrustGraph {
  const graph = new TrustGraphBuilder();
  let hasAsNumbers: boolean | undefined;
  for (const [raw, number] of linesOf(source.text)) {
    const plain = hasAsNumbers && PLAIN_ROW.exec(raw);
    const plainMeaning = plain && coding.get(plain[3]);
    if (plainMeaning) {
      graph.addEdge(...edgeOf(plain[1], plain[2], plainMeaning));
      continue;
    }
    const line = raw.trim();
    if (line === '' || isComment(line) || /^[|\s]+$/.test(line)) continue;
    const fields = line.split('|').map(cleanCell);
    const [a, b, relation] = fields;
    const meaning = coding.get(codeIn(relation));
    if (hasAsNumbers === undefined && !meaning && !fields.some(isAsNumber)) {
      source.warn(`line ${number} was skipped as a heading: ${quote(line)}`);
      continue;
    }
    // Nodes may have names, but among AS numbers a name is a typing error.
    hasAsNumbers ??= isAsNumber(a) || isAsNumber(b);
    const refuse = (cause: string): Error => errorAt(source, `line ${number}`, cause);
    if (fields.length < 3 || fields.slice(4).some(Boolean) || !a || !b)
      throw refuse(`expected ${FORMS}, not ${quote(line)}`);
    if (!meaning) throw refuse(unexplained(relation, coding));
    if (hasAsNumbers && !(isAsNumber(a) && isAsNumber(b)))
      throw refuse(`${quote(isAsNumber(a) ? b : a)} is not an AS number`);
    graph.addEdge(...edgeOf(a, b, meaning));
  }
  return graph.build();
}

export function hasCaidaRows({ sample, delimiter, relations }: GraphFile): boolean {
  const hasRelation = (line: string): boolean =>
    /^[^|]*\|[^|]*\|\s*(0|-1)\s*(\||$)|^\d+\s*\|\s*\d+\s*\|/.test(line);
  if (delimiter !== '|' || relations === 'none' || !sample.some(hasRelation)) return false;
  // Such a header says that the columns mean something else.
  const headings = hasRelation(sample[0]) ? [] : sample[0].split('|').map(cleanCell);
  return !headings.some(
    (cell, i) =>
      /weight|rating|^sign$/i.test(cell) ||
      (i === 0 && /^customer/i.test(cell)) ||
      (i > 2 && RELATIONS.test(cell)),
  );
}

export const caida: GraphFormat = {
  noun: "CAIDA's AS relationships",
  fits: hasCaidaRows,
  hasRelations: true,
  read: (file) => parseCaida(file, file.relations === 'none' ? undefined : file.relations),
};

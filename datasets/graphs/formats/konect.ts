import type { TrustGraph } from '../../../model/trust-graph.js';
import { quote } from '../../../support/errors.js';
import { errorAt } from '../../input.js';
import { fieldsOf, isWhole, readNumber } from '../fields.js';
import { GraphDraft } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';

const BANNER = /^\s*%[ \t]*(sym|asym|bip)(?:[ \t]+(\w+))?[ \t]*(?:\n|$)/i;

/** Rows of two node numbers, and perhaps a weight and a time. */
function read(file: GraphFile): TrustGraph {
  const [, structure, weights] = BANNER.exec(file.head.toLowerCase()) ?? [];
  const refuse = (cause: string): Error => errorAt(file, 'line 1', cause);
  if (!structure) throw refuse('a KONECT file starts with "% sym" or "% asym"');
  if (structure === 'bip') throw refuse('this KONECT network is bipartite, so it is no trust graph');
  if (weights === 'dynamic')
    throw refuse('this KONECT network is a log of edges that come and go, not one graph');
  const draft = new GraphDraft(file);
  for (const [fields, line] of fieldsOf(file)) {
    const [from, to] = fields;
    if (!isWhole(from) || !isWhole(to) || fields.length > 4) {
      const cause = `expected two node numbers, and at most a weight and a time, not ${quote(fields.join(' '))}`;
      throw errorAt(file, `line ${line}`, cause);
    }
    const weight = fields.length > 2 ? readNumber(file, fields[2], line) : 1;
    draft.addEdge(from, to, structure === 'sym', line, weight);
  }
  return draft.build();
}

export const konect: GraphFormat = {
  noun: 'a KONECT network',
  isMarked: ({ head }) => BANNER.test(head),
  read,
};

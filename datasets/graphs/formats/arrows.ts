import type { TrustGraph } from '../../../model/trust-graph.js';
import { quote } from '../../../support/errors.js';
import { isComment } from '../../delimited.js';
import { errorAt, linesOf } from '../../input.js';
import { GraphDraft } from '../graph-draft.js';
import type { GraphFile, GraphFormat } from '../graph-file.js';
import { suspiciousNames } from '../suspicious-names.js';

// Two dashes also occur within names, so they need spaces around them.
const ARROW_OR_QUOTED = /"[^"]*"|<--?>|--?>|<--?|[→←↔]|(?<=\s)--(?=\s)/g;

/** The nodes of a line and the arrows between them, or nothing if it is no such chain. */
function chainOf(line: string): { nodes: string[]; signs: string[] } | undefined {
  const text = line.trim().replace(/;$/, '');
  const parts: string[] = [];
  const signs: string[] = [];
  let start = 0;
  for (const { 0: sign, index } of text.matchAll(ARROW_OR_QUOTED)) {
    if (sign.startsWith('"')) continue;
    parts.push(text.slice(start, index).trim());
    signs.push(sign);
    start = index + sign.length;
  }
  parts.push(text.slice(start).trim());
  if (!parts.every((part) => /^("[^"]+"|[^"\t,;|[\]{}]+)$/.test(part))) return undefined;
  return { nodes: parts.map((part) => part.replaceAll('"', '')), signs };
}

export function hasArrows({ sample }: GraphFile): boolean {
  return 2 * sample.filter((line) => chainOf(line)?.signs.length).length > sample.length;
}

/** Lines such as `a -> b`, `a <- b -> c` and `a -- b`. */
function read(file: GraphFile): TrustGraph {
  const draft = new GraphDraft(file);
  for (const [text, line] of linesOf(file.text)) {
    if (text.trim() === '' || isComment(text)) continue;
    const chain = chainOf(text);
    if (!chain?.signs.length)
      throw errorAt(
        file,
        `line ${line}`,
        `expected an arrow between two nodes, as in a -> b, not ${quote(text.trim())}`,
      );
    for (const [i, sign] of chain.signs.entries()) {
      const [left, right] = [chain.nodes[i], chain.nodes[i + 1]];
      const pointsLeft = /^[<←]/.test(sign);
      const pointsRight = /[>→]$/.test(sign);
      if (pointsLeft && !pointsRight) draft.addEdge(right, left, false, line);
      else draft.addEdge(left, right, pointsLeft === pointsRight, line);
    }
  }
  const graph = draft.build();
  const suspicion = suspiciousNames(graph.nodes);
  if (suspicion) file.warn(suspicion);
  return graph;
}

export const arrows: GraphFormat = { noun: 'a list of arrows', fits: hasArrows, read };

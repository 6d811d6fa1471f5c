import { type IndexedFbas, NO_SET } from '../../../model/indexed-fbas.js';
import { COUNTERS } from './lanes.wat.js';

const VECTOR = 16;

/** A network as the kernel reads it, and where in its memory each part begins and ends, in bytes. */
export interface LaneProgram {
  /** The sets to be tested lie at address 0, and end here. */
  rowsEnd: number;
  nodes: number;
  nodesEnd: number;
  halted: number;
  /** `words` belongs at `halted`. It has the variable of each node here, and the quorum sets from `sets` on. */
  variables: number;
  sets: number;
  end: number;
  words: Int32Array;
}

export function laneProgram(fbas: IndexedFbas, variableOf: readonly number[], rowWords: number): LaneProgram {
  // A node without a quorum set gets one that cannot be met.
  const sets = [...fbas.sets, { threshold: 1, validators: [], inner: [] }];
  const usersOf = sets.map((): number[] => []);
  fbas.setOf.forEach((set, node) => usersOf[set === NO_SET ? fbas.sets.length : set].push(node));

  const nodes = 32 * VECTOR * rowWords;
  const nodesEnd = nodes + VECTOR * fbas.ids.length;
  const halted = nodesEnd + VECTOR * sets.length;
  const [never, always, variables] = [1, 2, 3].map((i) => halted + VECTOR * i);
  const nodeAt = (node: number): number => nodes + VECTOR * node;
  const setAt = (set: number): number => nodesEnd + VECTOR * set;

  const words = variableOf.map((variable) => VECTOR * variable);
  const setsAt = variables + 4 * words.length;
  sets.forEach(({ threshold, validators, inner }, set) => {
    const given = [...validators.map(nodeAt), ...inner.map(setAt)];
    const entries = threshold > given.length ? [always] : given;
    const spare = Math.max(0, given.length - threshold);
    const counter = COUNTERS.findIndex(({ bits }) => spare < 2 ** bits);
    const { bits, depth } = COUNTERS[counter];
    while (entries.length === 0 || entries.length % 2 ** depth > 0) entries.push(never);
    const users = variables + 4 * (words.length + 4 + bits + entries.length);
    words.push(counter, setAt(set), users, users + 4 * usersOf[set].length);
    const start = 2 ** bits - 1 - spare;
    for (let bit = 0; bit < bits; bit++) words.push(-((start >> bit) & 1));
    for (const entry of entries) words.push(entry);
    for (const user of usersOf[set]) words.push(nodeAt(user));
  });
  const constants = [0, 0, 0, 0, 0, 0, 0, 0, -1, -1, -1, -1];
  return {
    rowsEnd: nodes,
    nodes,
    nodesEnd,
    halted,
    variables,
    sets: setsAt,
    end: variables + 4 * words.length,
    words: Int32Array.from(constants.concat(words)),
  };
}

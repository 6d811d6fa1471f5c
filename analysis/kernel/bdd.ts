// Binary decision diagrams (Bryant, 1986): a node is a Boolean function, and a skipped level does not matter.
import { MISS, type NodeTable, ONE, type Tally, ZERO } from './node-table.js';

const AND = -1;
const OR = -2;
const NOT = -4;

export function branch(table: NodeTable, level: number, low: number, high: number): number {
  return low === high ? low : table.unique(level, low, high);
}

export function and(table: NodeTable, f: number, g: number): number {
  const a = f < g ? f : g;
  const b = f < g ? g : f;
  if (a === ZERO) return ZERO;
  if (a === ONE || a === b) return b;
  const known = table.recall(AND, a, b);
  if (known !== MISS) return known;
  const level = Math.min(table.level(a), table.level(b));
  const aLow = whenFalse(table, a, level);
  const bLow = whenFalse(table, b, level);
  const aHigh = whenTrue(table, a, level);
  const bHigh = whenTrue(table, b, level);
  const low = and(table, aLow, bLow);
  const high = and(table, aHigh, bHigh);
  // Often the result is one of the two, which saves looking it up.
  if (low === aLow && high === aHigh) return table.remember(AND, a, b, a);
  if (low === bLow && high === bHigh) return table.remember(AND, a, b, b);
  return table.remember(AND, a, b, branch(table, level, low, high));
}

export function or(table: NodeTable, f: number, g: number): number {
  const a = f < g ? f : g;
  const b = f < g ? g : f;
  if (a === ZERO || a === b) return b;
  if (a === ONE) return ONE;
  const known = table.recall(OR, a, b);
  if (known !== MISS) return known;
  const level = Math.min(table.level(a), table.level(b));
  const aLow = whenFalse(table, a, level);
  const bLow = whenFalse(table, b, level);
  const aHigh = whenTrue(table, a, level);
  const bHigh = whenTrue(table, b, level);
  const low = or(table, aLow, bLow);
  const high = or(table, aHigh, bHigh);
  if (low === aLow && high === aHigh) return table.remember(OR, a, b, a);
  if (low === bLow && high === bHigh) return table.remember(OR, a, b, b);
  return table.remember(OR, a, b, branch(table, level, low, high));
}

export function not(table: NodeTable, f: number): number {
  if (f <= ONE) return ONE - f;
  const known = table.recall(NOT, f, f);
  if (known !== MISS) return known;
  const low = not(table, table.low(f));
  const high = not(table, table.high(f));
  return table.remember(NOT, f, f, table.unique(table.level(f), low, high));
}

/** "All variables of one of these sets of levels hold." */
export function anyOf(table: NodeTable, sets: readonly (readonly number[])[]): number {
  const allOf = (set: readonly number[]): number =>
    set.toSorted((a, b) => b - a).reduce((rest, level) => branch(table, level, ZERO, rest), ONE);
  return sets.reduce((f, set) => or(table, f, allOf(set)), ZERO);
}

/** The function with the variables at these levels false. */
export function cofactor(table: NodeTable, root: number, levels: readonly number[]): number {
  const operation = table.claimOperations();
  const last = Math.max(...levels);
  const fix = (f: number): number => {
    const level = table.level(f);
    if (level > last) return f;
    if (levels.includes(level)) return fix(table.low(f));
    const known = table.recall(operation, f, f);
    if (known !== MISS) return known;
    const low = fix(table.low(f));
    const high = fix(table.high(f));
    const isUnchanged = low === table.low(f) && high === table.high(f);
    return table.remember(operation, f, f, isUnchanged ? f : branch(table, level, low, high));
  };
  return fix(root);
}

/** The same function on other levels, which must keep their order. */
export function relabel(table: NodeTable, root: number, levelOf: (level: number) => number): number {
  const operation = table.claimOperations();
  const move = (f: number): number => {
    if (f <= ONE) return f;
    const known = table.recall(operation, f, f);
    if (known !== MISS) return known;
    const low = move(table.low(f));
    const high = move(table.high(f));
    return table.remember(operation, f, f, table.unique(levelOf(table.level(f)), low, high));
  };
  return move(root);
}

/** The function with the variable at `level` fixed, which must be at or above its top. */
export function whenFalse(table: NodeTable, f: number, level: number): number {
  return table.level(f) === level ? table.low(f) : f;
}

export function whenTrue(table: NodeTable, f: number, level: number): number {
  return table.level(f) === level ? table.high(f) : f;
}

/** "At least `threshold` of the entries hold." */
export function atLeast(table: NodeTable, threshold: number, entries: readonly number[]): number {
  if (threshold > entries.length) return ZERO;
  // reached[k]: at least k of the entries so far hold. From the bottom up, each step only adds on top.
  const reached = Array.from({ length: threshold + 1 }, (_, k): number => (k === 0 ? ONE : ZERO));
  entries
    .toSorted((f, g) => table.level(g) - table.level(f))
    .forEach((entry, i) => {
      const stillToCome = entries.length - 1 - i;
      for (let k = Math.min(threshold, i + 1); k >= Math.max(1, threshold - stillToCome); k--) {
        reached[k] = or(table, reached[k], and(table, entry, reached[k - 1]));
      }
    });
  return reached[threshold];
}

/**
 * A function that closes `root`, or any node below it, upward: the result holds for X if the node holds
 * for a subset of X. Only the levels that pass the test are closed, and only the nodes asked for are done.
 */
export function upwardClosure(
  table: NodeTable,
  root: number,
  isClosed: (level: number) => boolean,
  tally?: Tally,
): (f: number) => number {
  const closed = table.memo(root);
  const close = (f: number): number => {
    if (f <= ONE) return f;
    if (closed[f] !== MISS) return closed[f];
    const level = table.level(f);
    const low = close(table.low(f));
    const high = close(table.high(f));
    closed[f] = branch(table, level, low, isClosed(level) ? or(table, low, high) : high);
    if (tally) tally.done++;
    return closed[f];
  };
  return close;
}

/** The probability that f has this value if each variable has it with probability p, independently. */
export function probabilityOf(table: NodeTable, f: number, value: boolean, p: number): number {
  table.budget.reserve(8 * f);
  const chance = new Float64Array(f + 2);
  chance[value ? ONE : ZERO] = 1;
  const [low, high] = value ? [1 - p, p] : [p, 1 - p];
  for (let node = 2; node <= f; node++)
    chance[node] = low * chance[table.low(node)] + high * chance[table.high(node)];
  return chance[f];
}

/** Two disjoint sets of levels that satisfy the monotone functions f and g, if there are any. */
export function disjointSolutions(table: NodeTable, f: number, g = f): [number[], number[]] | undefined {
  const operation = table.claimOperations();
  const sides: [number[], number[]] = [[], []];
  // The first success ends the search, so only failures are worth remembering.
  const succeeds = (a: number, b: number): boolean => {
    if (a === ZERO || b === ZERO) return false;
    if (a === ONE && b === ONE) return true;
    if (table.recall(operation, Math.min(a, b), Math.max(a, b)) !== MISS) return false;
    const level = Math.min(table.level(a), table.level(b));
    if (table.level(a) === level && succeeds(table.high(a), whenFalse(table, b, level))) sides[0].push(level);
    else if (table.level(b) === level && succeeds(whenFalse(table, a, level), table.high(b)))
      sides[1].push(level);
    else {
      table.remember(operation, Math.min(a, b), Math.max(a, b), ZERO);
      return false;
    }
    return true;
  };
  return succeeds(f, g) ? sides : undefined;
}

// Canonical labelling by refinement and individualization (McKay and Piperno, "Practical graph isomorphism, II").

/** A small graph: for each node, the nodes that it has an edge to, as bits. */
export type Rows = readonly number[];

export function bitCount(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}

export function reversed(rows: Rows): Rows {
  return rows.map((_, to) => rows.reduce((bits, row, from) => bits | (((row >> to) & 1) << from), 0));
}

/** A node's color is the number of nodes with a smaller key. So distinct colors are a labelling. */
function colorsOf(keys: readonly number[]): number[] {
  return keys.map((key) => {
    let smaller = 0;
    for (const other of keys) if (other < key) smaller++;
    return smaller;
  });
}

const WEIGHTS = Array.from({ length: 12 }, (_, color) => 5 ** color);

/** A hash of the colors in a set. A collision only costs time, as it does not depend on the labels. */
function hashOf(bits: number, colors: readonly number[]): number {
  let sum = 0;
  for (let node = 0; bits >> node !== 0; node++) if ((bits >> node) & 1) sum += WEIGHTS[colors[node]];
  return sum;
}

/** Tells nodes of one color apart by their neighbors' colors, for as long as that works. */
function refined(rows: Rows, columns: Rows, start: number[]): number[] {
  for (let colors = start; ;) {
    const before = colors;
    const keys = before.map(
      (color, node) => color * 2 ** 42 + 1021 * hashOf(rows[node], before) + hashOf(columns[node], before),
    );
    colors = colorsOf(keys);
    if (colors.every((color, node) => color === before[node])) return colors;
  }
}

/** Whether swapping two nodes leaves the graph as it is. */
function areTwins(rows: Rows, columns: Rows, a: number, b: number): boolean {
  const others = ~((1 << a) | (1 << b));
  const differing = (rows[a] ^ rows[b]) | (columns[a] ^ columns[b]);
  return (differing & others) === 0 && ((rows[a] >> b) & 1) === ((rows[b] >> a) & 1);
}

/** The graph under a labelling, one character a row. */
function codeOf(rows: Rows, labels: readonly number[]): string {
  const relabelled = rows.map(() => 0);
  rows.forEach((row, from) => {
    for (let to = 0; row >> to !== 0; to++) relabelled[labels[from]] |= ((row >> to) & 1) << labels[to];
  });
  return String.fromCharCode(...relabelled);
}

function greatestCode(rows: Rows, columns: Rows, start: number[]): string {
  const colors = refined(rows, columns, start);
  const shared = Math.min(...colors.filter((color, node) => colors.indexOf(color) !== node));
  if (shared === Infinity) return codeOf(rows, colors);
  const tried: number[] = [];
  let greatest = '';
  for (const [node, color] of colors.entries()) {
    if (color !== shared || tried.some((other) => areTwins(rows, columns, node, other))) continue;
    tried.push(node);
    const singledOut = colors.map((each, other) => (each === shared && other !== node ? each + 1 : each));
    const code = greatestCode(rows, columns, singledOut);
    if (code > greatest) greatest = code;
  }
  return greatest;
}

/** A text that is equal for two graphs of up to 12 nodes exactly if they are isomorphic. */
export function canonicalCode(rows: Rows, columns: Rows): string {
  return greatestCode(rows, columns, colorsOf(columns.map((column) => -bitCount(column))));
}

export function rowsOf(code: string): Rows {
  return Array.from(code, (character) => character.charCodeAt(0));
}

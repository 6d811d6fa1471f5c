// All sets of variables, as independent choices. Of a class, only how many members a set has is chosen.
import type { Population } from '../population.js';
import { sumOf } from '../resample.js';
import { combinations, EMPTY_SET, product, type Sizes } from './sizes.js';
import type { Variables } from './variables.js';

/** An inner set is one choice if it has at most so many options, so that "just its threshold" can be learned. */
const MOST_FACTOR_OPTIONS = 1024;
/** Several small choices are drawn at once, from one table of at most this length. */
const MOST_TABLE_OPTIONS = 256;

export interface Option {
  members: number[];
  /** The sets of nodes that it stands for. */
  sizes: Sizes;
  /** The logarithm of how many sets of variables it stands for. */
  logWays: number;
}

/** Some classes, with an option for each number of members of each. The first class counts fastest. */
export interface Choice {
  classes: number[][];
  options: Option[];
}

export interface Table extends Choice {
  factors: Choice[];
  /** The options of all tables are numbered in one row, and this table's begin here. */
  offset: number;
  /** For each option, the words of a set's row from `firstWord` up to `endWord`. */
  patterns: Int32Array;
  firstWord: number;
  endWord: number;
}

/** A set, as the number of its option in each table. */
export type Point = Int32Array;

/** A set of variables, and the sets of nodes that it stands for. */
export interface Found {
  point: Point;
  sizes: Sizes;
}

function choiceOfClass(members: number[], { variables }: Variables): Choice {
  let logWays = 0;
  const options = combinations(members.map((member) => variables[member].sizes)).map((sizes, k) => {
    if (k > 0) logWays += Math.log((members.length - k + 1) / k);
    return { members: members.slice(0, k), sizes, logWays };
  });
  return { classes: [members], options };
}

function joined(choices: readonly Choice[]): Choice {
  let options: Option[] = [{ members: [], sizes: EMPTY_SET, logWays: 0 }];
  for (const choice of choices) {
    options = choice.options.flatMap((late) =>
      options.map((early) => ({
        members: [...early.members, ...late.members],
        sizes: product([early.sizes, late.sizes]),
        logWays: early.logWays + late.logWays,
      })),
    );
  }
  return { classes: choices.flatMap(({ classes }) => classes), options };
}

/** Cuts the choices into runs that have at most so many options together, or are one choice. */
function runsOf(choices: readonly Choice[], most: number): Choice[][] {
  const runs: Choice[][] = [];
  let options = Infinity;
  for (const choice of choices) {
    options *= choice.options.length;
    if (options > most) {
      runs.push([]);
      options = choice.options.length;
    }
    runs[runs.length - 1].push(choice);
  }
  return runs;
}

function factorsOf(variables: Variables): Choice[] {
  const open = new Map(variables.classes.map((members) => [members[0], choiceOfClass(members, variables)]));
  const together: Choice[] = [];
  for (const members of variables.innerSets) {
    const choices = members.flatMap((member) => open.get(member) ?? []);
    if (runsOf(choices, MOST_FACTOR_OPTIONS).length !== 1) continue;
    for (const member of members) open.delete(member);
    together.push(joined(choices));
  }
  return [...together, ...open.values()].sort((a, b) => a.classes[0][0] - b.classes[0][0]);
}

function tableOf(factors: Choice[], offset: number): Table {
  const { classes, options } = joined(factors);
  const firstWord = Math.min(...classes.flat()) >> 5;
  const endWord = (Math.max(...classes.flat()) >> 5) + 1;
  const words = endWord - firstWord;
  const patterns = new Int32Array(options.length * words);
  options.forEach(({ members }, option) => {
    for (const member of members) patterns[option * words + (member >> 5) - firstWord] |= 1 << member;
  });
  return { classes, options, factors, offset, patterns, firstWord, endWord };
}

/** Puts the members of an option into a set, whose row begins at `row`. */
export function addOption(rows: Int32Array, row: number, table: Table, option: number): void {
  const { patterns, firstWord, endWord } = table;
  let at = option * (endWord - firstWord);
  for (let word = firstWord; word < endWord; word++) rows[row + word] |= patterns[at++];
}

export class Space {
  readonly tables: Table[] = [];
  readonly options: Option[] = [];
  readonly variables: number;
  readonly universe: number;
  /** How many sets of nodes each variable stands for. */
  readonly ways: number[];
  private readonly tableOfVariable: number[] = [];
  private readonly strideOfVariable: number[] = [];
  private readonly emptySet: Point;

  constructor(variables: Variables) {
    this.variables = variables.variables.length;
    this.universe = variables.universe;
    this.ways = variables.variables.map(({ sizes }) => sumOf(sizes.counts));
    for (const factors of runsOf(factorsOf(variables), MOST_TABLE_OPTIONS)) {
      const table = tableOf(factors, this.options.length);
      let stride = 1;
      for (const members of table.classes) {
        for (const member of members) {
          this.tableOfVariable[member] = this.tables.length;
          this.strideOfVariable[member] = stride;
        }
        stride *= members.length + 1;
      }
      this.tables.push(table);
      this.options.push(...table.options);
    }
    this.emptySet = Int32Array.from(this.tables, ({ offset }) => offset);
  }

  /** How many points there are. */
  get size(): number {
    return this.tables.reduce((points, { options }) => points * options.length, 1);
  }

  read(population: Population, set: number): Found {
    const point = this.emptySet.slice();
    for (const member of population.members(set))
      point[this.tableOfVariable[member]] += this.strideOfVariable[member];
    const factors: Sizes[] = [];
    for (const option of point) factors.push(this.options[option].sizes);
    return { point, sizes: product(factors) };
  }

  /** Into a set that is empty. */
  write(point: Point, { rows, words }: Population, set: number): void {
    this.tables.forEach((table, i) => addOption(rows, words * set, table, point[i] - table.offset));
  }

  /** The points are numbered from 0 up to `size`. */
  pointAt(number: number): Point {
    let rest = number;
    return this.emptySet.map((offset, i) => {
      const { length } = this.tables[i].options;
      const option = rest % length;
      rest = (rest - option) / length;
      return offset + option;
    });
  }

  /** Of a class it gives the first members. */
  membersOf(point: Point): number[] {
    return Array.from(point).flatMap((option) => this.options[option].members);
  }
}

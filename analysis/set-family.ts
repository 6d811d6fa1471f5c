import { sortIds } from '../model/trust-graph.js';
import { checkNumber } from '../support/parameters.js';
import { Random } from '../support/random.js';
import { Census } from './kernel/census.js';
import { NodeTable, type Packed, ZERO } from './kernel/node-table.js';
import { contains, selectBy } from './kernel/zdd.js';

/**
 * A family of sets of nodes, such as all minimal blocking sets. It is held as a decision diagram,
 * so nothing here lists the sets, and a billion of them answer as quickly as a thousand.
 *
 * @example
 * const withA = family.containing('a');
 * console.log(withA.count, withA.sample(3));
 * for (const set of withA) if (set.length > 4) break;
 */
export class SetFamily implements Iterable<string[]> {
  readonly #zdd: Packed;
  readonly #ids: readonly string[];
  readonly #levelOf: Map<string, number>;
  // The place of each level's id among the sorted ids.
  readonly #places: number[];
  #cachedCensus?: Census;

  /** @internal */
  constructor(zdd: Packed, ids: readonly string[]) {
    this.#zdd = zdd;
    this.#ids = ids;
    this.#levelOf = new Map(ids.map((id, level) => [id, level]));
    const placeOf = new Map(sortIds(ids).map((id, place) => [id, place]));
    this.#places = ids.map((id) => placeOf.get(id) ?? 0);
  }

  get count(): bigint {
    return this.#census.count;
  }

  /** How many sets there are of each size that occurs, smallest first. */
  histogram(): Map<number, bigint> {
    return this.#census.histogram();
  }

  has(set: Iterable<string>): boolean {
    return contains(
      this.#zdd,
      Array.from(new Set(set), (id) => this.#levelOf.get(id) ?? -1),
    );
  }

  /** The sets that have this member. */
  containing(id: string): SetFamily {
    return this.#select(id, true);
  }

  /** The sets that lack this member. */
  without(id: string): SetFamily {
    return this.#select(id, false);
  }

  *ofSize(size: number): Generator<string[]> {
    if (!this.histogram().has(size)) return;
    for (const levels of this.#census.setsOfSize(size)) yield this.#idsOf(levels);
  }

  /** All sets, lazily, the smallest first. */
  *[Symbol.iterator](): Generator<string[]> {
    for (const size of this.histogram().keys()) yield* this.ofSize(size);
  }

  /** So many independent, uniform draws, which may repeat. An empty family gives none. */
  sample(draws: number, seed = 0): string[][] {
    const length = checkNumber('the number of draws', draws, { integer: true, min: 0 });
    const random = new Random(seed, 'sample');
    return this.count === 0n
      ? []
      : Array.from({ length }, () => this.#idsOf(this.#census.setAt(random.bigintBelow(this.count))));
  }

  get #census(): Census {
    return (this.#cachedCensus ??= new Census(this.#zdd));
  }

  #idsOf(levels: number[]): string[] {
    return levels.sort((a, b) => this.#places[a] - this.#places[b]).map((level) => this.#ids[level]);
  }

  #select(id: string, isMember: boolean): SetFamily {
    const level = this.#levelOf.get(id);
    if (level === undefined && !isMember) return this;
    const table = new NodeTable();
    return new SetFamily(
      table.pack(level === undefined ? ZERO : selectBy(table, this.#zdd, level, isMember)),
      this.#ids,
    );
  }
}

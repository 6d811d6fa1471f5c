import { Cascade } from '../../model/cascade.js';
import { type IndexedFbas, namedBy, NO_SET, range, restrict } from '../../model/indexed-fbas.js';
import type { QuorumPair } from './engine.js';

const FEW_NAMED = 6;

/** The FBAS after deleting the faulty nodes, with the old number of each node that is left. */
export function afterDeleting(
  fbas: IndexedFbas,
  faulty: readonly number[],
  order = range(fbas.ids.length),
): { rest: IndexedFbas; nodes: number[] } {
  const deleted = new Set(faulty);
  const nodes = order.filter((node) => !deleted.has(node));
  return { rest: restrict(fbas, nodes, faulty), nodes };
}

/** Few other nodes that, together with a node, satisfy its quorum set; the fewest if that names none twice. */
export function smallSlice(fbas: IndexedFbas, node: number): number[] | undefined {
  const known = new Map<number, number[] | undefined>([[NO_SET, undefined]]);
  const cheapest = (set: number): number[] | undefined => {
    if (!known.has(set)) {
      const { threshold, validators, inner } = fbas.sets[set];
      const options = [
        ...validators.map((each) => (each === node ? [] : [each])),
        ...inner.map(cheapest),
      ].filter((each) => each !== undefined);
      known.set(
        set,
        options.length < threshold
          ? undefined
          : [
              ...new Set(
                options
                  .sort((a, b) => a.length - b.length)
                  .slice(0, threshold)
                  .flat(),
              ),
            ],
      );
    }
    return known.get(set);
  };
  return cheapest(fbas.setOf[node]);
}

/** The simplest split: the faulty nodes satisfy `node` on its own, and the others still have a quorum. */
export function isolate(fbas: IndexedFbas, node: number, faulty: readonly number[]): QuorumPair | undefined {
  const { rest, nodes } = afterDeleting(fbas, faulty);
  const alone = nodes.indexOf(node);
  if (smallSlice(rest, alone)?.length !== 0) return undefined;
  const others = new Cascade(rest);
  others.fail(alone);
  return others.standing === 0 ? undefined : [[node], others.largestQuorum().map((each) => nodes[each])];
}

/** Some nodes that split on their own: those that isolate another. */
export function splitAlone(fbas: IndexedFbas): Set<number> {
  const found = new Set<number>();
  for (const node of range(fbas.ids.length)) {
    const slice = smallSlice(fbas, node);
    if (slice?.length === 1 && !found.has(slice[0]) && isolate(fbas, node, slice)) found.add(slice[0]);
  }
  return found;
}

/** Some splitting sets of two or three nodes: those that isolate a node with a small quorum set. */
export function smallSplittingSets(fbas: IndexedFbas, mayBeFaulty: readonly boolean[]): number[][] {
  const found: number[][] = [];
  for (const node of range(fbas.ids.length)) {
    const named = namedBy(fbas, fbas.setOf[node]);
    const size = smallSlice(fbas, node)?.length ?? 0;
    if (named.length > FEW_NAMED || size < 2 || size > 3) continue;
    const candidates = named.filter((other) => other !== node && mayBeFaulty[other]);
    for (const set of subsetsOf(candidates, size)) {
      const isNew = !found.some((known) => known.every((each) => set.includes(each)));
      if (isNew && isolate(fbas, node, set)) found.push(set);
    }
  }
  return found;
}

function subsetsOf(items: readonly number[], size: number): number[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, i) => subsetsOf(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
}

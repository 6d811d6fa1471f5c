// Which nodes are drawn, and where.
import { type Layout, layOut, type Point } from '../layout.js';
import type { Scene } from './scene.js';

export interface Chart {
  /** The nodes of the core, the most trusted first. */
  ids: string[];
  layout: Layout;
  /** How many nodes of the core are not drawn. */
  omitted: number;
}

const MOST_DRAWN = 500;
const MOST_OUTER = 40;
const SPACING = { onRing: 1.7, inLayers: 2.6 };
/** The radius of a node of the periphery, and the least of a faulty one. */
export const OUTER_RADIUS = 0.6;

/** The ring that sums up the periphery lies between these radii. */
export const ringOf = ({ radius }: Layout): [number, number] => [radius * 1.05 + 0.3, radius * 1.15 + 0.5];

const middleOfRing = (layout: Layout): number => (ringOf(layout)[0] + ringOf(layout)[1]) / 2;

/** The radius that holds the ring and the nodes on it. */
export const extentOf = (layout: Layout): number =>
  Math.max(ringOf(layout)[1], middleOfRing(layout) + 1.2 * OUTER_RADIUS);

/** Edits move nothing unless they bring new nodes into the core, so that the eye can compare. */
export function chartOf(given: Scene, edited: Scene): Chart {
  const clusterOf = new Map(given.clusterOf);
  edited.clusters.forEach(({ nodes }, cluster) => {
    const ids = nodes.map((node) => edited.indexed.ids[node]);
    const former = ids.map((id) => given.clusterOf.get(id)).find((each) => each !== undefined);
    for (const id of ids)
      if (!clusterOf.has(id)) clusterOf.set(id, former ?? given.clusters.length + cluster);
  });
  const { starts } = given.cascade.dependents;
  const timesListed = (id: string): number => {
    const node = given.numberOf(id);
    return node === undefined ? 0 : starts[node + 1] - starts[node];
  };
  const ids = [...clusterOf.keys()].sort((a, b) => timesListed(b) - timesListed(a)).slice(0, MOST_DRAWN);
  const vertexOf = new Map(ids.map((id, vertex) => [id, vertex]));
  const layout = layOut(
    ids.map((id) => ({
      trusts: given.trustedBy(id).flatMap((other) => vertexOf.get(other) ?? []),
      cluster: clusterOf.get(id),
      group: given.organizationOf.get(id),
    })),
  );
  return { ids, layout, omitted: clusterOf.size - ids.length };
}

/** The node, and then in layers those that it depends on, as far as they are not drawn anyway. */
function dependenciesOf(scene: Scene, id: string, drawn: ReadonlySet<string>): string[][] {
  const seen = new Set([id]);
  const layers: string[][] = [];
  let layer = [id];
  while (layer.length > 0) {
    layers.push(layer);
    const next: string[] = [];
    for (const other of layer.flatMap((each) => scene.trustedBy(each))) {
      if (seen.has(other) || drawn.has(other) || seen.size >= MOST_OUTER) continue;
      seen.add(other);
      next.push(other);
    }
    layer = next;
  }
  return layers;
}

const polar = (radius: number, angle: number): Point => ({
  x: radius * Math.cos(angle),
  y: radius * Math.sin(angle),
});

/**
 * The core, and to its right the selected node with those that it depends on. They stand in layers from the ring
 * outwards. For a node of the core they all stand on the ring, so that selecting it changes no scale.
 */
export function placesOf({ ids, layout }: Chart, scene: Scene, selected?: string): Map<string, Point> {
  const places = new Map(ids.map((id, vertex) => [id, layout.places[vertex]]));
  if (selected === undefined) return places;
  const found = dependenciesOf(scene, selected, new Set(ids));
  const layers = places.has(selected) ? [found.slice(1).flat()] : found.reverse();
  layers.forEach((layer, depth) => {
    const radius = middleOfRing(layout) + SPACING.inLayers * depth;
    const step = Math.min(SPACING.inLayers / radius, Math.PI / layer.length);
    // Off the straight line, an arrow that skips a layer does not run through it.
    const middle = depth % 2 ? 0.12 : -0.12;
    layer.forEach((id, i) => places.set(id, polar(radius, middle + step * (i - (layer.length - 1) / 2))));
  });
  return places;
}

/** Places on the left half of the ring, for as many of the nodes as fit. A node keeps the place that it had `before`. */
export function placesOnRing(
  layout: Layout,
  nodes: readonly string[],
  before: ReadonlyMap<string, Point>,
): Map<string, Point> {
  const radius = middleOfRing(layout);
  const step = SPACING.onRing / radius;
  const slots = Array.from({ length: Math.min(MOST_OUTER, Math.floor(Math.PI / step)) }, (_, slot) =>
    polar(radius, Math.PI + step * Math.ceil(slot / 2) * (slot % 2 ? 1 : -1)),
  );
  const shown = [...new Set(nodes)].slice(0, slots.length);
  const formerSlots = shown.map((id) =>
    slots.findIndex(({ x, y }) => x === before.get(id)?.x && y === before.get(id)?.y),
  );
  const free = slots.filter((_, slot) => !formerSlots.includes(slot));
  return new Map(
    shown.map((id, i) => [id, formerSlots[i] < 0 ? (free.shift() as Point) : slots[formerSlots[i]]]),
  );
}

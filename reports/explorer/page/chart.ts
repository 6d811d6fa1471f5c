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
const MOST_GUESTS = 40;
const GUEST_SPACING = 2.6;

/** The ring that sums up the periphery lies between these radii. */
export const ringOf = ({ radius }: Layout): [number, number] => [radius * 1.05 + 0.3, radius * 1.15 + 0.5];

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
      if (seen.has(other) || drawn.has(other) || seen.size >= MOST_GUESTS) continue;
      seen.add(other);
      next.push(other);
    }
    layer = next;
  }
  return layers;
}

/** Guests stand outside the ring: the selected node with those it depends on to the right, and the `others` to the left. */
export function placesOf(
  { ids, layout }: Chart,
  scene: Scene,
  selected: string | undefined,
  others: readonly string[],
): Map<string, Point> {
  const places = new Map(ids.map((id, vertex) => [id, layout.places[vertex]]));
  const nearest = ringOf(layout)[1] + GUEST_SPACING;
  const placeOnArc = (guests: readonly string[], radius: number, middle: number): void => {
    const step = Math.min(GUEST_SPACING / radius, Math.PI / guests.length);
    guests.forEach((id, i) => {
      const angle = middle + step * (i - (guests.length - 1) / 2);
      places.set(id, { x: radius * Math.cos(angle), y: radius * Math.sin(angle) });
    });
  };
  if (selected !== undefined) {
    const layers = dependenciesOf(scene, selected, new Set(ids)).slice(places.has(selected) ? 1 : 0);
    // Off the straight line, an arrow that skips a layer does not run through it.
    layers
      .reverse()
      .forEach((layer, i) => placeOnArc(layer, nearest + GUEST_SPACING * i, i % 2 ? 0.12 : -0.12));
  }
  placeOnArc([...new Set(others)].filter((id) => !places.has(id)).slice(0, MOST_GUESTS), nearest, Math.PI);
  return places;
}

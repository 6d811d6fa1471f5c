// Places a trust graph so that its tiers show: each cluster is a disc with its most trusted nodes in the middle.
import {
  forceCollide,
  forceLink,
  forceManyBody,
  forceRadial,
  forceSimulation,
  type SimulationNodeDatum,
} from 'd3-force';
import { packEnclose, packSiblings } from 'd3-hierarchy';

export interface Vertex {
  /** Positions in the list of vertices. */
  trusts: readonly number[];
  cluster?: number;
  /** Vertices of one group and cluster stay together. */
  group?: string;
}

export interface Point {
  x: number;
  y: number;
}

export interface Disc extends Point {
  r: number;
}

export interface Region extends Disc {
  members: number[];
}

/** Centred on the origin, in units such that a circle of radius 1 around each vertex meets no other. */
export interface Layout {
  places: Point[];
  groups: Region[];
  clusters: Region[];
  radius: number;
}

/** A group, or a vertex without one, which moves as a whole. */
type Body = Region & SimulationNodeDatum & { standing: number; orbit: number };

const GAP = 0.35;
// How much wider a cluster is than if its bodies touched.
const SPREAD = 1.25;
const TICKS = 240;
const MOST_ON_A_RING = 30;
const MOST_LINKS = 3000;
// In a graph this small a reader follows single lines, so none should run through a third node.
const MOST_KEPT_CLEAR = 12;
const CLEARANCE = 1.3;

/** The radius of a ring on which so many discs of radius `r` touch. */
const ringRadius = (count: number, r: number): number => (count < 2 ? 0 : r / Math.sin(Math.PI / count));

function onRing(index: number, count: number, radius: number): Point {
  const angle = 2 * Math.PI * (index / count - 0.25);
  return { x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
}

function partition(members: readonly number[], keyOf: (member: number) => unknown): number[][] {
  const parts = new Map<unknown, number[]>();
  for (const member of members) {
    const part = parts.get(keyOf(member)) ?? [];
    part.push(member);
    parts.set(keyOf(member), part);
  }
  return [...parts.values()];
}

/** Each pair of bodies of which one trusts the other, with the number of directions. */
function linksAmong(
  bodies: Body[],
  vertices: readonly Vertex[],
): { source: Body; target: Body; ways: number }[] {
  const bodyOf = new Map(bodies.flatMap(({ members }, body) => members.map((member) => [member, body])));
  const ways = new Map<number, number>();
  bodies.forEach(({ members }, from) => {
    const trusted = members.flatMap((member) =>
      vertices[member].trusts.flatMap((to) => bodyOf.get(to) ?? []),
    );
    for (const to of new Set(trusted)) {
      const pair = Math.min(from, to) * bodies.length + Math.max(from, to);
      if (to !== from) ways.set(pair, (ways.get(pair) ?? 0) + 1);
    }
  });
  return Array.from(ways, ([pair, count]) => ({
    source: bodies[Math.floor(pair / bodies.length)],
    target: bodies[pair % bodies.length],
    ways: count,
  }));
}

/** Bodies that are trusted equally share an orbit, which leaves room within for all that are trusted more. */
function assignOrbits(bodies: Body[]): void {
  let inside = 0;
  for (const tier of partition([...bodies.keys()], (body) => bodies[body].standing)) {
    const area = tier.reduce((sum, body) => sum + (bodies[body].r + GAP) ** 2, 0);
    const isCentre = inside === 0 && tier.length === 1;
    for (const body of tier) bodies[body].orbit = isCentre ? 0 : SPREAD * Math.sqrt(inside + area / 2);
    inside += area;
  }
}

/** The way from the nearest point of a line to a point beside it. Nothing, if the point lies beyond the line's ends. */
export function offsetFrom(from: Point, to: Point, point: Point): Point | undefined {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = ((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy);
  if (!(along > 0 && along < 1)) return undefined;
  return { x: point.x - from.x - along * dx, y: point.y - from.y - along * dy };
}

function pushOffLines(bodies: readonly Body[], links: readonly { source: Body; target: Body }[]): void {
  for (const { source, target } of links) {
    for (const body of bodies) {
      const offset = body === source || body === target ? undefined : offsetFrom(source, target, body);
      const distance = offset ? Math.hypot(offset.x, offset.y) : 0;
      if (!offset || distance === 0 || distance >= CLEARANCE) continue;
      const push = (0.3 * (CLEARANCE - distance)) / distance;
      move([body], push * offset.x, push * offset.y);
      move([source, target], (-push * offset.x) / 2, (-push * offset.y) / 2);
    }
  }
}

function arrange(bodies: Body[], vertices: readonly Vertex[]): void {
  const links = linksAmong(bodies, vertices);
  const count = bodies.length;
  const mutual = links.filter(({ ways }) => ways === 2);
  // Where all trust all, no place may look better than another.
  if (mutual.length === (count * (count - 1)) / 2 && count <= MOST_ON_A_RING) {
    const radius = ringRadius(count, Math.max(...bodies.map(({ r }) => r)) + GAP);
    bodies.forEach((body, i) => Object.assign(body, onRing(i, count, radius)));
    return;
  }
  bodies.sort((a, b) => b.standing - a.standing);
  assignOrbits(bodies);
  const goldenTurn = (3 - Math.sqrt(5)) / 2;
  bodies.forEach((body, i) => Object.assign(body, onRing(i * goldenTurn, 1, body.orbit)));
  const stride = Math.ceil(links.length / MOST_LINKS);
  const pulling = links.filter((_, i) => i % stride === 0);
  const pull = Math.min(0.15, (0.12 * count) / pulling.length);
  const attraction = forceLink<Body, (typeof links)[number]>(pulling)
    .distance(({ source, target }) => source.r + target.r + 2 * GAP)
    .strength(({ ways }) => pull * ways);
  forceSimulation(bodies)
    .stop()
    .force('links', attraction)
    .force('charge', forceManyBody().strength(-0.4))
    .force('tiers', forceRadial<Body>(({ orbit }) => orbit).strength(0.7))
    .force('room', forceCollide<Body>(({ r }) => r + GAP).iterations(3))
    .force('lines', count > MOST_KEPT_CLEAR ? null : () => pushOffLines(bodies, links))
    .tick(TICKS);
}

function move(discs: readonly Point[], dx: number, dy: number): void {
  for (const disc of discs) {
    disc.x += dx;
    disc.y += dy;
  }
}

/** The same graph gives the same places. */
export function layOut(vertices: readonly Vertex[]): Layout {
  if (vertices.length === 0) return { places: [], groups: [], clusters: [], radius: 1 };
  const timesTrusted = vertices.map(() => 0);
  vertices.forEach(({ trusts, cluster }, from) => {
    for (const to of trusts) if (to !== from && vertices[to].cluster === cluster) timesTrusted[to]++;
  });
  const bodyOf = (members: number[]): Body => ({
    members,
    x: 0,
    y: 0,
    r: members.length === 1 ? 1 : ringRadius(members.length, 1.1) + 1.3,
    standing: Math.max(...members.map((member) => timesTrusted[member])),
    orbit: 0,
  });
  const clusters = partition([...vertices.keys()], (vertex) => vertices[vertex].cluster).map((members) => {
    const bodies = partition(members, (member) => vertices[member].group ?? member).map(bodyOf);
    arrange(bodies, vertices);
    const { x, y, r } = packEnclose(bodies);
    move(bodies, -x, -y);
    return { members, bodies, x: 0, y: 0, r: r + 2 * GAP };
  });
  const whole = packEnclose(packSiblings(clusters.sort((a, b) => b.r - a.r)));
  move(clusters, -whole.x, -whole.y);
  const places = vertices.map(() => ({ x: 0, y: 0 }));
  for (const { bodies, x, y } of clusters) {
    move(bodies, x, y);
    for (const { members, ...body } of bodies) {
      members.forEach((member, i) => {
        places[member] = onRing(i, members.length, ringRadius(members.length, 1.1));
        move([places[member]], body.x, body.y);
      });
    }
  }
  return {
    places,
    groups: clusters.flatMap(({ bodies }) => bodies.filter(({ members }) => members.length > 1)),
    clusters: clusters.map(({ members, x, y, r }) => ({ members, x, y, r: r - GAP / 2 })),
    radius: whole.r,
  };
}

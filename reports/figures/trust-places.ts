// Where the nodes of a small trust graph are drawn.
import { createRequire } from 'node:module';
import { builtFile } from '../../support/installation.js';
import { Random } from '../../support/random.js';
import type * as Layouts from '../explorer/layout.js';

type Point = Layouts.Point;
type Line = [from: number, to: number];

const TRIES = 16;
// As a share of the drawing's radius, this is a little more than a node's.
const LEAST_CLEARANCE = 0.2;
// A circle is the tidier picture, so it yields only to one with at most this share of its crossings.
const WORTHWHILE = 2 / 3;

/** Its force simulation takes long to load, and few commands draw. */
const loadLayouts = (): typeof Layouts =>
  createRequire(import.meta.url)(builtFile('reports/explorer/layout.js')) as typeof Layouts;

function crossingsOf(lines: readonly Line[], places: readonly Point[]): number {
  const sideOf = ([from, to]: Line, node: number): number => {
    const [a, b, c] = [places[from], places[to], places[node]];
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  };
  const parts = (line: Line, [from, to]: Line): boolean => sideOf(line, from) * sideOf(line, to) < 0;
  return lines.flatMap((line, i) =>
    lines.slice(0, i).filter((other) => parts(line, other) && parts(other, line)),
  ).length;
}

function runsThroughNode(
  [from, to]: Line,
  places: readonly Point[],
  { offsetFrom }: typeof Layouts,
): boolean {
  return places.some((place, node) => {
    const offset = node === from || node === to ? undefined : offsetFrom(places[from], places[to], place);
    return offset !== undefined && Math.hypot(offset.x, offset.y) < LEAST_CLEARANCE;
  });
}

/** Within a circle of radius 1: the explorer's layout from the best of a few starts, or else that circle itself. */
export function placesOf(trusts: readonly number[][]): Point[] {
  const nodes = [...trusts.keys()];
  const angles = nodes.map((node) => 2 * Math.PI * (node / nodes.length - 0.25));
  const circle = angles.map((angle) => ({ x: Math.cos(angle), y: Math.sin(angle) }));
  const lines = nodes.flatMap((from) =>
    nodes
      .filter((to) => from < to && (trusts[from].includes(to) || trusts[to].includes(from)))
      .map((to): Line => [from, to]),
  );
  const isComplete = 2 * lines.length === nodes.length * (nodes.length - 1);
  if (isComplete || lines.length === 0) return circle;
  const layouts = loadLayouts();
  const random = new Random(0, 'trust graph');
  let best = circle;
  let mostCrossings = WORTHWHILE * crossingsOf(lines, circle);
  for (let tries = 0; tries < TRIES && mostCrossings >= 0; tries++) {
    const order = random.shuffled(nodes);
    const vertices = order.map((node) => ({ trusts: trusts[node].map((other) => order.indexOf(other)) }));
    const laidOut = layouts.layOut(vertices).places;
    const radius = Math.max(...laidOut.map(({ x, y }) => Math.hypot(x, y)));
    const places = nodes
      .map((node) => laidOut[order.indexOf(node)])
      .map(({ x, y }) => ({ x: x / radius, y: y / radius }));
    const crossings = crossingsOf(lines, places);
    if (crossings > mostCrossings || lines.some((line) => runsThroughNode(line, places, layouts))) continue;
    best = places;
    mostCrossings = crossings - 1;
  }
  return best;
}

export interface Point {
  x: number;
  y: number;
}

const SWEEPS = 200;
const STARTS = 6;
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** The number of links between any two nodes. Parts that are not linked count as a little further than all else. */
function distancesOf(nodeCount: number, links: readonly (readonly number[])[]): number[][] {
  const nodes = Array.from({ length: nodeCount }, (_, node) => node);
  const distances = nodes.map((a) => nodes.map((b) => (a === b ? 0 : Infinity)));
  for (const [a, b] of links) {
    distances[a][b] = 1;
    distances[b][a] = 1;
  }
  for (const via of nodes) {
    for (const row of distances)
      for (const to of nodes) row[to] = Math.min(row[to], row[via] + distances[via][to]);
  }
  const apart = 1 + Math.max(...distances.flat().filter(Number.isFinite));
  return distances.map((row) => row.map((distance) => Math.min(distance, apart)));
}

/** Moves each node to where the others would have it, and returns the stress that it met. */
function sweep(points: Point[], distances: readonly number[][]): number {
  let stress = 0;
  for (const [node, point] of points.entries()) {
    const sum = { x: 0, y: 0, weight: 0 };
    for (const [other, { x, y }] of points.entries()) {
      if (other === node) continue;
      const wanted = distances[node][other];
      const actual = Math.hypot(point.x - x, point.y - y) || 1;
      const weight = wanted ** -2;
      sum.x += weight * (x + (wanted * (point.x - x)) / actual);
      sum.y += weight * (y + (wanted * (point.y - y)) / actual);
      sum.weight += weight;
      stress += weight * (actual - wanted) ** 2;
    }
    points[node] = { x: sum.x / sum.weight, y: sum.y / sum.weight };
  }
  return stress;
}

/** Turns a drawing so that its long side lies flat, and moves its corner to the origin. */
function laidFlat(points: readonly Point[]): Point[] {
  const mean = (of: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const center = { x: mean(({ x }) => x), y: mean(({ y }) => y) };
  const skew = mean(({ x, y }) => 2 * (x - center.x) * (y - center.y));
  const stretch = mean(({ x, y }) => (x - center.x) ** 2 - (y - center.y) ** 2);
  const angle = Math.atan2(skew, stretch) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turned = points.map(({ x, y }) => ({ x: x * cos + y * sin, y: y * cos - x * sin }));
  const left = Math.min(...turned.map(({ x }) => x));
  const top = Math.min(...turned.map(({ y }) => y));
  return turned.map(({ x, y }) => ({ x: x - left, y: y - top }));
}

/** Places the nodes of a small graph so that links are about 1 long, by stress majorization from fixed starts. */
export function stressLayout(nodeCount: number, links: readonly (readonly number[])[]): Point[] {
  const distances = distancesOf(nodeCount, links);
  let best = { points: [] as Point[], stress: Infinity };
  for (let start = 1; start <= STARTS; start++) {
    const points = distances.map((_, node) => ({
      x: Math.sqrt(node + 1) * Math.cos(start * node * GOLDEN_ANGLE),
      y: Math.sqrt(node + 1) * Math.sin(start * node * GOLDEN_ANGLE),
    }));
    let stress = Infinity;
    for (let i = 0; i < SWEEPS; i++) stress = sweep(points, distances);
    if (stress < best.stress) best = { points, stress };
  }
  return laidFlat(best.points);
}

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placesOf } from '../figures/trust-places.js';
import { layOut } from './layout.js';

const distance = (a, b = { x: 0, y: 0 }) => Math.hypot(a.x - b.x, a.y - b.y);
const upTo = (length) => Array.from({ length }, (_, i) => i);

test('no two nodes overlap, and each lies within its cluster', () => {
  const graphs = fc.integer({ min: 1, max: 20 }).chain((count) => {
    const vertex = fc.record({
      trusts: fc.subarray(upTo(count)),
      cluster: fc.nat(2),
      group: fc.constantFrom(undefined, undefined, 'a', 'b'),
    });
    return fc.array(vertex, { minLength: count, maxLength: count });
  });
  const property = fc.property(graphs, (vertices) => {
    const { places, clusters, radius } = layOut(vertices);
    const gaps = places.flatMap((place, i) => places.slice(0, i).map((other) => distance(place, other)));
    expect(Math.min(...gaps)).toBeGreaterThanOrEqual(2);
    for (const cluster of clusters) {
      expect(distance(cluster) + cluster.r).toBeLessThan(radius);
      for (const member of cluster.members)
        expect(distance(places[member], cluster) + 1).toBeLessThan(cluster.r);
    }
  });
  fc.assert(property, { seed: 16, numRuns: 40 });
});

test('a tier that all trust stands within those that trust it', () => {
  const { places } = layOut(upTo(20).map((node) => ({ trusts: [0, 1, 2, 3, (node + 1) % 20] })));
  const distances = places.map((place) => distance(place));
  expect(Math.max(...distances.slice(0, 4))).toBeLessThan(Math.min(...distances.slice(4)));
});

test("a report's trust graph has the hub of a star in the middle, and equals on a circle", () => {
  const fromMiddle = (trustsOf) => placesOf(upTo(6).map(trustsOf)).map((place) => distance(place));
  const [hub, ...leaves] = fromMiddle((node) => (node === 0 ? [1, 2, 3, 4, 5] : [0]));
  expect(3 * hub).toBeLessThan(Math.min(...leaves));
  for (const each of fromMiddle(() => upTo(6))) expect(each).toBeCloseTo(1);
});

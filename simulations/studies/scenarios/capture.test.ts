import { DirectedGraph } from 'graphology';
import { expect, test } from 'vitest';
import { scenario, simulate } from '../../../index.js';
import { satisfies } from '../../../model/quorum-set.js';
import { Random } from '../../../support/random.js';

function graphOf(ids, edges) {
  const graph = new DirectedGraph();
  for (const id of ids) graph.addNode(id);
  for (const [from, to] of edges) graph.mergeEdge(from, to);
  return graph;
}

/** The members of all quorums among these nodes, by trying every set. One-node quorums are left out. */
function inQuorums({ nodes }, ids) {
  const usable = nodes.filter(
    ({ id, quorumSet }) => ids.includes(id) && !satisfies(new Set([id]), quorumSet),
  );
  const found = new Set();
  for (let bits = 1; bits < 2 ** usable.length; bits++) {
    const members = usable.filter((_, i) => bits & (1 << i));
    const set = new Set(members.map(({ id }) => id));
    if (members.every(({ quorumSet }) => satisfies(set, quorumSet))) for (const id of set) found.add(id);
  }
  return found;
}

test.each(['all-neighbors', 'higher-tier-neighbors'])(
  'hostages under %s agree with a search',
  async (policy) => {
    const ids = ['0', '1', '2', '3', '4', '5', '6'];
    const sybils = ['x', 'y', 'z'];
    const ranking = 'in-degree';
    const seen = new Set();
    for (let seed = 0; seed < 12; seed++) {
      const random = new Random(seed, 'edges');
      const edges = ids.flatMap((a) => ids.filter((b) => a !== b && random.next() < 0.5).map((b) => [a, b]));
      const graph = graphOf(ids, edges);
      const before = await simulate(policy, { graph, ranking });
      const { points } = await scenario('capture', { policy, graph, ranking, byzantine: ids });
      expect(points).toHaveLength(ids.length);
      for (const { attacker, hostages, independent } of points) {
        const attack = sybils.flatMap((id, i) => [
          [attacker, id],
          [id, attacker],
          [id, sybils[(i + 1) % sybils.length]],
        ]);
        const attacked = graphOf(
          [...ids, ...sybils],
          [...edges.filter(([from]) => from !== attacker), ...attack],
        );
        const honest = ids.filter((id) => id !== attacker);
        const wasFree = inQuorums(before, honest);
        const isFree = inQuorums(await simulate(policy, { graph: attacked, ranking }), honest);
        expect([independent, hostages]).toEqual([
          wasFree.size,
          [...wasFree].filter((id) => !isFree.has(id)).length,
        ]);
        seen.add(hostages > 0);
      }
    }
    // Without ranks, no honest node notices the attack.
    expect(seen.has(true)).toBe(policy !== 'all-neighbors');
  },
);

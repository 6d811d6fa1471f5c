import fc from 'fast-check';
import { Random } from '../support/random.js';

const RUNS = Number(process.env.FBAS_LAB_RUNS ?? 1);

/** Seeded, so a run is repeatable. FBAS_LAB_RUNS multiplies the number of cases. */
export const check = (property, runs) => fc.assert(property, { seed: 2022, numRuns: runs * RUNS });

export const node = (id, threshold, validators, innerQuorumSets) => ({
  id,
  quorumSet: { threshold, validators: [...validators], innerQuorumSets },
});

const idsUpTo = (size) => Array.from({ length: size }, (_, i) => `n${i}`);

// Most thresholds are high, or nearly every system would lack intersection and say nothing about splitting.
function threshold(entries, random) {
  const odd = random.next();
  if (odd < 0.02) return 0;
  if (odd < 0.04) return entries + 1;
  if (odd < 0.2) return 1 + random.below(entries);
  return Math.min(entries, Math.floor(entries / 2) + 1 + random.below(Math.ceil(entries / 3)));
}

function quorumSet(ids, depth, density, random) {
  const validators = [
    ...ids.filter(() => random.next() < density),
    ...(random.next() < 0.05 ? ['undescribed'] : []),
  ];
  const innerQuorumSets = Array.from({ length: depth > 0 ? random.below(3) : 0 }, () =>
    quorumSet(ids, depth - 1, 0.4, random),
  );
  return {
    threshold: threshold(validators.length + innerQuorumSets.length, random),
    validators,
    innerQuorumSets,
  };
}

/** Systems with nested and shared sets, dead nodes, and thresholds from 0 to impossible. */
export const systems = (maxSize = 7, maxDepth = 2) =>
  fc.record({ size: fc.integer({ min: 1, max: maxSize }), seed: fc.nat() }).map(({ size, seed }) => {
    const random = new Random(seed, 'system');
    const ids = idsUpTo(Math.max(size, random.below(maxSize + 1)));
    const [depth, density] = [random.below(maxDepth + 1), 0.45 + 0.5 * random.next()];
    const common = quorumSet(ids, depth, 0.9, random);
    const choose = (draw) =>
      draw < 0.04 ? undefined : draw < 0.3 ? common : quorumSet(ids, depth, density, random);
    return { nodes: ids.map((id) => ({ id, quorumSet: choose(random.next()) })) };
  });

/** Systems whose nodes all have one quorum set, which names each of them once. */
export const symmetricSystems = fc.nat().map((seed) => {
  const random = new Random(seed, 'symmetric');
  const ids = idsUpTo(1 + random.below(8));
  const grow = (members, depth) => {
    const parts = [[], [], [], []];
    for (const id of members) parts[depth === 0 ? 0 : random.below(4)].push(id);
    const [validators, ...inner] = parts;
    const innerQuorumSets = inner
      .filter((part) => part.length > 0)
      .map((part) => grow(part, random.below(depth)));
    return {
      threshold: threshold(validators.length + innerQuorumSets.length, random),
      validators,
      innerQuorumSets,
    };
  };
  const shared = grow(ids, random.below(4));
  return { nodes: ids.map((id) => ({ id, quorumSet: shared })) };
});

/** Every node trusts its own random share of the others, which no diagram survives beyond some dozens. */
export function tangled(size, share = 0.5) {
  const random = new Random(1, 'tangled');
  const ids = idsUpTo(size);
  const pick = (id) => ids.filter((other) => other === id || random.next() < share);
  return {
    nodes: ids
      .map((id) => [id, pick(id)])
      .map(([id, validators]) => node(id, Math.ceil((2 * validators.length + 1) / 3), validators)),
  };
}

/** Nodes of a small system become organizations, or several like nodes, of which some then break ranks. */
export const withModules = fc.tuple(systems(4), fc.nat()).map(([{ nodes }, seed]) => {
  const random = new Random(seed, 'modules');
  const setOf = (threshold, validators, innerQuorumSets = []) => ({ threshold, validators, innerQuorumSets });
  const members = new Map(
    nodes.map(({ id }) => [id, idsUpTo(1 + random.below(3)).map((member) => id + member)]),
  );
  const inner = new Map(
    [...members]
      .filter(() => random.next() < 0.7)
      .map(([id, ids]) => [id, setOf(1 + random.below(ids.length), ids)]),
  );
  const grow = ({ threshold, validators, innerQuorumSets }) =>
    setOf(
      threshold,
      validators.flatMap((id) => (inner.has(id) ? [] : (members.get(id) ?? []))),
      [...validators.flatMap((id) => inner.get(id) ?? []), ...innerQuorumSets.map(grow)],
    );
  const own = (quorumSet) => (random.next() < 0.1 ? random.pick(nodes).quorumSet : quorumSet);
  const grown = nodes.flatMap(({ id, quorumSet }) =>
    members.get(id).map((member) => [member, own(quorumSet)]),
  );
  return { nodes: grown.map(([id, quorumSet]) => ({ id, quorumSet: quorumSet && grow(quorumSet) })) };
});

// The paper's definitions, evaluated over all subsets. It shares no code with the product. A set is a bit mask.
const isSubset = (a, b) => (a & b) === a;
const minimal = (sets) => sets.filter((set) => !sets.some((other) => other !== set && isSubset(other, set)));

export const canonical = (sets) => [...sets].map((set) => [...set].sort().join()).sort();

const namedIn = (quorumSet) =>
  quorumSet ? [...quorumSet.validators, ...(quorumSet.innerQuorumSets ?? []).flatMap(namedIn)] : [];

/** The network with a node, without a quorum set, for each validator that is only named. */
export function withUndescribed({ nodes }) {
  const named = new Set(nodes.flatMap(({ quorumSet }) => namedIn(quorumSet)));
  for (const { id } of nodes) named.delete(id);
  return { nodes: [...nodes, ...Array.from(named, (id) => ({ id }))] };
}

/** Validators that are not among the nodes are dead, and do not lie. */
export function bruteForce({ nodes }, scope = 'core') {
  const bit = new Map(nodes.map(({ id }, i) => [id, 1 << i]));
  const all = Array.from({ length: 1 << nodes.length }, (_, set) => set);
  const idsOf = (set) => nodes.filter(({ id }) => set & bit.get(id)).map(({ id }) => id);
  const satisfies = (set, { threshold, validators, innerQuorumSets = [] }) =>
    validators.filter((id) => set & bit.get(id)).length +
      innerQuorumSets.filter((inner) => satisfies(set, inner)).length >=
    threshold;
  const content = all.map((set) =>
    nodes.reduce(
      (mask, { quorumSet }, i) => (quorumSet && satisfies(set, quorumSet) ? mask | (1 << i) : mask),
      0,
    ),
  );
  const quorumsAfter = (deleted, within) =>
    all.filter((set) => set && !(set & deleted) && isSubset(set, within & content[set | deleted]));
  const lacksIntersection = (quorums) => quorums.some((a) => quorums.some((b) => !(a & b)));

  const everyone = all.length - 1;
  const quorums = quorumsAfter(0, everyone);
  const alive = quorums.reduce((a, b) => a | b, 0);
  const named = ({ validators, innerQuorumSets = [] }) =>
    [...validators.map((id) => bit.get(id) ?? 0), ...innerQuorumSets.map(named)].reduce((a, b) => a | b, 0);
  const reach = nodes.map(({ quorumSet }, i) =>
    alive & (1 << i) ? (1 << i) | (named(quorumSet) & alive) : 0,
  );
  for (const k of nodes.keys()) for (const i of nodes.keys()) if (reach[i] & (1 << k)) reach[i] |= reach[k];
  const components = nodes.map((_, i) =>
    reach.reduce((mask, from, j) => (from & (1 << i) && reach[i] & (1 << j) ? mask | (1 << j) : mask), 0),
  );
  const clusters = [...new Set(components)].filter((component) =>
    quorums.some((quorum) => isSubset(quorum, component)),
  );
  const within = scope === 'all' ? everyone : clusters.reduce((a, b) => a | b, 0);
  const blocking = all.filter((set) => quorums.every((quorum) => quorum & set));

  const sizeOf = (set) => idsOf(set).length;
  const chanceOf = (set, p) => p ** sizeOf(set) * (1 - p) ** (nodes.length - sizeOf(set));
  const union = (sets) => sets.reduce((a, b) => a | b, 0);
  const maskOf = (ids) => union(ids.map((id) => bit.get(id)));

  return {
    quorums: () => quorums.map(idsOf),
    viewpoint(id) {
      const own = bit.get(id);
      let seen = own;
      for (let step = 0; step < nodes.length; step++)
        for (const [i, { quorumSet }] of nodes.entries())
          if (quorumSet && seen & (1 << i)) seen |= named(quorumSet);
      const mine = quorumsAfter(0, seen).filter((quorum) => quorum & own);
      const blocks = (set) => mine.every((quorum) => quorum & set & ~own);
      const splits = (set) => {
        const left = quorumsAfter(set, seen);
        return left.some((a) => a & own && left.some((b) => !(a & b)));
      };
      const others = all.filter((set) => isSubset(set, seen & ~own));
      return {
        minimalQuorums: minimal(mine).map(idsOf),
        minimalBlockingSets: minimal(others.filter(blocks)).map(idsOf),
        minimalSplittingSets: minimal(others.filter(splits)).map(idsOf),
        haltProbability: (p) => all.filter(blocks).reduce((sum, set) => sum + chanceOf(set, p), 0),
      };
    },
    intactNodes(faulty) {
      if (lacksIntersection(quorums)) return undefined;
      const honest = quorums.filter((quorum) => !(quorum & maskOf(faulty)));
      return idsOf(
        union(honest.filter((quorum) => !lacksIntersection(quorumsAfter(everyone & ~quorum, everyone)))),
      );
    },
    liveShare: (p, nodeCount) =>
      all.reduce(
        (sum, failed) =>
          sum + chanceOf(failed, p) * sizeOf(union(quorums.filter((quorum) => !(quorum & failed)))),
        0,
      ) / nodeCount,
    intersection: quorums.length === 0 ? 'no-quorum' : lacksIntersection(quorums) ? 'broken' : 'holds',
    clusters: clusters.map((cluster) => ({
      size: idsOf(cluster).length,
      largestQuorum: idsOf(quorums.filter((quorum) => isSubset(quorum, cluster)).reduce((a, b) => a | b))
        .length,
    })),
    core: idsOf(clusters.reduce((a, b) => a | b, 0)),
    topTier: idsOf(minimal(quorums).reduce((a, b) => a | b, 0)),
    minimalQuorums: minimal(quorums).map(idsOf),
    minimalBlockingSets: minimal(blocking).map(idsOf),
    minimalSplittingSets: minimal(
      all.filter((set) => isSubset(set, within) && lacksIntersection(quorumsAfter(set, within))),
    ).map(idsOf),
    haltProbability: (p) =>
      blocking.reduce(
        (sum, set) => sum + p ** idsOf(set).length * (1 - p) ** (nodes.length - idsOf(set).length),
        0,
      ),
  };
}

export function criticalGroups({ nodes }) {
  const innermost = ({ innerQuorumSets = [] }) =>
    innerQuorumSets.flatMap((inner) =>
      inner.innerQuorumSets?.length ? innermost(inner) : [inner.validators],
    );
  const candidates = nodes.flatMap(({ quorumSet }) =>
    quorumSet ? [...namedIn(quorumSet).map((id) => [id]), ...innermost(quorumSet)] : [],
  );
  const distinct = new Map(candidates.map((group) => [canonical([group])[0], group]));
  return [...distinct.values()].filter((group) => {
    const namers = nodes.filter(
      ({ id, quorumSet }) => !group.includes(id) && namedIn(quorumSet).some((other) => group.includes(other)),
    );
    const innerQuorumSets = [
      { threshold: group.length, validators: group },
      { threshold: 1, validators: namers.map(({ id }) => id) },
    ];
    const quorumSet = { threshold: 2, validators: [], innerQuorumSets };
    const changed = nodes.map((node) => (group.includes(node.id) ? { ...node, quorumSet } : node));
    return group.length > 0 && bruteForce({ nodes: changed }).intersection === 'broken';
  });
}

const subsetsOf = (items) => items.reduce((sets, item) => sets.flatMap((set) => [set, [...set, item]]), [[]]);
const factorial = (n) => (n === 0 ? 1 : n * factorial(n - 1));

/** The game in which some players win if they own all nodes of a quorum. */
export function gameOf(fbas, ownerOf) {
  const players = [...new Set(fbas.nodes.map(({ id }) => ownerOf(id)))];
  const n = players.length;
  const { minimalQuorums } = bruteForce(fbas);
  const wins = (set) => minimalQuorums.some((quorum) => quorum.every((id) => set.includes(ownerOf(id))));
  return {
    influence(player) {
      const tipped = subsetsOf(players).filter((set) => !wins(set) && wins([...set, player]));
      const orders = tipped.reduce(
        (sum, { length }) => sum + factorial(length) * factorial(n - 1 - length),
        0,
      );
      return { shapleyShubik: orders / factorial(n), banzhaf: tipped.length / 2 ** (n - 1) };
    },
    haltProbability: (p) =>
      subsetsOf(players)
        .filter((set) => !wins(set))
        .reduce((sum, { length }) => sum + (1 - p) ** length * p ** (n - length), 0),
  };
}

export function minimalSets(sets) {
  const distinct = [...new Map(sets.map((set) => [canonical([set])[0], set])).values()];
  return distinct.filter(
    (set) => !distinct.some((other) => other !== set && other.every((id) => set.includes(id))),
  );
}

export function histogramOf(sets) {
  const histogram = {};
  for (const { length } of sets) histogram[length] = String(Number(histogram[length] ?? 0) + 1);
  return histogram;
}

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

  return {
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

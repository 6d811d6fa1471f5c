import { adjacencyOf, stronglyConnectedComponents } from './adjacency.js';
import { Cascade } from './cascade.js';
import { type IndexedFbas, NO_SET, satisfiedSets } from './indexed-fbas.js';

/** A strongly connected component that contains a quorum. Every minimal quorum lies within one. */
export interface Cluster {
  readonly nodes: readonly number[];
  readonly largestQuorum: readonly number[];
}

/** The strongly connected component of each node, and then of each quorum set, so that a shared set is walked once. */
function componentsOf(fbas: IndexedFbas): Int32Array {
  const n = fbas.ids.length;
  const whole = new Cascade(fbas);
  return stronglyConnectedComponents(
    adjacencyOf(n + fbas.sets.length, (visit) => {
      fbas.setOf.forEach((set, node) => {
        if (whole.stands(node)) visit(node, n + set);
      });
      fbas.sets.forEach(({ validators, inner }, set) => {
        for (const node of validators) visit(n + set, node);
        for (const each of inner) visit(n + set, n + each);
      });
    }),
  );
}

/** The clusters, the one with the largest quorum first. Their union is the core. Takes linear time. */
export function findClusters(fbas: IndexedFbas): Cluster[] {
  const n = fbas.ids.length;
  const component = componentsOf(fbas);
  const clusters = new Map<number, { nodes: number[]; largestQuorum: number[] }>();
  for (const node of new Cascade(separateClusters(fbas, component)).largestQuorum()) {
    const cluster = clusters.get(component[node]) ?? { nodes: [], largestQuorum: [] };
    cluster.largestQuorum.push(node);
    clusters.set(component[node], cluster);
  }
  for (let node = 0; node < n; node++) clusters.get(component[node])?.nodes.push(node);
  return [...clusters.values()].sort(
    (a, b) => b.largestQuorum.length - a.largestQuorum.length || b.nodes.length - a.nodes.length,
  );
}

export function coreIds(fbas: IndexedFbas, clusters = findClusters(fbas)): Set<string> {
  return new Set(clusters.flatMap(({ nodes }) => nodes.map((node) => fbas.ids[node])));
}

/** Cuts every reference between components. The minimal quorums stay the same, and each cluster stands alone. */
export function separateClusters(fbas: IndexedFbas, component = componentsOf(fbas)): IndexedFbas {
  const n = fbas.ids.length;
  const needsNobody = satisfiedSets(fbas, () => false);
  const serves = (set: number, vertex: number): boolean =>
    needsNobody[set] || component[n + set] === component[vertex];
  return {
    ids: fbas.ids,
    sets: fbas.sets.map(({ threshold, validators, inner }, set) => ({
      threshold,
      validators: validators.filter((node) => component[node] === component[n + set]),
      inner: inner.filter((each) => serves(each, n + set)),
    })),
    setOf: fbas.setOf.map((set, node) => (set !== NO_SET && serves(set, node) ? set : NO_SET)),
  };
}

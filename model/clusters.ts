import { adjacencyOf, stronglyConnectedComponents } from './adjacency.js';
import { Cascade } from './cascade.js';
import { type IndexedFbas, NO_SET, satisfiedSets } from './indexed-fbas.js';

/** A strongly connected component that contains a quorum. Every minimal quorum lies within one. */
export interface Cluster {
  readonly nodes: readonly number[];
  readonly largestQuorum: readonly number[];
}

/** The clusters, the one with the largest quorum first. Their union is the core. Takes linear time. */
export function findClusters(fbas: IndexedFbas): Cluster[] {
  const n = fbas.ids.length;
  const whole = new Cascade(fbas);
  // Quorum sets are vertices too, so that one that many nodes share is walked once.
  const component = stronglyConnectedComponents(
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
  const clusters = new Map<number, { nodes: number[]; largestQuorum: number[] }>();
  for (const node of new Cascade(isolate(fbas, component)).largestQuorum()) {
    const cluster = clusters.get(component[node]) ?? { nodes: [], largestQuorum: [] };
    cluster.largestQuorum.push(node);
    clusters.set(component[node], cluster);
  }
  for (let node = 0; node < n; node++) clusters.get(component[node])?.nodes.push(node);
  return [...clusters.values()].sort(
    (a, b) => b.largestQuorum.length - a.largestQuorum.length || b.nodes.length - a.nodes.length,
  );
}

/** Cuts every reference between components, so that one cascade finds the largest quorum within each. */
function isolate(fbas: IndexedFbas, component: Int32Array): IndexedFbas {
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

// The measures that studies and the trials of a scorecard fill in themselves.
import type { Measure } from './measure.js';

export const ofNetwork: Measure[] = [
  { name: 'nodes', label: 'All nodes', unit: 'nodes', keepsOneNodeQuorums: true },
  { name: 'clusters', label: 'Clusters', unit: 'clusters' },
];

export const ofStructure: Measure[] = [
  { name: 'main-blocking', label: 'Smallest blocking set, main cluster', unit: 'nodes', better: 'higher' },
  { name: 'main-splitting', label: 'Smallest splitting set, main cluster', unit: 'nodes', better: 'higher' },
  {
    name: 'one-node-quorums',
    label: 'One-node quorums',
    unit: 'nodes',
    better: 'lower',
    keepsOneNodeQuorums: true,
  },
  ...ofNetwork,
];

export const ofTurnover: Measure[] = [
  { name: 'entered', label: 'Entered the top tier', unit: 'nodes' },
  { name: 'left', label: 'Left the top tier', unit: 'nodes' },
];

export const ofSybils: Measure[] = [
  { name: 'sybils-in-cluster', label: 'Sybils that the cluster names', unit: 'nodes', better: 'lower' },
  { name: 'blocking-lost', label: 'Fall of the smallest blocking set', unit: 'nodes', better: 'lower' },
  { name: 'splitting-lost', label: 'Fall of the smallest splitting set', unit: 'nodes', better: 'lower' },
];

export const ofCapture: Measure[] = [
  { name: 'hostages', label: 'Hostages', unit: 'nodes', better: 'lower' },
  { name: 'hostage-share', label: 'Hostages among all nodes', unit: 'share', better: 'lower' },
];

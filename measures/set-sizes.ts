// The sizes of the three families of minimal sets, besides the two smallest that every study shows.
import { meanSize } from '../analysis/describe/family.js';
import type { Family, FamilyKey, Range } from '../analysis/result.js';
import type { Measure } from './measure.js';
import { boundsOf, exactly, type Value } from './quantity.js';

export function smallestOf(family?: Family): Value {
  return family && (boundsOf(family.smallest) ?? null);
}

export function meanOf(exact?: number, estimate?: Range): Value {
  return exactly(exact) ?? (estimate && { atLeast: 0, estimate });
}

function sizesOf(key: FamilyKey, name: string, noun: string): Measure[] {
  const counted = (family?: Family): Family['histogram'] | undefined =>
    family?.complete && family.smallest ? family.histogram : undefined;
  return [
    {
      name: `mean-${name}`,
      label: `Mean minimal ${noun}`,
      unit: 'nodes',
      between: [`smallest-${name}`, `largest-${name}`],
      read({ analysis }) {
        const histogram = counted(analysis?.[key]);
        return meanOf(histogram && meanSize(histogram), analysis?.[key]?.estimate?.mean);
      },
    },
    {
      name: `largest-${name}`,
      label: `Largest minimal ${noun}`,
      unit: 'nodes',
      read({ analysis }) {
        const histogram = counted(analysis?.[key]);
        return histogram && exactly(Number(Object.keys(histogram).at(-1)));
      },
    },
  ];
}

export const setSizes: Measure[] = [
  ...sizesOf('minimalBlockingSets', 'blocking', 'blocking set'),
  ...sizesOf('minimalSplittingSets', 'splitting', 'splitting set'),
  ...sizesOf('minimalQuorums', 'quorum', 'quorum'),
  {
    name: 'smallest-quorum',
    label: 'Smallest quorum',
    unit: 'nodes',
    read: ({ analysis }) => smallestOf(analysis?.minimalQuorums),
  },
];

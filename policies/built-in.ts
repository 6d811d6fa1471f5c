import { allNeighbors } from './all-neighbors.js';
import { higherTierNeighbors } from './higher-tier-neighbors.js';
import { idealOpen } from './ideal-open.js';
import type { Policy } from './policy.js';
import { paperRanking } from './rankings/paper.js';
import type { Ranking } from './rankings/ranking.js';
import { superSafe } from './super-safe.js';
import { symmetryMirroring } from './symmetry-mirroring.js';

export const builtInPolicies: readonly Policy[] = [
  superSafe,
  idealOpen,
  allNeighbors,
  higherTierNeighbors,
  symmetryMirroring,
];

export const rankings: readonly Ranking[] = [paperRanking];

import { allNeighbors } from './all-neighbors.js';
import { cautiousMirroring } from './cautious-mirroring.js';
import { fameWeighted } from './fame-weighted.js';
import { globalRank } from './global-rank.js';
import { higherTierNeighbors } from './higher-tier-neighbors.js';
import { idealOpen } from './ideal-open.js';
import type { Policy } from './policy.js';
import { qualityTiers } from './quality-tiers.js';
import { richClub } from './rich-club.js';
import { random } from './random.js';
import { customerCone } from './rankings/customer-cone.js';
import { inDegree, pagerank } from './rankings/graphology-rankings.js';
import { paperRanking } from './rankings/paper.js';
import type { Ranking } from './rankings/ranking.js';
import { trustRank } from './rankings/trust-rank.js';
import { superSafe } from './super-safe.js';
import { symmetryMirroring } from './symmetry-mirroring.js';

export const builtInPolicies: readonly Policy[] = [
  superSafe,
  idealOpen,
  allNeighbors,
  higherTierNeighbors,
  symmetryMirroring,
  random,
  fameWeighted,
  globalRank,
  qualityTiers,
  cautiousMirroring,
  richClub,
];

export const rankings: readonly Ranking[] = [paperRanking, pagerank, inDegree, customerCone, trustRank];

import type { Random } from '../../../support/random.js';
import { Islands, type Profile, resample } from './islands.js';
import type { Oracle } from './oracle.js';

interface Specimen {
  members: number[];
  count: number;
}

class Scorer {
  readonly base: number;
  readonly logOdds: Float64Array;
  constructor(profile: Profile) {
    this.base = profile.reduce((sum, q) => sum + Math.log1p(-q), 0);
    this.logOdds = profile.map((q) => Math.log(q / (1 - q)));
  }
  of(members: readonly number[]): number {
    let sum = this.base;
    for (let i = 0; i < members.length; i++) sum += this.logOdds[members[i]];
    return sum;
  }
}

export class Counter {
  pool: Specimen[] = [];
  runs = 0;
  constructor(
    readonly oracle: Oracle,
    readonly random: Random,
  ) {}

  private condense(all: Specimen[]): Specimen[] {
    const bySize = new Map<number, number>();
    for (const { members, count } of all)
      bySize.set(members.length, (bySize.get(members.length) ?? 0) + count);
    const total = [...bySize.values()].reduce((a, b) => a + b);
    const attention = all.map(
      ({ members, count }) => count / total + (1 * count) / (bySize.get(members.length) ?? 1) / bySize.size,
    );
    const sum = attention.reduce((a, b) => a + b);
    const M = 1500;
    return Array.from(resample(attention, M, this.random), (i) => ({
      members: all[i].members,
      count: ((all[i].count / attention[i]) * sum) / M,
    }));
  }

  private fit(K: number): Profile[] {
    const { size } = this.oracle;
    const profileOf = (group: Specimen[], blur: number): Profile => {
      const profile = new Float64Array(size);
      for (const { members } of group) for (const v of members) profile[v] += 1 / group.length;
      const mean = (profile.reduce((a, b) => a + b) + 0.5) / (size + 1);
      return profile.map((q) => (1 - blur) * q + blur * mean);
    };
    const blurOf = (group: Specimen[]): number =>
      0.1 + 0.4 / new Set(group.map(({ members }) => members)).size;
    let profiles = Array.from({ length: K }, () => profileOf([this.random.pick(this.pool)], 0.5));
    for (let round = 0; round < 4; round++) {
      const scorers = profiles.map((each) => new Scorer(each));
      const groups = profiles.map((): Specimen[] => []);
      for (const specimen of this.pool) {
        let [best, bestScore] = [0, -Infinity];
        for (let c = 0; c < K; c++) {
          const score = scorers[c].of(specimen.members);
          if (score > bestScore) [best, bestScore] = [c, score];
        }
        groups[best].push(specimen);
      }
      profiles = groups.map((group) =>
        group.length > 0 ? profileOf(group, blurOf(group)) : profileOf([this.random.pick(this.pool)], 0.5),
      );
    }
    return profiles;
  }

  run(): Float64Array {
    const { oracle, random } = this;
    const { size } = oracle;
    const K = 24;
    const learned = this.runs > 0 ? this.fit(K) : [];
    const plain = K + 8 - learned.length;
    const angles = this.pool.map(({ members }) => Math.asin(Math.sqrt(members.length / size)));
    const from = this.runs ? Math.max(0.05, Math.min(...angles) - 0.1) : 0.05;
    const to = this.runs ? Math.min(1.52, Math.max(...angles) + 0.1) : 1.52;
    const profiles = [
      ...learned,
      ...Array.from({ length: plain }, (_, i) =>
        new Float64Array(size).fill(Math.sin(from + ((to - from) * (i + random.next())) / plain) ** 2),
      ),
    ];
    const islands = new Islands(oracle, profiles, 64, random);
    islands.run();
    const scorers = profiles.map((each) => new Scorer(each));
    const histogram = new Float64Array(size + 1);
    const found: Specimen[] = [];
    this.runs++;
    const share = Math.max(0.2, 1 / this.runs);
    for (let set = 0; set < islands.population.count; set++) {
      const members = islands.population.members(set);
      const logMass = islands.logMass[(set / islands.perIsland) | 0];
      let chance = 0;
      for (const scorer of scorers) chance += Math.exp(scorer.of(members) - logMass);
      const count = islands.weights[set] / chance;
      histogram[members.length] += count;
      if (count > 0) found.push({ members, count: share * count });
    }
    for (const each of this.pool) each.count *= 1 - share;
    this.pool = this.condense([...this.pool, ...found]);
    return histogram;
  }
}

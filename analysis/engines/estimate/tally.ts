/** Estimated numbers of minimal sets: by size, and by size and member. */
export class Tally {
  readonly counts: Float64Array;
  private readonly occurrences: Float64Array;

  constructor(private readonly variables: number) {
    this.counts = new Float64Array(variables + 1);
    this.occurrences = new Float64Array((variables + 1) * variables);
  }

  add(members: readonly number[], count: number): void {
    const row = members.length * this.variables;
    this.counts[members.length] += count;
    for (const variable of members) this.occurrences[row + variable] += count;
  }

  /** Moves this share of the way towards another tally. */
  blend(other: Tally, share: number): void {
    for (const key of ['counts', 'occurrences'] as const) {
      const [own, others] = [this[key], other[key]];
      for (let i = 0; i < own.length; i++) own[i] += share * (others[i] - own[i]);
    }
  }

  /** The sizes at which a set was seen. */
  get sizes(): number[] {
    return Array.from(this.counts.keys()).filter((size) => this.counts[size] > 0);
  }

  /** The share of the sets of one size that have the variable. */
  share(size: number, variable: number): number {
    return this.occurrences[size * this.variables + variable] / this.counts[size];
  }
}

/** The logarithm of a sum, from those of its terms. */
export function logSum(terms: Float64Array | readonly number[]): number {
  const largest = Math.max(...terms);
  let sum = 0;
  for (const term of terms) sum += Math.exp(term - largest);
  return largest + Math.log(sum);
}

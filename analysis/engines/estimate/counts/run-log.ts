const MOST_RUNS = 48;
/** The oldest runs had learned least. They go by this fixed rule, never by their values. */
const FORGOTTEN_RUNS = 8;
const LARGEST_SCALE = 16;

/**
 * The runs of an estimate, all of one cost. When there are many, pairs become one and later runs are twice
 * as large, so that less of the time goes into learning.
 */
export class RunLog {
  runs: Float64Array[] = [];
  /** How large the next run is to be, as a multiple of the first. */
  scale = 1;

  add(run: Float64Array): void {
    this.runs.push(run);
    if (this.runs.length < MOST_RUNS || this.scale === LARGEST_SCALE) return;
    const kept = this.runs.slice(FORGOTTEN_RUNS);
    this.runs = [];
    for (let i = 0; i < kept.length; i += 2)
      this.runs.push(kept[i].map((value, at) => value / 2 + kept[i + 1][at] / 2));
    this.scale *= 2;
  }
}

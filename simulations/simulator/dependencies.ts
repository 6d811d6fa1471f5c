/** A turn that reads more is simply taken again, since a policy that reads everyone would fill the memory. */
const MOST_READS = 256;

/**
 * Whose quorum sets each node has read. A stateless policy would choose the same again as long as none of
 * them has changed, so such a turn can be left out.
 */
export class Dependencies {
  /** The reads of all turns in a row, and for each node the stretch of its last turn. */
  private reads = new Int32Array(2 * MOST_READS);
  private length = 0;
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  /** The clock counts turns. 0 in `settledAt` means that the node must take its next turn. */
  private readonly settledAt: Float64Array;
  private readonly changedAt: Float64Array;
  private clock = 0;
  private turnStart = 0;

  constructor(private readonly size: number) {
    this.starts = new Int32Array(size);
    this.ends = new Int32Array(size);
    this.settledAt = new Float64Array(size);
    this.changedAt = new Float64Array(size);
  }

  isUpToDate(node: number): boolean {
    const since = this.settledAt[node];
    if (since === 0) return false;
    for (let i = this.starts[node]; i < this.ends[node]; i++)
      if (this.changedAt[this.reads[i]] >= since) return false;
    return true;
  }

  noteRead(node: number): void {
    if (this.length - this.turnStart <= MOST_READS) this.reads[this.length++] = node;
  }

  /** `isRepeatable`: whether the turn depended on nothing that can change but the quorum sets that it read. */
  endTurn(node: number, isRepeatable: boolean, hasChanged: boolean): void {
    const isKept = isRepeatable && this.length - this.turnStart <= MOST_READS;
    if (!isKept) this.length = this.turnStart;
    this.clock++;
    this.settledAt[node] = isKept ? this.clock : 0;
    if (hasChanged) this.changedAt[node] = this.clock;
    this.starts[node] = this.turnStart;
    this.ends[node] = this.length;
    if (this.length + MOST_READS >= this.reads.length) this.makeRoom();
    this.turnStart = this.length;
  }

  /** Keeps only the reads of each node's last turn, with room for as many again. */
  private makeRoom(): void {
    const { reads, starts, ends, size } = this;
    const needed = ends.reduce((sum, end, node) => sum + end - starts[node], 0);
    this.reads = new Int32Array(2 * (needed + 4 * size + MOST_READS));
    this.length = 0;
    for (let node = 0; node < size; node++) {
      const start = this.length;
      for (let i = starts[node]; i < ends[node]; i++) this.reads[this.length++] = reads[i];
      starts[node] = start;
      ends[node] = this.length;
    }
  }
}

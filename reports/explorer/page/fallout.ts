// Who is still in a quorum, round by round, after the faulty nodes have gone silent.
import type { Scene } from './scene.js';
import type { Fault, View } from './view.js';

export type Status = Fault | 'live' | 'fallen' | 'dead' | 'absent';

export const STATUS_TEXTS: Record<Status, string> = {
  live: 'live',
  crashed: 'crashed',
  byzantine: 'Byzantine',
  fallen: 'lost its quorum',
  dead: 'never in a quorum',
  absent: 'left out',
};

export class Fallout {
  /** After each round, how many nodes are live in all, and outside the core. Round 0 takes the faulty nodes. */
  readonly live: { all: number; periphery: number }[] = [];
  readonly liveBefore: { all: number; periphery: number };
  private readonly fallsIn: Int32Array;

  constructor(
    private readonly scene: Scene,
    private readonly view: Pick<View, Fault>,
  ) {
    const { cascade, indexed, clusterOf } = scene;
    const rounds = cascade.rounds(
      [...view.crashed, ...view.byzantine].flatMap((id) => scene.numberOf(id) ?? []),
    );
    const isInCore = new Uint8Array(indexed.ids.length);
    for (const { nodes } of scene.clusters) for (const node of nodes) isInCore[node] = 1;
    this.fallsIn = new Int32Array(indexed.ids.length).fill(rounds.length + 1);
    // Every node of the core is in a quorum.
    this.liveBefore = { all: cascade.standing, periphery: cascade.standing - clusterOf.size };
    let { all, periphery } = this.liveBefore;
    rounds.forEach((nodes, round) => {
      for (const node of nodes) {
        this.fallsIn[node] = round;
        all--;
        if (!isInCore[node]) periphery--;
      }
      this.live.push({ all, periphery });
    });
    if (rounds.length === 0) this.live.push(this.liveBefore);
  }

  get lastRound(): number {
    return this.live.length - 1;
  }

  statusOf(id: string, round = this.lastRound): Status {
    const node = this.scene.numberOf(id);
    if (node === undefined) return 'absent';
    if (this.view.crashed.includes(id)) return 'crashed';
    if (this.view.byzantine.includes(id)) return 'byzantine';
    if (!this.scene.cascade.stands(node)) return 'dead';
    return this.fallsIn[node] <= round ? 'fallen' : 'live';
  }

  textOf(id: string, round = this.lastRound): string {
    const status = this.statusOf(id, round);
    const when = status === 'fallen' ? ` in round ${this.fallsIn[this.scene.numberOf(id) ?? 0]}` : '';
    return STATUS_TEXTS[status] + when;
  }
}

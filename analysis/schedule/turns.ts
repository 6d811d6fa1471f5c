// Engines outnumber cores, and none can tell how long it will take. So their threads take turns.

/** What a thread is to do, in a cell of memory that it shares with the main one. */
const SIGNAL = { go: 0, pause: 1 };
const TURN_MS = 50;
// A step that cannot pause, such as the solver's reading of a long program, must not use up the others' time.
const LONGEST_STEP_MS = 1000;

/** A page from a file has no shared memory. There, threads never pause. */
export function newSignal(): Int32Array | undefined {
  return typeof SharedArrayBuffer === 'undefined' ? undefined : new Int32Array(new SharedArrayBuffer(4));
}

/** In an engine's thread: if its turn is over, says so and sleeps until the next. */
export function awaitTurn(signal: Int32Array, onPause: () => void): void {
  if (Atomics.load(signal, 0) === SIGNAL.go) return;
  onPause();
  Atomics.wait(signal, 0, SIGNAL.pause);
}

export interface Thread {
  readonly signal?: Int32Array;
  /** Whether, for now, it takes only a core that no other thread wants. */
  readonly canWait?: () => boolean;
  /** Called at the beginning of each turn. */
  onTurn(): void;
}

/** Gives the cores to threads in equal turns, in the order in which they have waited. */
export class Turns {
  private queue: Thread[] = [];
  /** Since when each has had its core, earliest first. */
  private readonly computing = new Map<Thread, number>();

  constructor(
    private readonly cores: number,
    private readonly now = (): number => performance.now(),
  ) {}

  /** For a new thread, and for one that has paused. */
  enqueue(thread: Thread): void {
    this.computing.delete(thread);
    this.queue.push(thread);
    this.rotate();
  }

  /** For a thread that has ended, or will never start. */
  remove(thread: Thread): void {
    this.computing.delete(thread);
    this.queue = this.queue.filter((other) => other !== thread);
  }

  /** Hands out the free cores, and asks for those whose turn is over. Call it often. */
  rotate(): void {
    const now = this.now();
    const isAsked = ({ signal }: Thread): boolean => !!signal && Atomics.load(signal, 0) === SIGNAL.pause;
    for (const [thread, since] of this.computing)
      if (isAsked(thread) && now - since > LONGEST_STEP_MS) this.computing.delete(thread);
    const lowPriority = (thread: Thread): number => Number(thread.canWait?.() ?? false);
    this.queue.sort((a, b) => lowPriority(a) - lowPriority(b));
    for (const thread of this.queue.splice(0, this.cores - this.computing.size)) {
      this.computing.set(thread, now);
      if (thread.signal) {
        Atomics.store(thread.signal, 0, SIGNAL.go);
        Atomics.notify(thread.signal, 0);
      }
      thread.onTurn();
    }
    const wanted = this.queue.filter((thread) => lowPriority(thread) === 0).length;
    const firstToGo = [...this.computing].sort(([a], [b]) => lowPriority(b) - lowPriority(a));
    for (const [thread, since] of firstToGo.slice(0, wanted)) {
      if (!thread.signal || isAsked(thread) || now - since < TURN_MS) continue;
      Atomics.store(thread.signal, 0, SIGNAL.pause);
      // From here on it is the time to answer that counts.
      this.computing.set(thread, now);
    }
  }
}

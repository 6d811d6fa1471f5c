const LONGEST_TEXT = 200;
const [SERIAL, ROUND] = [0, 1];
/** In place of a round. */
export const RANKING = -1;

/** A text in shared memory, led by its length. */
function write(slot: Uint16Array, text: string): void {
  const length = Math.min(text.length, LONGEST_TEXT);
  slot[0] = length;
  for (let i = 0; i < length; i++) slot[i + 1] = text.charCodeAt(i);
}

const read = (slot: Uint16Array): string => String.fromCharCode(...slot.subarray(1, 1 + slot[0]));

/** Whose turn it is, in memory that another thread can read. Posting is cheap enough for every turn. */
export class CurrentTurn {
  private readonly numbers: Int32Array;
  private readonly policy: Uint16Array;
  private readonly node: Uint16Array;
  private postedPolicy = '';
  private posts = 0;

  constructor(readonly memory = new SharedArrayBuffer(8 + 4 * (LONGEST_TEXT + 1))) {
    this.numbers = new Int32Array(memory, 0, 2);
    this.policy = new Uint16Array(memory, 8, LONGEST_TEXT + 1);
    this.node = new Uint16Array(memory, 8 + this.policy.byteLength, LONGEST_TEXT + 1);
  }

  /** Round 0 stands for loading. */
  post(policy: string, node: string, round: number): void {
    if (policy !== this.postedPolicy) write(this.policy, policy);
    this.postedPolicy = policy;
    write(this.node, node);
    this.numbers[ROUND] = round;
    this.numbers[SERIAL] = ++this.posts;
  }

  clear(): void {
    this.numbers[SERIAL] = 0;
  }

  /** The serial number differs from one post to the next, and is 0 while no policy runs. */
  read(): { serial: number; policy: string; node: string; round: number } {
    const serial = Atomics.load(this.numbers, SERIAL);
    return { serial, policy: read(this.policy), node: read(this.node), round: this.numbers[ROUND] };
  }
}

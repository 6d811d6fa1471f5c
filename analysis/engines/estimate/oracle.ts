import type { IndexedFbas } from '../../../model/indexed-fbas.js';
import type { Budget } from '../../kernel/node-table.js';
import { countClearBits } from './count-bits.js';
import { type LaneProgram, laneProgram } from './lane-program.js';
import { lanesBinary } from './lanes-binary.js';

export type Property = 'quorums' | 'blocking';

export const LANES = 128;
const PAGE = 1 << 16;
/** What making a set and reading its answer costs, in words of program. */
const WORK_PER_LANE = 200;
const WORK_PER_CHECK = 1 << 20;

interface Kernel {
  memory: { buffer: ArrayBuffer; grow(pages: number): void };
  transpose(at: number, end: number): void;
  start(at: number, end: number, nodes: number, flip: number): void;
  sweep(at: number, end: number): number;
  finish(at: number, end: number, halted: number): void;
}

// Node's types leave it out.
declare const WebAssembly: { instantiate(bytes: Uint8Array): Promise<{ instance: { exports: Kernel } }> };

/** One instance serves all oracles of a thread, since a process can have only so many. */
export interface Machine {
  kernel: Kernel;
  loaded?: LaneProgram;
}

let machine: Promise<Machine> | undefined;

async function assemble(): Promise<Machine> {
  const { instance } = await WebAssembly.instantiate(await lanesBinary());
  return { kernel: instance.exports };
}

export function loadMachine(): Promise<Machine> {
  machine ??= assemble();
  return machine;
}

/** A monotone property of sets of variables. A set is a row of `words` words, with one bit a variable. */
export interface Oracle {
  readonly size: number;
  readonly words: number;
  /** Grows with the time spent, but is the same on every machine. */
  readonly work: number;
  /** For each of the first `count` listed rows, writes whether it passes, without the variable in `dropped` if given. */
  test(rows: Int32Array, listed: Int32Array, count: number, passes: Uint8Array, dropped?: Int32Array): void;
}

/** Whether a set contains a quorum, or whether it blocks. Each node is present, or fails, with its variable. */
export class CascadeOracle implements Oracle {
  readonly size: number;
  readonly words: number;
  work = 0;
  private checkedWork = 0;
  private readonly program: LaneProgram;

  constructor(
    private readonly machine: Machine,
    fbas: IndexedFbas,
    variableOf: readonly number[],
    private readonly property: Property,
    private readonly budget: Pick<Budget, 'spend'>,
  ) {
    this.size = variableOf.reduce((most, variable) => Math.max(most, variable), 0) + 1;
    this.words = (this.size + 31) >> 5;
    this.program = laneProgram(fbas, variableOf, this.words);
  }

  /** The words of its program, which is about the work of one pass over the quorum sets. */
  get length(): number {
    return this.program.words.length;
  }

  test(rows: Int32Array, listed: Int32Array, count: number, passes: Uint8Array, dropped?: Int32Array): void {
    const { words } = this;
    const memory = this.load();
    const halted = this.program.halted >> 2;
    const passesIfRunning = this.property === 'quorums' ? 1 : 0;
    for (let first = 0; first < count; first += LANES) {
      const used = Math.min(LANES, count - first);
      // An idle lane that repeats another needs no further sweep.
      for (let lane = 0; lane < LANES; lane++) {
        const i = lane < used ? first + lane : first;
        const row = words * listed[i];
        for (let word = 0; word < words; word++) memory[LANES * word + lane] = rows[row + word];
        if (dropped) memory[LANES * (dropped[i] >> 5) + lane] &= ~(1 << dropped[i]);
      }
      this.machine.kernel.transpose(0, this.program.rowsEnd);
      this.cascade();
      for (let lane = 0; lane < used; lane++)
        passes[first + lane] = ((memory[halted + (lane & 3)] >>> (lane >> 2)) & 1) ^ passesIfRunning;
    }
  }

  /**
   * How many nodes stand in each of 128 cases: of those before `split`, and of the others.
   * `lanes` has four words a variable, with one bit a case.
   */
  survivors(lanes: Int32Array, split: number): [Int32Array, Int32Array] {
    const memory = this.load();
    memory.set(lanes);
    this.cascade();
    const fallen = memory.subarray(this.program.nodes >> 2, this.program.nodesEnd >> 2);
    return [countClearBits(fallen.subarray(0, 4 * split)), countClearBits(fallen.subarray(4 * split))];
  }

  private cascade(): void {
    const { kernel } = this.machine;
    const { rowsEnd, variables, sets, end, nodes, nodesEnd, halted } = this.program;
    kernel.start(variables, sets, nodes, this.property === 'quorums' ? -1 : 0);
    let sweeps = 1;
    while (kernel.sweep(sets, end)) sweeps++;
    kernel.finish(nodes, nodesEnd, halted);
    this.work += (sweeps * (end - sets)) / 4 + 2 * rowsEnd + WORK_PER_LANE * LANES;
    if (this.work - this.checkedWork < WORK_PER_CHECK) return;
    this.budget.spend(this.work - this.checkedWork);
    this.checkedWork = this.work;
  }

  private load(): Int32Array {
    const { machine, program } = this;
    const { memory } = machine.kernel;
    const missing = program.end - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
    const words = new Int32Array(memory.buffer);
    if (machine.loaded !== program) words.set(program.words, program.halted >> 2);
    machine.loaded = program;
    return words;
  }
}

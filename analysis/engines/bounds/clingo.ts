// The answer set solver clingo. It blocks its thread, so it runs only in workers.
import { createRequire } from 'node:module';
import type * as Clingo from 'clingo-wasm';
import { type Allowance, GiveUp } from '../engine.js';
import type { Work } from './work.js';

/** Up to so many answers to a program, each as its shown atoms. */
export type Solve = (program: string, most: number, work: Work) => string[][];

// Measured against the other searches. A conflict costs more in a longer program.
const STEPS = { call: 2e6, character: 1000, conflict: 10_000, conflictAndCharacter: 6, answer: 10_000 };
const BYTES_TO_START = 55e6;
const MOST_CONFLICTS = 2 ** 31;

let solver: Promise<Clingo.RunFunction> | undefined;
let input = new Uint8Array();
let position = 0;

function conflictsIn(result: object): number {
  return (result as { Stats?: { Core?: { Conflicts?: number } } }).Stats?.Core?.Conflicts ?? 0;
}

export async function loadSolver(allowance: Allowance): Promise<Solve> {
  if (!solver) allowance.reserve(BYTES_TO_START);
  const clingo = createRequire(import.meta.url)('clingo-wasm') as typeof Clingo;
  const options = {
    // From Node 21 on it would pick a threaded build, which the package does not ship.
    singleThreaded: true,
    stdin: () => (position < input.length ? input[position++] : null),
  };
  solver ??= clingo.init(options);
  const run = await solver;
  return (program, most, work) => {
    work.spend(STEPS.call);
    const stepsPerConflict = STEPS.conflict + STEPS.conflictAndCharacter * Math.min(program.length, 50_000);
    const conflicts = Math.min(MOST_CONFLICTS, Math.ceil(work.left / stepsPerConflict) + 1);
    // A program that is passed as an argument is copied onto a stack of 1 MB. The solver's own input has no limit.
    input = new TextEncoder().encode(program);
    position = 0;
    const flags = ['--project', '--warn=none', '--stats', `--solve-limit=${conflicts}`];
    const result = run('#include "/dev/stdin".', most, flags);
    if (result.Result === 'ERROR') throw new GiveUp('the solver ran out of memory');
    const answers = result.Result === 'SATISFIABLE' ? result.Call[0].Witnesses.map(({ Value }) => Value) : [];
    work.done += STEPS.character * program.length + STEPS.answer * answers.length;
    work.done += stepsPerConflict * conflictsIn(result);
    // A search that broke off would make a list look complete.
    const isExhaustive = result.Result !== 'UNKNOWN' && result.Models.More === 'no';
    if (answers.length < most && !isExhaustive) work.exhaust();
    return answers;
  };
}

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
// The solver calls back only to write. So it logs the best clauses that it learns, which lets its thread pause.
const LOG_CLAUSES = ['--lemma-out=/dev/tty1', '--lemma-out-lbd=6'];
const LOGGED_CLAUSE = /^(asp )?[-\d ]+$/;

let solver: Promise<Clingo.RunFunction> | undefined;
let input = new Uint8Array();
let position = 0;
let complaints: string[] = [];
let giveWay: Allowance['giveWay'];

/** Lack of memory is a limit. Anything else is a fault, and is passed on in the solver's words. */
export function solverFailure(lines: readonly string[]): Error {
  const cause = lines.filter((line) => line.trim() !== '').join(' ');
  if (/bad_alloc|out of memory|cannot enlarge memory|\(OOM\)/i.test(cause))
    return new GiveUp('the solver ran out of memory');
  return new Error(`the solver failed: ${cause || 'it gave no reason'}`);
}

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
    printErr: (line: string) => (LOGGED_CLAUSE.test(line) ? giveWay?.() : void complaints.push(line)),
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
    complaints = [];
    giveWay = allowance.giveWay;
    const flags = ['--project', '--warn=none', '--stats', `--solve-limit=${conflicts}`, ...LOG_CLAUSES];
    const result = run('#include "/dev/stdin".', most, flags);
    if (result.Result === 'ERROR') throw solverFailure(complaints);
    const answers = result.Result === 'SATISFIABLE' ? result.Call[0].Witnesses.map(({ Value }) => Value) : [];
    work.done += STEPS.character * program.length + STEPS.answer * answers.length;
    work.done += stepsPerConflict * conflictsIn(result);
    // A search that broke off would make a list look complete.
    const isExhaustive = result.Result !== 'UNKNOWN' && result.Models.More === 'no';
    if (answers.length < most && !isExhaustive) work.exhaust();
    return answers;
  };
}

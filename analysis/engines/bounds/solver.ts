// Questions for the answer set solver clingo. It blocks its thread, so these engines run only in workers.
import { createRequire } from 'node:module';
import type * as Clingo from 'clingo-wasm';
import { type IndexedFbas, NO_SET, range } from '../../../model/indexed-fbas.js';
import { NodeTable } from '../../kernel/node-table.js';
import { familyOf } from '../../kernel/zdd.js';
import { type Engine, GiveUp, LARGE, type QuorumPair, type Separate } from '../engine.js';
import { isFlat, leastSplittingSize } from './counting.js';
import { goSizeBySize, MAX_LISTED } from './size-by-size.js';

/** The answers to a program, each as its shown atoms. */
type Solve = (program: string, most: number) => string[][];

// The program is copied onto the solver's stack of 1 MB, and nothing there checks that it fits.
const MAX_PROGRAM_LENGTH = 900_000;

let solver: Promise<Clingo.RunFunction> | undefined;

async function loadSolver(): Promise<Solve> {
  const clingo = createRequire(import.meta.url)('clingo-wasm') as typeof Clingo;
  // From Node 21 on it would pick a threaded build, which the package does not ship.
  solver ??= clingo.init({ singleThreaded: true });
  const run = await solver;
  return (program, most) => {
    if (program.length > MAX_PROGRAM_LENGTH) throw new GiveUp('the question is too long for the solver');
    const result = run(program, most, ['--project', '--warn=none']);
    if (result.Result === 'UNSATISFIABLE') return [];
    if (result.Result !== 'SATISFIABLE') throw new GiveUp('the solver ran out of memory');
    const answers = result.Call[0].Witnesses.map(({ Value }) => Value);
    // A search that broke off would make a list look complete.
    if (answers.length < most && result.Models.More === 'yes')
      throw new GiveUp('the solver ran out of memory');
    return answers;
  };
}

function nodesIn(answer: string[], predicate: string): number[] {
  return answer
    .filter((atom) => atom.startsWith(`${predicate}(`))
    .map((atom) => parseInt(atom.slice(predicate.length + 1)));
}

/** Each side is a quorum once the faulty nodes are deleted, and no node has two roles. */
function quorumProgram({ sets, setOf }: IndexedFbas, sides: string): string {
  return [
    ...setOf.map((set, node) => (set === NO_SET ? '' : `uses(${node},${set}).`)),
    ...sets.map(({ threshold, validators, inner }, set) =>
      [
        `needs(${set},${threshold}).`,
        validators.length > 0 ? `lists(${set},(${validators.join(';')})).` : '',
        ...inner.map((each, i) => `holds(${set},${i},${each}).`),
      ].join(''),
    ),
    `node(0..${setOf.length - 1}). side(${sides}).`,
    '{ in(N,S) : side(S), uses(N,_); faulty(N) } 1 :- node(N).',
    'agrees(N,S) :- in(N,S). agrees(N,S) :- faulty(N), side(S).',
    'met(Q,S) :- needs(Q,T), side(S), #count { n,N : lists(Q,N), agrees(N,S); i,I : holds(Q,I,R), met(R,S) } >= T.',
    ':- in(N,S), uses(N,Q), not met(Q,S).',
    ':- side(S), not in(_,S).',
    'first(N) :- in(N,1). second(N) :- in(N,2).',
  ].join('\n');
}

/** The sets that hold none of the known ones. Those of the smallest size that is left are minimal. */
function besides(predicate: string, known: readonly number[][], size?: number): string {
  const exclusions = known.map((set) => `:-x(${set.join('),x(')}).`).join('');
  const ofSize = size === undefined ? '' : `:- #count { N : x(N) } != ${size}.`;
  return `\nx(N) :- ${predicate}(N). ${ofSize}\n${exclusions}\n#show ${predicate}/1.`;
}

function listAll(solve: Solve, program: string, predicate: string): number[][] | undefined {
  const answers = solve(program, MAX_LISTED + 1);
  return answers.length > MAX_LISTED ? undefined : answers.map((answer) => nodesIn(answer, predicate));
}

function findSplit(solve: Solve, program: string): { faulty: number[]; pair: QuorumPair } | undefined {
  const answer = solve(`${program} #show first/1. #show second/1.`, 1).at(0);
  return (
    answer && {
      faulty: nodesIn(answer, 'faulty'),
      pair: [nodesIn(answer, 'first'), nodesIn(answer, 'second')],
    }
  );
}

export const safetyBySolver: Engine = async ({ fbas, goals }, findings, allowance) => {
  const solve = await loadSolver();
  const program = quorumProgram(fbas, '1;2');
  const least = isFlat(fbas) ? leastSplittingSize(fbas) : 0;
  if (goals.includes('intersection')) {
    findings.progress('intersection: solving');
    const split = least > 0 ? undefined : findSplit(solve, program + besides('faulty', [], 0));
    findings.intersection(split?.pair);
    if (split) return;
  }
  if (!goals.includes('splitting')) return;
  const nodeCount = fbas.ids.length;
  const setsOfSize = (size: number, smaller: readonly number[][]): number[][] | undefined => {
    const question = program + besides('faulty', smaller, size);
    if (smaller.length === 0) {
      const split = findSplit(solve, question);
      if (!split) return [];
      findings.example('splitting', split.faulty, split.pair);
    }
    return listAll(solve, question, 'faulty');
  };
  // In a whole network a few hundred small sets often cover every way to split it. Small ones are left
  // to the diagram, so that their examples do not depend on which of the two is quicker.
  const isFinished = (sets: readonly number[][]): boolean => {
    if (nodeCount <= LARGE || sets.length === 0 || findSplit(solve, program + besides('faulty', sets)))
      return false;
    const table = new NodeTable(allowance);
    const separate: Separate = (faulty) =>
      findSplit(
        solve,
        program +
          besides('faulty', [], faulty.length) +
          faulty.map((node) => `:- not faulty(${node}).`).join(''),
      )?.pair;
    findings.complete(
      'splitting',
      { zdd: table.pack(familyOf(table, sets)), order: range(nodeCount) },
      separate,
    );
    return true;
  };
  goSizeBySize(
    'splitting',
    { from: Math.max(1, least), nodeCount },
    findings,
    allowance,
    setsOfSize,
    isFinished,
  );
};

export const quorumsBySolver: Engine = async ({ fbas }, findings, allowance) => {
  const solve = await loadSolver();
  const program = `${quorumProgram(fbas, '1')}\n:- faulty(_).`;
  goSizeBySize('quorums', { from: 1, nodeCount: fbas.ids.length }, findings, allowance, (size, smaller) => {
    const question = program + besides('first', smaller, size);
    if (smaller.length === 0) {
      const answer = solve(question, 1).at(0);
      if (!answer) return [];
      findings.example('quorums', nodesIn(answer, 'first'));
    }
    return listAll(solve, question, 'first');
  });
};

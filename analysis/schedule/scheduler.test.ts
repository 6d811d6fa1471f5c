import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { indexFbas } from '../../model/indexed-fbas.js';
import { builtFile } from '../../support/installation.js';
import { node, tangled } from '../../testing/systems.js';
import { loadSolver, solverFailure } from '../engines/bounds/clingo.js';
import { Work } from '../engines/bounds/work.js';
import { GiveUp } from '../engines/engine.js';
import { reasonOf } from './job.js';
import { Knowledge } from './knowledge.js';
import { allowanceOf, limitsOf } from './limits.js';
import { Scheduler } from './scheduler.js';

const problem = { fbas: indexFbas(tangled(8, 0.9)), failureProbabilities: [] };

async function run(...jobs) {
  const knowledge = new Knowledge();
  const warnings = [];
  await new Scheduler(knowledge, limitsOf({}), { onWarning: (message) => warnings.push(message) }).run(jobs);
  return { knowledge, warnings };
}

test.each(['inline', 0])('an engine that crashes (start: %s) costs only its own facts', async (start) => {
  const { knowledge, warnings } = await run(
    { engine: 'safetyByDiagram', problem: { fbas: {}, goals: ['splitting'] }, isExact: true, start },
    { engine: 'livenessByDiagram', problem: { ...problem, goals: ['quorums'] }, isExact: true, start: 0.2 },
  );
  expect(knowledge.isSettled('quorums')).toBe(true);
  expect(knowledge.families.splitting.reason).toMatch(/^an engine crashed \(Cannot read/);
  expect(warnings).toEqual([expect.stringMatching(/safetyByDiagram crashed/)]);
});

test('the solver starts in a thread', async () => {
  const organizations = ['abc', 'def', 'ghi'].map((names) => ({ threshold: 2, validators: [...names] }));
  const fbas = indexFbas({ nodes: Array.from('abcdefghi', (id) => node(id, 2, '', organizations)) });
  const job = { engine: 'safetyBounds', problem: { fbas, goals: ['intersection'] }, start: 0 };
  const { knowledge, warnings } = await run(job);
  expect(warnings).toEqual([]);
  expect(knowledge.intersection).toBe('holds');
});

test('a job whose answer is known is not started, and one that waits for another starts after it', async () => {
  const job = (engine, goal, rest) => ({ engine, problem: { ...problem, goals: [goal] }, start: 0, ...rest });
  const first = job('topTierBounds', 'quorums');
  const crashing = { problem: { fbas: {}, goals: ['blocking'] } };
  const { knowledge, warnings } = await run(
    job('blockingBounds', 'blocking', {
      ...crashing,
      after: [first],
      isAnswered: ({ members }) => members.size > 0,
    }),
    first,
  );
  expect(knowledge.members.size).toBeGreaterThan(0);
  expect(warnings).toEqual([]);
});

test.each([
  [
    'starts where regions are chosen',
    [node('h', 3, 'habc'), node('a', 2, 'ah'), node('b', 2, 'bh'), node('c', 2, 'ch')],
    true,
  ],
  ['does not repeat a single walk', Array.from('abcd', (id) => node(id, 3, 'abcd')), false],
])('the fallback %s', async (_, nodes, isStarted) => {
  const asked = (goal) => ({ fbas: indexFbas({ nodes }), goals: [goal] });
  const fallback = { engine: 'safetyInOneWalk', problem: asked('splitting'), isExact: true, start: 0 };
  // What the first engine finds is not asked for, and so is lost as if it had given up.
  const { knowledge } = await run({
    engine: 'safetyByDiagram',
    problem: asked('quorums'),
    start: 'inline',
    fallback,
  });
  expect(knowledge.isSettled('splitting')).toBe(isStarted);
});

test('of two examples of one size, the same is kept whichever comes first', () => {
  const facts = [['b'], ['a'], ['a', 'c']].map((nodes) => ({ kind: 'example', name: 'quorums', nodes }));
  for (const order of [facts, facts.toReversed()]) {
    const knowledge = new Knowledge();
    for (const fact of order) knowledge.learn(fact);
    expect(knowledge.families.quorums.example.nodes).toEqual(['a']);
  }
});

test('two engines that complete one family do not mix their examples', () => {
  const knowledge = new Knowledge();
  const separated = [['x'], ['y']];
  for (const id of 'ab')
    knowledge.learn({ kind: 'complete', name: 'splitting', sets: {}, smallestNodes: [id] });
  knowledge.learn({ kind: 'explained', name: 'splitting', smallestNodes: ['b'], separated });
  expect(knowledge.families.splitting.example).toEqual({ nodes: ['b'], separated });
});

test("an error of the solver is passed on in the solver's words, and only lack of memory is called that", async () => {
  const allowance = allowanceOf(limitsOf({}));
  const solve = await loadSolver(allowance);
  expect(() => solve('a(.', 1, new Work(allowance))).toThrow(/^the solver failed: .*syntax error/);
  expect(solve('a.', 1, new Work(allowance))).toEqual([['a']]);
  expect(solverFailure(['*** ERROR: (clingo): std::bad_alloc'])).toBeInstanceOf(GiveUp);
});

test('the solver lets its thread pause within one call', async () => {
  let chances = 0;
  const allowance = allowanceOf(limitsOf({}), Infinity, () => chances++);
  const solve = await loadSolver(allowance);
  const pigeons = '1 { in(P, 1..7) } 1 :- P = 1..8. :- in(P, H), in(Q, H), P < Q.';
  expect(solve(pigeons, 1, new Work(allowance))).toEqual([]);
  expect(chances).toBeGreaterThan(20);
});

test.each([
  [
    'an endless recursion',
    function recurse() {
      return 1 + recurse();
    },
    expect.stringMatching(/call stack/),
  ],
  ['an endless text', () => 'x'.repeat(2 ** 31), expect.stringMatching(/largest size/)],
  ['a negative length', () => new Int32Array(-1), undefined],
  ['a length that is no number', () => new Array(NaN), undefined],
])('%s is not blamed on the memory limit', (_, fail, reason) => {
  expect.assertions(1);
  try {
    fail();
  } catch (error) {
    expect(reasonOf(error)).toEqual(reason);
  }
});

test.each([
  ['livenessByDiagram', 'quorums', 'complete'],
  ['haltBySampling', 'blocking', 'haltEstimate'],
])('the event loop of %s never runs empty, where Node can deadlock', async (engine, goal, fact) => {
  const job = {
    engine,
    problem: { ...problem, goals: [goal], failureProbabilities: [0.1], seed: 0, effort: { halt: 4 } },
  };
  const script = `process.on('beforeExit', () => process.exit(9)); import(${JSON.stringify(builtFile('analysis/schedule/worker.js'))});`;
  const thread = new Worker(script, { eval: true, execArgv: [], workerData: { job, limits: limitsOf({}) } });
  const kinds = [];
  thread.on('message', ({ kind }) => kinds.push(kind));
  expect(await once(thread, 'exit')).toEqual([0]);
  expect(kinds).toContain(fact);
});

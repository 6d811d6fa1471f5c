// What a search for a counterexample covered, in words. It never says that a policy is safe.
import type { RefutationResult } from '../../simulations/studies/refute/result.js';
import { counted, grouped, listed } from '../../support/text.js';

function rangeText(first: number, last: number): string {
  return first === last ? String(first) : `${first} to ${last}`;
}

function sizesText({ sizes, settings, refuted }: RefutationResult): string[] {
  const noun = settings.directed ? 'strongly connected directed graph' : 'connected undirected graph';
  const firstOpen = sizes.findIndex(({ graphs, passed }) => passed < graphs);
  const whole = firstOpen < 0 ? sizes : sizes.slice(0, firstOpen);
  const total = whole.reduce((sum, { graphs }) => sum + graphs, 0);
  const nodes = `${rangeText(settings.minNodes, settings.minNodes + whole.length - 1)} nodes`;
  const parts =
    whole.length > 0 ? [`${total === 1 ? 'the' : 'all'} ${counted(total, noun)} of ${nodes}`] : [];
  for (const { nodeCount, graphs, passed } of sizes.slice(whole.length)) {
    const kind = parts.length > 0 ? '' : ` ${noun}s`;
    if (passed > 0) parts.push(`${grouped(passed)} of the ${grouped(graphs)}${kind} of ${nodeCount} nodes`);
  }
  if (parts.length === 0) return [refuted ? 'No graph passed before this one.' : 'No graph was decided.'];
  return [
    `Passed: ${parts.join(', and ')}.`,
    'Each graph ran in one labelling, so a policy that goes by ids, if only to break ties, may fail in another.',
    ...(refuted ? [`Only ${noun}s were tried; one of another kind may fail with fewer nodes.`] : []),
  ];
}

function drawsText({ coverage, settings, isOfFile }: RefutationResult): string[] {
  const { passed, undecided } = coverage;
  if (passed === 0) return [];
  if (isOfFile) return [`Passed: the graph of ${settings.graph ?? ''}. No part of it was tried.`];
  const [first] = settings.seeds;
  const seeds = `seed${passed + undecided > 1 ? 's' : ''} ${rangeText(first, first + passed + undecided - 1)}`;
  return [`Passed: ${counted(passed, 'draw')} of ${settings.graph ?? ''} (${seeds}; draws can repeat).`];
}

export function coverageFindings(result: RefutationResult): string[] {
  const { coverage, settings, stoppedBy } = result;
  const { seeds } = settings;
  const on = (count: number, what: string): string[] =>
    count > 0
      ? [
          `On ${count === coverage.passed && count > 1 ? 'all' : grouped(count)} of those that passed, ${what}.`,
        ]
      : [];
  const tried =
    seeds.length === 1 ? `only seed ${seeds[0]} was` : `the seeds ${listed(seeds.map(String))} were`;
  return [
    ...(settings.graph === undefined ? sizesText(result) : drawsText(result)),
    ...(coverage.passed > 0 && settings.require.some((condition) => condition.startsWith('splitting'))
      ? ['Splitting sets were those of the core, so fewer nodes may split off one outside it.']
      : []),
    ...on(coverage.seeded, `chance or the order of turns could matter, and ${tried} tried`),
    ...on(coverage.withOneNodeQuorums, 'one-node quorums were left out (--keep-one-node-quorums keeps them)'),
    ...on(coverage.withoutQuorum, "a run left no quorum at all (the condition 'blocking>=1' rules that out)"),
    ...on(coverage.unsettled, 'a run did not settle, and its last state was judged'),
    ...(coverage.undecided > 0
      ? [
          `On ${counted(coverage.undecided, 'graph')}, the analysis reached a limit and left a condition open.`,
        ]
      : []),
    ...(stoppedBy === 'time-limit' ? [`The search ended at its time limit of ${settings.timeLimit} s.`] : []),
    ...(stoppedBy === 'interrupt' ? ['The search was interrupted.'] : []),
  ];
}

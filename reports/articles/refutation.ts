import type { AnalysisResult } from '../../analysis/result.js';
import type { QuorumSet } from '../../model/quorum-set.js';
import type { Counterexample, RefutationResult } from '../../simulations/studies/refute/result.js';
import type { Row } from '../../support/csv.js';
import { counted, listed, shellQuote } from '../../support/text.js';
import { type Article, type Block, command, type Table, tableOf, text } from '../article.js';
import { witnessFigure } from '../figures/counterexample.js';
import { witnessText } from '../sentences/requirements.js';
import { inputRecords, runText } from '../sentences/wording.js';
import { coverageFindings } from './refutation-coverage.js';
import { roundingNote } from './run-notes.js';

export const EDGE_LIST = 'counterexample.csv';

export function edgeRows({ nodes, edges, directed }: Counterexample): Row[] {
  const linked = new Set(edges.flat());
  // An edge from a node to itself is read as just the node.
  const loops = nodes.filter(({ id }) => !linked.has(id)).map(({ id }) => [id, id]);
  const type = directed ? 'directed' : 'undirected';
  return [...edges, ...loops].map(([source, target]) => ({ source, target, type }));
}

/** The shell command that shows the failure again, given the path of its edge list. */
export function reproduction({ settings }: RefutationResult, found: Counterexample, file: string): string {
  const { policy, threshold, ranking, params = {}, maxRounds } = settings;
  const { seed, dependsOnSeed } = found.simulation;
  const flags = {
    graph: file,
    threshold,
    ranking,
    'max-rounds': maxRounds,
    seed: dependsOnSeed ? seed : undefined,
  };
  const words = [
    policy,
    ...Object.entries(flags).flatMap(([name, value]) =>
      value === undefined ? [] : [`--${name}`, String(value)],
    ),
    ...Object.entries(params).flatMap(([key, value]) => ['--param', `${key}=${String(value)}`]),
  ];
  const simulate = `fbas-lab simulate ${words.map(shellQuote).join(' ')}`;
  if (found.condition === 'settles') return simulate;
  const filter = settings.ignoreOneNodeQuorums ? ' --ignore-one-node-quorums' : '';
  return `${simulate} | fbas-lab analyze -${filter} --require ${shellQuote(found.condition)}`;
}

export function causeText({ condition, witness, isTopTierKnown, simulation }: Counterexample): string {
  if (condition === 'settles') {
    return simulation.period
      ? `the quorum sets come back every ${counted(simulation.period, 'round')}`
      : `the quorum sets still change in round ${simulation.rounds}, the last that --max-rounds allows`;
  }
  const analysis = { settings: {}, topTier: isTopTierKnown ? witness[0] : undefined } as AnalysisResult;
  return witnessText({ condition, status: 'unmet', witness }, analysis);
}

export function sizeText({ nodeCount, edges, directed }: Counterexample): string {
  return `${counted(nodeCount, 'node')} and ${counted(edges.length, directed ? 'directed edge' : 'edge')}`;
}

function originText(
  { settings, isOfFile }: RefutationResult,
  { shrunk, directed }: Counterexample,
): string[] {
  if (!shrunk) return [];
  const drawn = `${counted(shrunk.fromNodes, 'node')} and ${counted(shrunk.fromEdges, 'edge')}`;
  const limits = [
    directed ? 'leaving a new part from which no edge leads out' : 'cutting the graph apart',
    ...(settings.minNodes > 2 ? [`going below ${settings.minNodes} nodes`] : []),
  ];
  const end = shrunk.minimal
    ? `No single node or edge can go without ending the failure or ${limits.join(' or ')}. Other graphs that fail may be smaller.`
    : 'Shrinking could not try or decide every step, so more nodes or edges may be able to go.';
  if (isOfFile) return [`It is a part of ${settings.graph ?? ''}, which has ${drawn}. ${end}`];
  return [`The draw of ${settings.graph ?? ''} with seed ${shrunk.seed} had ${drawn}. ${end}`];
}

/** The filter alone can cause a failure, as where it leaves no quorum. */
function filterText({ nodes }: Counterexample): string[] {
  const count = nodes.filter(({ leftOut }) => leftOut).length;
  if (count === 0) return [];
  return [`That is without its ${counted(count, 'one-node quorum')} (--keep-one-node-quorums keeps them).`];
}

function findingsOf(result: RefutationResult): string[] {
  const { policy, settings, counterexample: found } = result;
  if (!found) {
    return [
      `No counterexample to ${settings.require.join(', ')} was found for ${policy}. That says nothing of other graphs.`,
      ...coverageFindings(result),
    ];
  }
  const { seed, dependsOnSeed, settled } = found.simulation;
  const run = dependsOnSeed ? `, with seed ${seed}` : '';
  const isLastState = !settled && found.condition !== 'settles';
  return [
    `${policy} breaks the condition ${found.condition} on a graph of ${sizeText(found)}${run}: ${causeText(found)}.`,
    ...(isLastState ? ['That run did not settle, so this is its last state.'] : []),
    ...roundingNote([found.simulation]),
    ...filterText(found),
    ...originText(result, found),
    ...coverageFindings(result),
  ];
}

function quorumSetText({ threshold, validators, innerQuorumSets = [] }: QuorumSet): string {
  const members = validators.toSorted((a, b) => Number(a) - Number(b) || a.localeCompare(b, 'en'));
  return `${threshold} of {${[...members, ...innerQuorumSets.map(quorumSetText)].join(', ')}}`;
}

function namedIn({ validators, innerQuorumSets = [] }: QuorumSet): string[] {
  return [...validators, ...innerQuorumSets.flatMap(namedIn)];
}

function neighborsIn({ nodes, edges, directed }: Counterexample): Map<string, string[]> {
  const neighbors = new Map(nodes.map(({ id }): [string, string[]] => [id, []]));
  for (const [from, to] of edges) {
    neighbors.get(from)?.push(to);
    if (!directed) neighbors.get(to)?.push(from);
  }
  return neighbors;
}

function roleOf({ condition, witness }: Counterexample, id: string): string {
  const set = witness.findIndex((members) => members.includes(id));
  if (set < 0) return '';
  if (condition === 'intersection') return `quorum ${'AB'[set]}`;
  if (condition.startsWith('blocking')) return 'blocking set';
  return condition.startsWith('splitting') ? 'splitting set' : 'top tier';
}

export function counterexampleTable(found: Counterexample): Table {
  const neighbors = neighborsIn(found);
  const hasRoles = found.nodes.some(({ id, leftOut }) => leftOut ?? roleOf(found, id) !== '');
  return tableOf(
    'quorum-sets',
    "Each node's neighbors in the trust graph, and the quorum set that the policy gave it.",
    found.nodes,
    {
      Node: ({ id }) => id,
      Neighbors: ({ id }) => neighbors.get(id)?.join(', ') ?? '',
      'Quorum set': ({ quorumSet }) => (quorumSet ? quorumSetText(quorumSet) : 'none'),
      ...(hasRoles && {
        Role: ({ id, leftOut }) => (leftOut ? 'one-node quorum, left out' : roleOf(found, id)),
      }),
    },
    4,
  );
}

function blocksFor(result: RefutationResult, found: Counterexample): Block[] {
  const { seed, dependsOnSeed, settled } = found.simulation;
  const run = `${runText(found.simulation)}${dependsOnSeed ? `, seed ${seed}` : ''}`;
  const leftOut = found.nodes.filter((node) => node.leftOut).map(({ id }) => id);
  const subtitle = [
    `Under ${run}: ${causeText(found)}.`,
    !settled && found.condition !== 'settles' && 'The run did not settle, so this is its last state.',
    leftOut.length > 0 && `One-node quorums are left out: ${listed(leftOut)}.`,
  ]
    .filter(Boolean)
    .join(' ');
  const failure = `every node follows ${result.policy}, and the network breaks the condition “${found.condition}”`;
  const trust = Array.from(neighborsIn(found), ([id, trusts]) => ({ id, trusts }));
  const named = found.nodes.map(({ id, quorumSet }) => ({
    id,
    trusts: [...new Set(quorumSet ? namedIn(quorumSet) : [])].filter((other) => other !== id),
  }));
  const textOf = (graph: typeof trust): string =>
    JSON.stringify(graph.map(({ trusts }) => trusts.toSorted()));
  const validators = witnessFigure(named, found.witness, {
    name: 'validators',
    title: 'Who names whom in a quorum set',
    subtitle,
    caption: `The quorum sets on a trust graph of ${sizeText(found)} where ${failure}. An edge leads from a node to one that its quorum set names.`,
  });
  return [
    witnessFigure(trust, found.witness, {
      name: 'counterexample',
      title: `A trust graph that breaks ${found.condition}`,
      subtitle,
      caption: `On this trust graph of ${sizeText(found)}, ${failure}. An edge ${found.directed ? 'leads from a node to one that it trusts' : 'joins two nodes that trust each other'}.`,
    }),
    ...(validators.data.length > 0 && textOf(named) !== textOf(trust) ? [validators] : []),
    counterexampleTable(found),
    text(`The graph is saved as ${EDGE_LIST}. To see the failure again:`),
    command(found.command ?? reproduction(result, found, EDGE_LIST)),
  ];
}

export function refutationArticle(result: RefutationResult): Article {
  const { policy, settings, counterexample: found } = result;
  const run = found?.simulation ?? {
    policy,
    params: settings.params ?? {},
    threshold: settings.threshold,
    ranking: settings.ranking === undefined ? undefined : { name: settings.ranking, params: {} },
    seed: settings.seeds[0],
    settled: true,
    rounds: 0,
    dependsOnSeed: false,
  };
  const filter = `One-node quorums are ${settings.ignoreOneNodeQuorums ? 'left out' : 'kept'}`;
  return {
    title: found ? `A counterexample to ${policy}` : `A search for a counterexample to ${policy}`,
    subtitle: `Required: ${settings.require.join(', ')}.`,
    findings: findingsOf(result),
    sections: found ? [{ title: 'The counterexample', blocks: blocksFor(result, found) }] : [],
    record: [
      ['Computed by', `fbas-lab ${result.version}`],
      ['Seeds', listed(settings.seeds.map(String), 20)],
      ['Run', runText(run)],
      ['Analysis', `${filter}. Splitting sets are those of the core.`],
      ...inputRecords(result.inputs),
    ],
  };
}

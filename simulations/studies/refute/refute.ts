import { existsSync } from 'node:fs';
import { parseCondition } from '../../../analysis/prepare/conditions.js';
import { defaultMemoryLimit } from '../../../analysis/schedule/limits.js';
import { generateGraph, isGenerator, parseRecipe } from '../../../datasets/generators/generate.js';
import { type GraphOptions, readGraph } from '../../../datasets/graphs/read-graph.js';
import { isPolicyFile, loadPolicy } from '../../../policies/loading/load-policy.js';
import type { Policy } from '../../../policies/policy.js';
import { type Control, withoutRepeats } from '../../../support/control.js';
import { InputError, RunError } from '../../../support/errors.js';
import { FORMAT_VERSION, VERSION } from '../../../support/installation.js';
import { checkNumber } from '../../../support/parameters.js';
import { counted } from '../../../support/text.js';
import { recordGraph } from '../../simulator/graph-input.js';
import { resolveSettings, type SimulationSettings } from '../../simulator/settings.js';
import { studySettings } from '../study.js';
import { type EdgeList, toEdgeList } from './edge-list.js';
import { GRAPH_COUNTS, graphsOfSize } from './enumerate.js';
import type { Counterexample, RefutationResult } from './result.js';
import { shrink } from './shrink.js';
import { checkTime, type Outcome, type Rules, SETTLES, Stopped, trial } from './trial.js';

export interface RefuteOptions extends SimulationSettings, Omit<GraphOptions, 'directed'>, Control {
  /** Conditions as for `analyze`, such as `intersection` or `blocking>=2`, or `settles`. */
  require: readonly string[];
  /** Go through the strongly connected directed graphs instead of the connected undirected ones. */
  directed?: boolean;
  /** A generator such as `barabasi-albert:n=30,m=2`. Graphs are then drawn from it, and a failure is shrunk. Or a file, whose graph is shrunk if it fails. */
  graph?: string;
  /** How many graphs to draw, with seeds counting up from `seed`. The default is 100. */
  draws?: number;
  /** The size to start with, and below which nothing is shrunk. The default is 2. */
  minNodes?: number;
  /** The size to end with. The default is 8, or 5 for directed graphs. */
  maxNodes?: number;
  /** How many seeds to try where chance or the order of turns matters. The default is 5. */
  runs?: number;
  /** By default such nodes are left out before an analysis, as in the paper. */
  keepOneNodeQuorums?: boolean;
  /** In seconds, for the whole search; 300 by default. If it is given, it lifts the defaults of `maxNodes` and `draws`. */
  timeLimit?: number;
  /** In MB, for one analysis. */
  memoryLimit?: number;
}

const DEFAULTS = { timeLimit: 300, draws: 100, undirected: 8, directed: 5 };

function conditionsOf(given: readonly string[] = []): string[] {
  if (given.length === 0) throw new InputError('say what must hold, such as: --require intersection');
  const texts = given.map((each) =>
    each.trim() === SETTLES ? SETTLES : parseCondition(each, [SETTLES]).text,
  );
  return [...new Set(texts)];
}

const isFile = (graph: string): boolean =>
  !isGenerator(graph) && (graph === '-' || /[./\\]/.test(graph.split(':')[0]) || existsSync(graph));

/** The last size to go through, or the number of graphs to draw. */
function extentOf(options: RefuteOptions, minNodes: number): number {
  const { graph, directed, draws, maxNodes, timeLimit } = options;
  if (graph === undefined) {
    if (draws !== undefined) throw new InputError('--draws needs a generator: --graph internet-like:n=50');
    const kind = directed ? 'directed' : 'undirected';
    const max = GRAPH_COUNTS[kind].length - 1;
    checkNumber(`the least number of nodes of ${kind} graphs`, minNodes, { min: 2, max });
    const last = maxNodes ?? (timeLimit === undefined ? Math.max(minNodes, DEFAULTS[kind]) : max);
    return checkNumber(`the greatest number of nodes of ${kind} graphs`, last, {
      integer: true,
      min: minNodes,
      max,
    });
  }
  if (typeof graph !== 'string')
    throw new InputError(
      "refute draws graphs from a generator, such as 'internet-like:n=50', or shrinks the graph of a file",
    );
  if (isFile(graph)) {
    if (draws !== undefined || maxNodes !== undefined)
      throw new InputError(`a file is one graph; leave out --${draws === undefined ? 'max-nodes' : 'draws'}`);
    return 1;
  }
  parseRecipe(graph);
  if (directed || maxNodes !== undefined)
    throw new InputError(
      `the generator shapes the graphs; leave out --${directed ? 'directed' : 'max-nodes'}`,
    );
  if (draws === undefined) return timeLimit === undefined ? DEFAULTS.draws : Infinity;
  return checkNumber('the number of draws', draws, { integer: true, min: 1 });
}

/** Warnings that differ only in their numbers are of one kind. Thousands of graphs would repeat each. */
export const kindOfWarning = (message: string): string => message.replace(/\d[\d,]* \w+/g, '');

function warningOnce({ onWarning }: Control): Control['onWarning'] {
  return withoutRepeats(
    { onWarning: (message) => onWarning?.(`on at least one graph, ${message}`) },
    kindOfWarning,
  );
}

/** Tries a graph, and enters the outcome in the result. */
async function enter(result: RefutationResult, graph: EdgeList, rules: Rules): Promise<boolean> {
  const { failure, traits } = await trial(graph, rules);
  if (failure) result.counterexample = failure;
  else for (const trait of traits) result.coverage[trait]++;
  return traits.has('passed');
}

async function searchBySize(result: RefutationResult, maxNodes: number, rules: Rules): Promise<void> {
  const { directed, minNodes } = result.settings;
  for (let nodeCount = minNodes; nodeCount <= maxNodes; nodeCount++) {
    const graphs = GRAPH_COUNTS[directed ? 'directed' : 'undirected'][nodeCount];
    const size = { nodeCount, graphs, passed: 0 };
    result.sizes.push(size);
    for (const graph of graphsOfSize(nodeCount, directed, () => checkTime(rules))) {
      rules.onProgress?.({ task: `graphs of ${nodeCount} nodes`, done: size.passed, total: graphs });
      if (await enter(result, graph, rules)) size.passed++;
      if (result.counterexample) return;
    }
    if (size.passed === graphs && result.exhaustedUpTo === nodeCount - 1) result.exhaustedUpTo = nodeCount;
  }
}

/** Keeps the smallest failure so far in the result, in case the time runs out. */
async function shrinkFailure(
  result: RefutationResult,
  failure: Counterexample,
  drawn: EdgeList,
  seed: number,
  rules: Rules,
): Promise<void> {
  const shrunk = { seed, fromNodes: drawn.nodeCount, fromEdges: drawn.edges.length, minimal: false };
  result.counterexample = { ...failure, shrunk };
  // Otherwise the failure could slip into a duller one of another condition.
  const sameCondition = { ...rules, conditions: [failure.condition] };
  let undecided = 0;
  let hasThrown = false;
  await shrink(drawn, result.settings.minNodes, async (graph) => {
    rules.onProgress?.({ task: `shrinking a failure, at ${counted(graph.nodeCount, 'node')}` });
    const outcome = await trial(graph, sameCondition).catch((error: unknown): Outcome => {
      // The failure in hand is worth more than the policy's trouble with a smaller graph.
      if (!(error instanceof RunError)) throw error;
      if (!hasThrown) rules.onWarning?.(error.message);
      hasThrown = true;
      return { traits: new Set(['undecided']) };
    });
    if (!outcome.failure) {
      if (outcome.traits.has('undecided')) undecided++;
      return false;
    }
    result.counterexample = { ...outcome.failure, shrunk };
    undecided = 0;
    return true;
  });
  shrunk.minimal = undecided === 0;
}

async function searchByDrawing(
  result: RefutationResult,
  recipe: string,
  draws: number,
  rules: Rules,
): Promise<void> {
  for (let done = 0; done < draws; done++) {
    rules.onProgress?.({ task: `graph ${done + 1}`, ...(draws < Infinity && { done, total: draws }) });
    const seed = rules.seeds[0] + done;
    const graph = toEdgeList(generateGraph(recipe, seed));
    await enter(result, graph, rules);
    if (result.counterexample) return shrinkFailure(result, result.counterexample, graph, seed, rules);
  }
}

/** The nodes keep their ids and attributes. Only the seed that failed is tried on the smaller graphs. */
async function searchInFile(
  result: RefutationResult,
  file: string,
  options: RefuteOptions,
  rules: Rules,
): Promise<void> {
  const graph = await readGraph(file, options);
  result.inputs.unshift(await recordGraph(file));
  result.isOfFile = true;
  const whole = { ...toEdgeList(graph), origin: { graph, ids: graph.nodes } };
  await enter(result, whole, rules);
  const failure = result.counterexample;
  if (!failure) return;
  const { seed } = failure.simulation;
  await shrinkFailure(result, failure, whole, seed, { ...rules, seeds: [seed] });
}

/**
 * Looks for the smallest trust graph on which a policy breaks a condition. At the time limit, or when the
 * signal aborts, it resolves to what was covered. To find no failure is no proof that there is none.
 *
 * @param given A policy, the name of a built-in one, or the path of a policy file.
 * @example const { counterexample } = await refute('all-neighbors', { require: ['intersection'] });
 */
export async function refute(given: Policy | string, options: RefuteOptions): Promise<RefutationResult> {
  const { graph, directed = false, threshold, ranking, params, maxRounds } = options;
  const { timeLimit = DEFAULTS.timeLimit, memoryLimit = defaultMemoryLimit(), signal, onProgress } = options;
  const conditions = conditionsOf(options.require);
  const minNodes = checkNumber('the least number of nodes', options.minNodes ?? 2, { integer: true, min: 2 });
  const extent = extentOf(options, minNodes);
  const { seeds, ignoreOneNodeQuorums } = studySettings(options);
  const policy = await loadPolicy(given);
  await resolveSettings([policy], options);
  const source = typeof given === 'string' ? given : policy.name;
  const simulation = { threshold, ranking, params, maxRounds };
  const result: RefutationResult = {
    formatVersion: FORMAT_VERSION,
    kind: 'refutation',
    version: VERSION,
    policy: policy.name,
    inputs: source === given && isPolicyFile(source) ? [await recordGraph(source)] : [],
    settings: {
      policy: source,
      require: conditions,
      directed,
      graph,
      minNodes,
      seeds,
      ignoreOneNodeQuorums,
      timeLimit,
      ...simulation,
    },
    refuted: false,
    exhaustedUpTo: graph === undefined && minNodes === 2 ? 1 : 0,
    partial: false,
    coverage: { passed: 0, undecided: 0, seeded: 0, withoutQuorum: 0, withOneNodeQuorums: 0, unsettled: 0 },
    sizes: [],
  };
  const rules: Rules = {
    policy,
    simulation,
    conditions,
    seeds,
    ignoreOneNodeQuorums,
    memoryLimit,
    deadline: Date.now() + 1000 * timeLimit,
    signal,
    onProgress,
    onWarning: warningOnce(options),
  };
  try {
    if (graph === undefined) await searchBySize(result, extent, rules);
    else if (isFile(graph)) await searchInFile(result, graph, options, rules);
    else await searchByDrawing(result, graph, extent, rules);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    result.stoppedBy = signal?.aborted ? 'interrupt' : 'time-limit';
  }
  const { counterexample, coverage, stoppedBy } = result;
  // Who gives only a time asks for as much as fits into it.
  const isTimed = options.timeLimit !== undefined && (options.maxNodes ?? options.draws) === undefined;
  const endedAsAsked = !stoppedBy || (stoppedBy === 'time-limit' && isTimed && coverage.passed > 0);
  result.refuted = counterexample !== undefined;
  result.partial = !endedAsAsked || coverage.undecided > 0 || counterexample?.shrunk?.minimal === false;
  return result;
}

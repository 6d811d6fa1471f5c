import type { Policy } from '../../policies/policy.js';
import type { ListedGraph } from '../../simulations/simulator/given.js';
import {
  type AdoptionOptions,
  type AdoptionResult,
  adoptionScenario,
} from '../../simulations/studies/scenarios/adoption.js';
import {
  type CaptureOptions,
  type CaptureResult,
  captureScenario,
} from '../../simulations/studies/scenarios/capture.js';
import {
  type CascadeOptions,
  type CascadeResult,
  cascadeScenario,
} from '../../simulations/studies/scenarios/cascade.js';
import {
  type EvolveOptions,
  type EvolveResult,
  evolveScenario,
} from '../../simulations/studies/scenarios/evolve.js';
import {
  type SybilOptions,
  type SybilResult,
  sybilScenario,
} from '../../simulations/studies/scenarios/sybil.js';
import {
  type TopTierChangeResult,
  topTierChangeScenario,
} from '../../simulations/studies/scenarios/top-tier-change.js';
import type { StudyOptions } from '../../simulations/studies/study.js';
import { InputError } from '../../support/errors.js';
import { choose } from '../../support/names.js';
import { expandPatterns, filesIn } from '../command-line/patterns.js';

interface Start {
  /** The policy that the network starts from. The default is that of the command. */
  policy?: Policy | string;
}

/** The options of each scenario. */
export interface ScenarioOptions {
  cascade: Start & CascadeOptions;
  adoption: Start & AdoptionOptions & { to?: Policy | string };
  sybil: Start & SybilOptions;
  'top-tier-change': Start & StudyOptions;
  evolve: Start & EvolveOptions & { graphs: readonly ListedGraph[] | string };
  capture: Start & CaptureOptions;
}

/** The result of each scenario. */
export interface ScenarioResults {
  cascade: CascadeResult;
  adoption: AdoptionResult;
  sybil: SybilResult;
  'top-tier-change': TopTierChangeResult;
  evolve: EvolveResult;
  capture: CaptureResult;
}

type Name = keyof ScenarioOptions;

export const DEFAULT_POLICIES: Record<Name, string> = {
  cascade: 'higher-tier-neighbors',
  adoption: 'higher-tier-neighbors',
  sybil: 'symmetry-mirroring',
  'top-tier-change': 'symmetry-mirroring',
  evolve: 'symmetry-mirroring',
  capture: 'symmetry-mirroring',
};
export const DEFAULT_ADOPTED = 'symmetry-mirroring';

function withGraph<Options extends StudyOptions>(options: Options): Options {
  return options.nodes === undefined ? { ...options, graph: options.graph ?? 'internet-like' } : options;
}

async function seriesOf({ graphs = [] }: Partial<ScenarioOptions['evolve']>): Promise<ListedGraph[]> {
  const series: ListedGraph[] = [];
  for (const graph of [graphs].flat()) {
    if (typeof graph === 'string') series.push(...(await expandPatterns([graph])).flatMap(filesIn));
    else series.push(graph);
  }
  return series;
}

const STUDIES: {
  [N in Name]: (policy: Policy | string, options: ScenarioOptions[N]) => Promise<ScenarioResults[N]>;
} = {
  cascade: (policy, options) => {
    if (options.network !== undefined && (options.policy ?? options.graph ?? options.nodes) !== undefined)
      throw new InputError('a network takes the place of a policy and a graph; give one or the other');
    return cascadeScenario(policy, withGraph(options));
  },
  adoption: (policy, options) => adoptionScenario(policy, options.to ?? DEFAULT_ADOPTED, withGraph(options)),
  sybil: (policy, options) => sybilScenario(policy, withGraph(options)),
  'top-tier-change': (policy, options) => topTierChangeScenario(policy, withGraph(options)),
  evolve: async (policy, options) => evolveScenario(policy, await seriesOf(options), options),
  capture: (policy, options) => captureScenario(policy, withGraph(options)),
};

/**
 * Turns one of the paper's arguments into an experiment. The graph is `internet-like` unless you give one.
 *
 * @example const { points } = await scenario('adoption', { to: myPolicy, steps: 4 });
 */
export async function scenario<N extends keyof ScenarioOptions>(
  name: N,
  options: ScenarioOptions[N] = {} as ScenarioOptions[N],
): Promise<ScenarioResults[N]> {
  if ((options as StudyOptions | undefined)?.mergeBy !== undefined)
    throw new InputError('a scenario counts nodes; mergeBy is for analyze, compare and sweep');
  choose('scenario', name, Object.keys(STUDIES));
  return STUDIES[name](options.policy ?? DEFAULT_POLICIES[name], options);
}

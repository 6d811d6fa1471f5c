import { cascadeOf, readableNames } from '../../../analysis/describe/structure.js';
import { checkFbas } from '../../../analysis/prepare/check-fbas.js';
import { applyFilters } from '../../../analysis/prepare/filters.js';
import { resolveNodes } from '../../../analysis/prepare/names.js';
import { readNetwork } from '../../../datasets/networks/read-network.js';
import { Cascade } from '../../../model/cascade.js';
import { coreIds } from '../../../model/clusters.js';
import type { Fbas } from '../../../model/fbas.js';
import { indexFbas } from '../../../model/indexed-fbas.js';
import type { Policy } from '../../../policies/policy.js';
import { InputError } from '../../../support/errors.js';
import { counted, listed } from '../../../support/text.js';
import { analyzeAs } from '../analyze-as.js';
import { analysisOptions, type StudyOptions } from '../study.js';
import { type ScenarioHead, scenarioHead } from './scenario.js';
import { Stage } from './stage.js';

export interface CascadeOptions extends StudyOptions {
  /** A network or its file, in place of a policy and a graph. */
  network?: Fbas | string;
  /** Who fails. By default, the smallest blocking set that is found. */
  crashed?: readonly string[];
}

export interface CascadeResult extends ScenarioHead {
  scenario: 'cascade';
  /** How many nodes were in a quorum, and in the core, before anyone failed. */
  before: { network: number; core: number };
  /** Absent in results of 1.0.0. */
  oneNodeQuorumsLeftOut?: number;
  /** Round 0 holds the failing nodes. `core` are those of the fallen that belong to the core. */
  rounds: { fallen: string[]; core: string[] }[];
  names?: Record<string, string>;
}

/** Who falls in which round after some nodes fail. */
export async function cascadeScenario(
  policy: Policy | string,
  options: CascadeOptions,
): Promise<CascadeResult> {
  const { network: given } = options;
  const stage = given === undefined ? await Stage.settle([policy], options) : undefined;
  const network =
    typeof given === 'string' ? await readNetwork(given, options) : (given ?? (stage as Stage).fbas);
  checkFbas(network);
  const fbas = applyFilters(network, analysisOptions(options));
  const indexed = indexFbas(fbas);
  const core = coreIds(indexed);
  if (core.size === 0) throw new InputError('the network has no quorum, so nothing can fall');
  const smallest = options.crashed
    ? undefined
    : (
        await analyzeAs('finding a blocking set', network, {
          ...analysisOptions(options),
          only: ['blocking'],
        })
      ).minimalBlockingSets?.smallest;
  const failing = smallest?.example ?? resolveNodes(network, options.crashed);
  const rounds = cascadeOf(indexed, failing).map((fallen) => ({
    fallen,
    core: fallen.filter((id) => core.has(id)),
  }));
  if (rounds.length === 0)
    throw new InputError(
      failing.length > 0
        ? `${listed(failing)}: in no quorum even before failing`
        : 'name the nodes that fail with --crashed',
    );
  return {
    ...(await scenarioHead(
      { ...options, runs: 1, graph: typeof given === 'string' ? given : options.graph },
      stage ? [policy] : [],
      stage,
      smallest?.atLeast !== smallest?.atMost,
    )),
    ...(typeof given === 'object' && {
      inputs: [{ name: `a given network of ${counted(network.nodes.length, 'node')}` }],
    }),
    scenario: 'cascade',
    before: { network: new Cascade(indexed).standing, core: core.size },
    oneNodeQuorumsLeftOut: network.nodes.length - fbas.nodes.length,
    rounds,
    names: readableNames(network),
  };
}

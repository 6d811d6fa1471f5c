import type { Policy } from '../../../policies/policy.js';
import { within, withoutRepeats } from '../../../support/control.js';
import { choose } from '../../../support/names.js';
import { checkNumber, type Params } from '../../../support/parameters.js';
import { Random } from '../../../support/random.js';
import type { Buffers } from '../buffers.js';
import { type StudyOptions, studySettings } from '../study.js';
import { Baseline, measureChange } from './baseline.js';
import { type ScenarioHead, scenarioHead } from './scenario.js';
import { Stage } from './stage.js';

export interface AdoptionOptions extends StudyOptions {
  steps?: number;
  /** Who switches first: `random` nodes, or those of the highest `rank`. */
  order?: string;
}

export interface AdoptionResult extends ScenarioHead {
  scenario: 'adoption';
  to: string;
  /** The parameters of that policy. Absent in results of 1.0.0. */
  toParams?: Params;
  order: 'random' | 'rank';
  points: { share: number; adopters: number; seed: number; buffers: Buffers }[];
}

function queueOf(
  { environment: { nodes, rank }, settings }: Stage,
  order: AdoptionResult['order'],
): string[] {
  return order === 'rank'
    ? nodes.toSorted((a, b) => rank(b) - rank(a))
    : new Random(settings.seed, 'adoption').shuffled(nodes);
}

/**
 * The buffers as a growing share of nodes switches policy. The others keep reacting by the old one.
 * Each seed settles the network anew, as `simulate` does with that seed on the same graph.
 */
export async function adoptionScenario(
  from: Policy | string,
  to: Policy | string,
  given: AdoptionOptions,
): Promise<AdoptionResult> {
  const options = { ...given, onWarning: withoutRepeats(given) };
  const steps = checkNumber('the number of steps', options.steps ?? 10, { integer: true, min: 1, max: 1000 });
  const order = choose('order', options.order ?? 'random', ['random', 'rank']);
  const { seeds } = studySettings(options);
  const first = await Stage.settle([from, to], options);
  const points: AdoptionResult['points'] = [];
  const tally = { runs: 0, unsettled: 0, dependsOnSeed: false };
  for (const seed of seeds) {
    const stage =
      seed === seeds[0] ? first : await Stage.settle([from, to], { ...options, seed }, first.graph);
    const [old, adopted] = stage.settings.policies;
    const baseline = new Baseline(stage.fbas, options);
    const queue = queueOf(stage, order);
    for (let step = 0; step <= steps; step++) {
      const adopters = new Set(queue.slice(0, Math.round((queue.length * step) / steps)));
      const control = within(`seed ${seed}, ${adopters.size} adopters`, options, {
        done: points.length,
        total: seeds.length * (steps + 1),
      });
      const fbas = await stage.after({
        ...control,
        policyOf: (node) => (adopters.has(node) ? adopted : old),
      });
      const { buffers } = await measureChange(baseline.filter(fbas), { ...options, ...control, seed });
      points.push({ share: step / steps, adopters: adopters.size, seed, buffers });
    }
    tally.runs++;
    tally.unsettled += stage.unsettled;
    tally.dependsOnSeed ||= order === 'random' || stage.dependsOnSeed;
    if (!tally.dependsOnSeed) break;
  }
  const { runs, ...overSeeds } = tally;
  const isPartial = points.some(({ buffers }) => buffers.partial);
  const head = await scenarioHead({ ...options, runs }, [from, to], first, isPartial);
  const { policy, params } = first.settings.policies[1];
  return { ...head, ...overSeeds, scenario: 'adoption', to: policy.name, toParams: params, order, points };
}

import { within } from '../../../support/control.js';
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

/** The buffers as a growing share of nodes switches policy. The others keep reacting by the old one. */
export async function adoptionScenario(
  from: string,
  to: string,
  options: AdoptionOptions,
): Promise<AdoptionResult> {
  const steps = checkNumber('the number of steps', options.steps ?? 10, { integer: true, min: 1, max: 1000 });
  const order = choose('order', options.order ?? 'random', ['random', 'rank']);
  const seeds = studySettings(options).seeds.slice(0, order === 'rank' ? 1 : undefined);
  const stage = await Stage.settle([from, to], options);
  const [old, adopted] = stage.settings.policies;
  const { nodes, rank } = stage.world;
  const baseline = new Baseline(stage.fbas, options);
  const points: AdoptionResult['points'] = [];
  for (const seed of seeds) {
    const queue =
      order === 'rank'
        ? nodes.toSorted((a, b) => rank(b) - rank(a))
        : new Random(seed, 'adoption').shuffled(nodes);
    for (let step = 0; step <= steps; step++) {
      const adopters = new Set(queue.slice(0, Math.round((nodes.length * step) / steps)));
      const control = within(`${adopters.size} adopters`, options, {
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
  }
  const head = await scenarioHead(
    { ...options, runs: seeds.length },
    [from, to],
    stage,
    points.some(({ buffers }) => buffers.partial),
  );
  return { ...head, scenario: 'adoption', to: adopted.policy.name, toParams: adopted.params, order, points };
}

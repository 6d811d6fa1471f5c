import type { AnalysisResult, MeasureName } from '../analysis/result.js';
import type { SimulationRecord } from '../simulations/simulator/simulate.js';
import type { Everyone } from '../simulations/studies/everyone.js';
import type { Rollout } from '../simulations/studies/rollout/rollout.js';
import type { Value } from './quantity.js';

/** What is at hand of one network. */
export interface Source {
  analysis?: AnalysisResult;
  everyone?: Omit<Everyone, 'liveShare'> & Partial<Everyone>;
  run?: Pick<SimulationRecord, 'rounds' | 'settled'>;
  /** In a series: the worst mix with the network before. */
  rollout?: Rollout;
  /** The chance that a node fails. */
  p?: number;
}

/** An analysis gives its chances for several p. */
export function atP<Chance extends { p: number }>(
  chances: Chance[] | undefined,
  p: number,
): Chance | undefined {
  return chances?.find((chance) => chance.p === p);
}

export type Unit =
  'nodes' | 'organizations' | 'groups' | 'validators' | 'clusters' | 'rounds' | 'chance' | 'share';

export interface Measure {
  /** As `plot --y` takes it. */
  name: string;
  /** Heads its column and its panel. */
  label: string;
  unit: Unit;
  /**
   * `core`: in the tables and figures of every study, and in `diff`. `all-nodes`: in a comparison's part
   * on all nodes. `series`: where networks follow each other in time.
   * Without it, a measure is there for `plot` and for the reports that ask for it.
   */
  shown?: 'core' | 'all-nodes' | 'series';
  /** Set where policies are to be ranked by it. */
  better?: 'higher' | 'lower';
  /** The word for `null`. */
  none?: string;
  /** Whether it depends on the chance that a node fails. */
  dependsOnP?: true;
  /** Whether it counts the one-node quorums that a study leaves out of the core. */
  keepsOneNodeQuorums?: true;
  /** What the analysis must take for it, as `--measure` does. */
  needs?: MeasureName;
  /** The measure in whose panel it is drawn, if both are plotted. */
  beside?: string;
  /** For a mean size: the measures of the smallest and the largest, between which a band is drawn. */
  between?: [string, string];
  /** Absent where a study fills in the values itself. */
  read?(source: Source): Value;
}

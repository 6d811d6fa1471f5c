import type { Policy } from '../../../policies/policy.js';
import { FORMAT_VERSION, VERSION } from '../../../support/installation.js';
import { type GraphRecord, recordInputs } from '../../simulator/graph-input.js';
import type { SimulationRecord } from '../../simulator/simulate.js';
import { type StudyOptions, studySettings, type StudySettings } from '../study.js';
import type { Stage } from './stage.js';

export interface ScenarioHead {
  formatVersion: 1;
  kind: 'scenario';
  version: string;
  /** The graph or the network, and then the policies that came from files. */
  inputs: GraphRecord[];
  settings: StudySettings;
  /**
   * When it was decided which nodes to measure. Results of 1.0.0 lack this: after each change,
   * that release left out one-node quorums anew, and in a Sybil attack took the largest cluster.
   */
  filtered?: 'before-change';
  /** The run that the scenario starts from, unless that was a network file. */
  simulation?: SimulationRecord;
  /** Whether chance or the order of turns could matter in some run. Absent in results up to 1.1.0, and of `evolve`, whose runs each say so. */
  dependsOnSeed?: boolean;
  /** How many of its networks were measured without having settled. */
  unsettled: number;
  /** Whether a limit left some measure as bounds. */
  partial: boolean;
}

export async function scenarioHead(
  options: StudyOptions,
  policies: readonly (Policy | string)[],
  stage: Stage | undefined,
  partial: boolean,
): Promise<ScenarioHead> {
  return {
    formatVersion: FORMAT_VERSION,
    kind: 'scenario',
    version: VERSION,
    inputs: await recordInputs(options, policies),
    settings: studySettings(options),
    filtered: 'before-change',
    // A ranking may have come into use only with the change.
    simulation: stage && { ...stage.record, ranking: stage.environment.usedRanking },
    dependsOnSeed: stage?.dependsOnSeed,
    unsettled: stage?.unsettled ?? 0,
    partial,
  };
}

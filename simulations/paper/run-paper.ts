import { join } from 'node:path';
import { within } from '../../support/control.js';
import { InputError, messageOf } from '../../support/errors.js';
import { FORMAT_VERSION, VERSION } from '../../support/installation.js';
import { choose } from '../../support/names.js';
import { keyOf, recall, save } from '../../support/saved.js';
import type { Claim } from './claims/claim.js';
import { editionNote, graphClaims } from './claims/graph-claims.js';
import { stellarClaims } from './claims/stellar-claims.js';
import { closedFormClaims, exampleClaims, scalabilityClaims, theoremClaims } from './claims/theory-claims.js';
import { PAPER_YEARS, type PaperContext, type PaperGraph } from './context.js';
import { type ExperimentData, type ExperimentName, experiments } from './experiments.js';

export interface PaperResult {
  formatVersion: 1;
  kind: 'paper';
  version: string;
  seed: number;
  full: boolean;
  graphs: PaperGraph[];
  claims: Claim[];
  /** Absent in results of 1.0.0, which asked for less evidence on growth and on the Stellar network. */
  claimRules?: 2;
  /** A note for each snapshot that is another edition than the paper's. */
  editions: string[];
  experiments: ExperimentData;
  failures: { experiment: ExperimentName; message: string; isBadInput: boolean }[];
}

export type Outcome = 'done' | 'reused' | 'failed';

export function chooseExperiments(only?: readonly string[]): ExperimentName[] {
  const names = Object.keys(experiments) as ExperimentName[];
  const chosen = only?.map((name) => choose('experiment', name, names)) ?? names;
  return names.filter((name) => chosen.includes(name));
}

/**
 * Runs the chosen experiments, saving each in the folder as it ends. What is saved from the same inputs
 * is reused, also of the experiments that were not chosen, so that a narrower rerun loses nothing.
 */
export async function runPaper(
  context: PaperContext,
  chosen: readonly ExperimentName[],
  folder: string,
  onOutcome: (name: ExperimentName, outcome: Outcome) => void,
): Promise<PaperResult> {
  const data: Record<string, unknown> = {};
  const failures: PaperResult['failures'] = [];
  for (const name of chooseExperiments()) {
    const path = join(folder, 'experiments', `${name}.json`);
    let outcome: Outcome = 'reused';
    try {
      const key = keyOf([name, await experiments[name].inputs(context)]);
      data[name] = (recall(path, key) as { data: unknown } | undefined)?.data;
      if (data[name] === undefined && chosen.includes(name)) {
        data[name] = await experiments[name].run({ ...context, ...within(name, context) });
        save(path, key, { data: data[name] });
        outcome = 'done';
      }
    } catch (error) {
      if (chosen.includes(name))
        failures.push({
          experiment: name,
          message: messageOf(error),
          isBadInput: error instanceof InputError,
        });
      outcome = 'failed';
    }
    if (chosen.includes(name)) onOutcome(name, outcome);
  }
  const { seed, full, graphs } = context;
  const claims = [
    ...exampleClaims(data),
    ...closedFormClaims(data),
    ...scalabilityClaims(data),
    ...graphClaims(
      data,
      graphs.map(({ key }) => key),
    ),
    ...theoremClaims(data),
    ...stellarClaims(data),
  ];
  const editions = PAPER_YEARS.flatMap((year) => editionNote(data, year) ?? []);
  return {
    formatVersion: FORMAT_VERSION,
    kind: 'paper',
    version: VERSION,
    seed,
    full,
    graphs,
    claims,
    claimRules: 2,
    editions,
    experiments: data,
    failures,
  };
}

import { existsSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { findDay } from '../../datasets/dates.js';
import { isGenerator } from '../../datasets/generators/generate.js';
import type { Policy } from '../../policies/policy.js';
import type { ListedGraph } from '../../simulations/simulator/given.js';
import type { ScorecardResult } from '../../simulations/studies/scorecard/result.js';
import {
  runScorecard,
  type ScorecardOptions as Options,
} from '../../simulations/studies/scorecard/scorecard.js';
import { InputError } from '../../support/errors.js';
import { listed } from '../../support/text.js';
import { expandPatterns, filesIn } from '../command-line/patterns.js';

export interface ScorecardOptions extends Options {
  /** Files, folders, patterns, generators or graphs. */
  graphs: readonly ListedGraph[] | string;
}

// Notes and scripts can pass for edge lists, since any two words on a line make an edge.
const NO_GRAPH =
  /^(readme|licen[cs]e|copying|notes?|makefile|\w+sums|thumbs\.db)\b|\.(md|pdf|html?|png|svg|sh|py|[cm]?[jt]s|ya?ml|log|tmp|part|bak)$|~$/i;

export function isFolder(path: string): boolean {
  return !isGenerator(path) && existsSync(path) && statSync(path).isDirectory();
}

/** A folder's files. One that does not belong would be counted as a graph, so it is refused. */
function graphsIn(folder: string): string[] {
  const files = filesIn(folder);
  if (files.length === 0) throw new InputError(`${folder}: the folder has no files`);
  const undated = files.filter((file) => findDay(basename(file)) === undefined);
  const refuse = (strays: string[], why: string): void => {
    if (strays.length > 0)
      throw new InputError(
        `${listed(strays)}: ${why}; move it out of the folder, or name the graphs with a pattern or with several --graph flags`,
      );
  };
  refuse(
    files.filter((file) => NO_GRAPH.test(basename(file))),
    'by its name, this is no graph',
  );
  if (2 * undated.length < files.length)
    refuse(undated, "unlike the folder's other files, this has no date in its name");
  return files;
}

export async function graphsOf(given: ScorecardOptions['graphs']): Promise<ListedGraph[]> {
  const graphs: ListedGraph[] = [];
  for (const graph of [given].flat()) {
    if (typeof graph !== 'string') graphs.push(graph);
    else
      for (const path of await expandPatterns([graph]))
        graphs.push(...(isFolder(path) ? graphsIn(path) : [path]));
  }
  return graphs;
}

/**
 * Puts each policy through some trials on many graphs, as `compare` does with several graphs.
 *
 * @example const { scorecard: [mine] } = await scorecard([myPolicy], { graphs: 'data/caida', trials: ['all'] });
 */
export async function scorecard(
  policies: readonly (Policy | string)[],
  options: ScorecardOptions,
): Promise<ScorecardResult> {
  return runScorecard(policies, await graphsOf((options as Partial<ScorecardOptions>).graphs ?? []), options);
}

import type { SweepResult, SweepRow } from '../../simulations/sweep/collect.js';
import type { Cell, Row } from '../../support/csv.js';
import { groupBy } from '../../support/groups.js';
import { counted } from '../../support/text.js';
import { estimateCells } from '../sentences/estimates.js';
import { buffersRow, everyoneRow, furtherRow, inexactRow } from '../table/released-columns.js';

const paramNames = (rows: readonly SweepRow[]): string[] => [
  ...new Set(rows.flatMap(({ params }) => Object.keys(params))),
];

/** A parameter may be named `constructor`, which every object inherits. */
function paramOf({ params }: Pick<SweepRow, 'params'>, name: string): SweepRow['params'][string] | undefined {
  return Object.hasOwn(params, name) ? params[name] : undefined;
}

function familyEstimates(name: 'quorums' | 'blocking', measured: SweepRow['measured']): Row {
  const estimate = measured?.families[name]?.estimate;
  return {
    ...estimateCells(`${name}_count`, estimate?.count),
    ...estimateCells(`${name}_mean_size`, estimate?.mean),
  };
}

/** One row a cell, with the same columns in every row and no timings. */
export function sweepRows({ rows, analysis }: SweepResult): Row[] {
  const names = paramNames(rows);
  return rows.map(
    ({
      graph,
      date,
      policy,
      ranking,
      threshold,
      params,
      seed,
      status,
      message,
      warning,
      file,
      measured,
    }) => ({
      graph,
      date,
      policy,
      ranking,
      threshold,
      ...Object.fromEntries(names.map((name) => [`param_${name}`, paramOf({ params }, name)] as const)),
      seed,
      status,
      nodes: measured?.nodes,
      analyzed_nodes: measured?.analyzedNodes,
      rounds: measured?.rounds,
      clusters: measured?.clusters,
      ...buffersRow(measured?.buffers),
      ...Object.fromEntries<Cell>(
        (['quorums', 'blocking', 'splitting'] as const).flatMap((name) => [
          [`${name}_count`, measured?.families[name]?.count] as const,
          [`${name}_mean_size`, measured?.families[name]?.mean] as const,
        ]),
      ),
      ranking_params: Object.entries(measured?.rankingParams ?? {})
        .map(([name, value]) => `${name}=${String(value)}`)
        .join(' '),
      message: (message ?? warning)?.replace(/\s+/g, ' '),
      file,
      ...familyEstimates('quorums', measured),
      ...familyEstimates('blocking', measured),
      ...inexactRow(measured?.buffers),
      ...everyoneRow(measured?.everyone),
      depends_on_seed: measured?.dependsOnSeed,
      ...furtherRow(measured?.buffers.further),
      ...(analysis.mergeBy !== undefined && { merged_by: analysis.mergeBy }),
    }),
  );
}

export function statusText({ rows }: SweepResult): string {
  return `${counted(rows.length, 'cell')}: ${groupBy(rows, ({ status }) => status)
    .map((same) => `${same.length} ${same[0].status}`)
    .join(', ')}.`;
}

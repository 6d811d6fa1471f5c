// The worst mixes between the networks of a series, in sentences.
import { endsOf } from '../../measures/quantity.js';
import { counted, listed } from '../../support/text.js';
import type { StudyRow } from '../table/study-table.js';

export const MIX_NOTE =
  'In a mix, some nodes have their old quorum set and the others their new one; nodes that join or leave count as running. Its splitting sets are those of the joint core, which can be larger than the old or the new core.';

/** @param rows One network through time. Only what the bounds prove is said. */
export function mixFindings<Row extends StudyRow>(
  rows: readonly Row[],
  labelOf: (row: Row) => string,
): string[] {
  const steps = rows.slice(1).map((row, i) => ({ row, ends: [rows[i], row] }));
  const measured = steps.filter(({ row }) => row.values['mix-splitting'] !== undefined);
  if (measured.length === 0) return [];
  const worse = (family: string): typeof steps =>
    measured.filter(({ row, ends }) => {
      const { high } = endsOf(row.values[`mix-${family}`]);
      return ends.every(({ values }) => high < endsOf(values[`smallest-${family}`]).low);
    });
  const clause = (some: typeof steps, effect: string): string[] => {
    const labels = some.map(({ row }) => labelOf(row));
    return some.length > 0
      ? [`${effect} on ${some.length} of ${counted(measured.length, 'step')} (to ${listed(labels, 4)})`]
      : [];
  };
  const forks = worse('splitting').filter(({ row }) => row.values['mix-splitting']?.atMost === 0);
  const clauses = [
    ...clause(worse('splitting'), 'is easier to split than both ends'),
    ...clause(forks, 'lacks intersection, unlike both ends,'),
    ...clause(worse('blocking'), 'is easier to halt than both ends'),
  ];
  const verdict =
    clauses.length > 0
      ? `Halfway, some mix ${clauses.join('; some mix ')}.`
      : 'No mix was found to be worse than both of its ends.';
  return [`${verdict} ${MIX_NOTE}`];
}

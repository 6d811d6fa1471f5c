// The parts of a comparison that results of release 1.0.0 lack.
import { shownIn } from '../../measures/all.js';
import type { Measure } from '../../measures/measure.js';
import { quorumSetSizes } from '../../measures/quorum-set-size.js';
import { furtherMeasures } from '../../measures/stored.js';
import type { ComparisonResult } from '../../simulations/studies/compare.js';
import { listed } from '../../support/text.js';
import { type Figure, type Section, type Table, tableOf } from '../article.js';
import { histogramPanels } from '../figures/histograms.js';
import { plotFigure } from '../plot/figure.js';
import { captionOf, measureColumns, valueColumns } from '../table/cells.js';
import { withReleasedNames } from '../table/released-columns.js';
import { comparisonTable } from '../table/studies.js';
import { groupRows, type StudyRow } from '../table/study-table.js';

const FAMILIES = [
  ['minimalQuorums', 'quorums', 'Minimal quorums'],
  ['minimalBlockingSets', 'blocking-sets', 'Minimal blocking sets'],
  ['minimalSplittingSets', 'splitting-sets', 'Minimal splitting sets of the core'],
] as const;

export const asReleased = (figure: Figure): Figure =>
  withReleasedNames(figure, {
    series: { Measured: 'The policy' },
    panel: {
      Rounds: 'Rounds to settle',
      'Live share': 'Live when nodes fail',
      'Quorum set: mean': 'Mean quorum set',
    },
  });

export function hasFailed({ failures }: ComparisonResult, policy: string | number): boolean {
  return failures.some(({ label }) => label === policy);
}

/** A policy's name for tables and figures, where the runs before a failure must not pass for all. */
function nameWithFailure(result: ComparisonResult, policy: string | number): string {
  return hasFailed(result, policy) ? `${policy} (failed in a later run)` : String(policy);
}

/** Release 1.1.0 let a failed policy take part, and it may have pushed others off the list. */
export function unbeatenOf(result: ComparisonResult): string[] | undefined {
  return result.unbeaten?.some((label) => hasFailed(result, label)) ? undefined : result.unbeaten;
}

export function unbeatenNote(result: ComparisonResult): string[] {
  const unbeaten = unbeatenOf(result);
  const policies = new Set(result.runs.map(({ label }) => label).filter((label) => !hasFailed(result, label)))
    .size;
  if (!unbeaten || policies < 2) return [];
  const further = furtherMeasures()
    .filter(({ better }) => better)
    .map(({ label }) => label.toLowerCase());
  const measures = [
    'intersection, both smallest sets, the chance of a halt',
    ...further,
    'and the measures of all nodes',
  ].join(', ');
  return [
    unbeaten.length === policies
      ? `No policy is shown to beat another on every measure (${measures}).`
      : `Not shown to be beaten by another on every measure (${measures}): ${listed(unbeaten, policies)}.`,
  ];
}

/** A line for each policy that has a run. */
export function policyTable(
  result: ComparisonResult,
  name: string,
  lead: string,
  measures: readonly Measure[],
): Table {
  const { rows } = comparisonTable(result);
  const policies = groupRows(rows, [{ name: 'policy' }]).filter(([{ from }]) => from);
  const nameOf = ([{ settings }]: StudyRow[]): string =>
    nameWithFailure(result, String(settings.get('policy')));
  const caption = captionOf(lead, measures, rows);
  if (measures.some(({ shown }) => shown === 'core')) {
    const Policy = (own: StudyRow[]): string =>
      nameOf(own) + (own.length > 1 ? ` (${own.length} seeds)` : '');
    return tableOf(name, caption, policies, { Policy, ...measureColumns(measures) }, 2);
  }
  const { Intersection, ...released } = measureColumns(
    measures.filter((each) => !furtherMeasures().includes(each)),
  );
  const later = { 'Intersection of the core': Intersection, ...valueColumns(measures) };
  return tableOf(name, caption, policies, { Policy: nameOf, ...released, ...later });
}

export function everyoneSection(result: ComparisonResult): Section[] {
  if (!result.runs.some(({ everyone }) => everyone)) return [];
  const caption =
    'All nodes as simulated, one-node quorums included: the share that is in no quorum, the share that stays in one when nodes fail, and how many validators a node names.';
  const measures = shownIn('all-nodes');
  const choice = {
    x: 'policy',
    y: measures.map(({ name }) => name),
    title: 'What a policy does for all nodes',
  };
  const [, median, largest] = quorumSetSizes;
  const columns = [...measures, { ...median, label: 'Median' }, { ...largest, label: 'Largest' }];
  const blocks = [
    policyTable(result, 'everyone', caption, columns),
    asReleased(plotFigure(comparisonTable(result), choice, 'everyone', caption)),
  ];
  return [{ title: 'Beyond the core', blocks }];
}

export function histogramSection({ runs, settings }: ComparisonResult, subtitle: string): Section[] {
  const unit = settings.mergeBy === undefined ? 'nodes' : 'groups';
  const figures = FAMILIES.flatMap(([key, name, title]) => {
    const panels = runs.flatMap(({ label, families }) => {
      const family = families?.[key];
      return family ? { key, label, family } : [];
    });
    const caption = `${title} by size, for the first seed of each policy.`;
    return panels.length > 0 ? histogramPanels(panels, unit, { name, title, subtitle, caption }) : [];
  });
  return figures.length > 0 ? [{ title: 'Histograms', blocks: figures }] : [];
}

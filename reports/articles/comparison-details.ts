// The parts of a comparison that results of release 1.0.0 lack.
import type { ComparisonResult } from '../../simulations/studies/compare.js';
import { listed } from '../../support/text.js';
import { type Section, tableOf } from '../article.js';
import { ESTIMATE_NOTE } from '../sentences/estimates.js';
import { histogramPanels } from '../figures/histograms.js';
import { measuresFigure } from '../figures/measures.js';
import { groupBy } from '../figures/observations.js';
import { EVERYONE_PANELS, everyoneColumns, observeEveryone } from './everyone.js';

const FAMILIES = [
  ['minimalQuorums', 'quorums', 'Minimal quorums'],
  ['minimalBlockingSets', 'blocking-sets', 'Minimal blocking sets'],
  ['minimalSplittingSets', 'splitting-sets', 'Minimal splitting sets of the core'],
] as const;

export function hasFailed({ failures }: ComparisonResult, policy: string | number): boolean {
  return failures.some(({ label }) => label === policy);
}

/** A policy's name for tables and figures, where the runs before a failure must not pass for all. */
export function nameWithFailure(result: ComparisonResult, policy: string | number): string {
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
  const measures = 'intersection, both buffers, the chance of a halt, and the measures of all nodes';
  return [
    unbeaten.length === policies
      ? `No policy is shown to beat another on every measure (${measures}).`
      : `Not shown to be beaten by another on every measure (${measures}): ${listed(unbeaten, policies)}.`,
  ];
}

export function everyoneSection(result: ComparisonResult, subtitle: string): Section[] {
  const { runs, settings } = result;
  const measured = runs.flatMap(({ label, everyone }) => (everyone ? { label, everyone } : []));
  if (measured.length === 0) return [];
  const failures = `Nodes fail with p = ${settings.failureProbability}.`;
  const caption = `All nodes as simulated, one-node quorums included: the share that is in no quorum, the share that stays in one when nodes fail, and how many validators a node names. ${failures}`;
  const isSampled = measured.some(({ everyone: { liveShare } }) => liveShare.low < liveShare.high);
  const table = tableOf(
    'everyone',
    isSampled ? `${caption} ${ESTIMATE_NOTE}` : caption,
    groupBy(measured, ({ label }) => label),
    {
      Policy: ([{ label }]) => nameWithFailure(result, label),
      ...everyoneColumns((each: typeof measured) => each.map(({ everyone }) => everyone)),
    },
  );
  const figure = measuresFigure(
    measured.flatMap(({ label, everyone }) => observeEveryone(everyone, 'The policy', label)),
    {
      x: { title: 'Policy', type: 'names' },
      labelOf: (label) => nameWithFailure(result, label),
      panels: Object.values(EVERYONE_PANELS),
    },
    {
      name: 'everyone',
      title: 'What a policy does for all nodes',
      subtitle: `${subtitle} ${failures}`,
      caption,
    },
  );
  return [{ title: 'Beyond the core', blocks: [table, figure] }];
}

export function histogramSection({ runs }: ComparisonResult, subtitle: string): Section[] {
  const figures = FAMILIES.flatMap(([key, name, title]) => {
    const panels = runs.flatMap(({ label, families }) => {
      const family = families?.[key];
      return family ? { key, label, family } : [];
    });
    const caption = `${title} by size, for the first seed of each policy.`;
    return panels.length > 0 ? histogramPanels(panels, 'nodes', { name, title, subtitle, caption }) : [];
  });
  return figures.length > 0 ? [{ title: 'Histograms', blocks: figures }] : [];
}

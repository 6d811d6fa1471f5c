// The parts of a comparison that results of release 1.0.0 lack.
import type { ComparisonResult } from '../../simulations/studies/compare.js';
import { listed } from '../../support/text.js';
import { type Section, tableOf } from '../article.js';
import { ESTIMATE_NOTE } from '../estimates.js';
import { histogramPanels } from '../figures/histograms.js';
import { measuresFigure } from '../figures/measures.js';
import { groupBy } from '../figures/observations.js';
import { EVERYONE_PANELS, everyoneColumns, observeEveryone } from './everyone.js';

const FAMILIES = [
  ['minimalQuorums', 'quorums', 'Minimal quorums'],
  ['minimalBlockingSets', 'blocking-sets', 'Minimal blocking sets'],
  ['minimalSplittingSets', 'splitting-sets', 'Minimal splitting sets of the core'],
] as const;

export function unbeatenNote({ runs, unbeaten }: ComparisonResult): string[] {
  const policies = new Set(runs.map(({ label }) => label)).size;
  if (!unbeaten || policies < 2) return [];
  const measures = 'intersection, both buffers, the chance of a halt, and the measures of all nodes';
  return [
    unbeaten.length === policies
      ? `No policy is shown to beat another on every measure (${measures}).`
      : `Not shown to be beaten by another on every measure (${measures}): ${listed(unbeaten, policies)}.`,
  ];
}

export function everyoneSection({ runs, settings }: ComparisonResult, subtitle: string): Section[] {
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
      Policy: ([{ label }]) => label,
      ...everyoneColumns((each: typeof measured) => each.map(({ everyone }) => everyone)),
    },
  );
  const figure = measuresFigure(
    measured.flatMap(({ label, everyone }) => observeEveryone(everyone, 'The policy', label)),
    { x: { title: 'Policy', type: 'names' }, panels: Object.values(EVERYONE_PANELS) },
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

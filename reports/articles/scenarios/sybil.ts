import type { SybilResult } from '../../../simulations/scenarios/sybil.js';
import { counted, listed } from '../../../support/text.js';
import { type Article, tableOf, text } from '../../article.js';
import { measuresFigure } from '../../figures/measures.js';
import { groupBy, rangeText } from '../../figures/observations.js';
import { scenarioArticle, settingText } from './frame.js';

const PANELS = {
  blocking: { name: 'Further nodes needed to halt', unit: 'Nodes' },
  splitting: { name: 'Further nodes needed to split', unit: 'Nodes' },
};
const MEASURES = ['blocking', 'splitting'] as const;

export function sybilArticle(result: SybilResult): Article {
  const { points, attackers, vouchers, topTier } = result;
  const variant = (checked: boolean): string => (checked ? 'With the plausibility check' : 'Without a check');
  const findings = groupBy(points, ({ checked }) => checked).map((runs) => {
    const needed = (measure: (typeof MEASURES)[number]): string => {
      const first = runs.find(({ buffers }) => buffers[measure]?.atMost === 0);
      if (first?.sybils === 0) return 'succeeds without any Sybil';
      return first
        ? `succeeds with ${counted(first.sybils, 'Sybil')}`
        : `was not found to succeed with up to ${runs.length - 1}`;
    };
    return `${variant(runs[0].checked)}, halting the core ${needed('blocking')}, and splitting it ${needed('splitting')}.`;
  });
  const cell = (i: number, measure: (typeof MEASURES)[number]) => (pair: typeof points) =>
    rangeText([pair[i].buffers[measure]]);
  findings.unshift(
    `The attack comes from ${listed(attackers)}; the top tier has ${counted(topTier, 'node')}.`,
  );
  return scenarioArticle(result, 'A Sybil attack from within the top tier', findings, [
    text(
      'An attacker adds Sybils to its quorum set, and they copy that set. The others react by their policy. Then attacker and Sybils do their worst: they fall silent to halt the largest cluster, or agree to anything to split it.',
    ),
    text(
      `With the plausibility check, a node heeds a newcomer only if at least ${vouchers} of its neighbors name it. That stops fewer than ${vouchers} attackers, and no more.`,
    ),
    tableOf(
      'sybil',
      'How many honest nodes would have to fail besides. At 0 the attack succeeds on its own.',
      groupBy(points, ({ sybils }) => sybils),
      {
        Sybils: ([{ sybils }]) => sybils,
        'Honest nodes to halt, unchecked': cell(0, 'blocking'),
        'Honest nodes to split, unchecked': cell(0, 'splitting'),
        'Honest nodes to halt, checked': cell(1, 'blocking'),
        'Honest nodes to split, checked': cell(1, 'splitting'),
      },
      0,
    ),
    measuresFigure(
      points.flatMap(({ sybils, checked, buffers }) =>
        MEASURES.map((measure) => ({
          panel: PANELS[measure].name,
          series: variant(checked),
          x: sybils,
          value: buffers[measure],
        })),
      ),
      { x: { title: 'Sybils', type: 'whole' }, panels: Object.values(PANELS) },
      {
        name: 'sybil',
        title: 'What is left of the buffers under a Sybil attack',
        subtitle: settingText(result),
        caption:
          'Honest nodes that would have to fail besides the attacker and its Sybils. At 0 the attack succeeds.',
      },
    ),
  ]);
}

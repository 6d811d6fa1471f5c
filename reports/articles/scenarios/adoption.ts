import type { Intersection } from '../../../analysis/result.js';
import type { AdoptionResult } from '../../../simulations/studies/scenarios/adoption.js';
import { type Article, tableOf, text } from '../../article.js';
import { measuresFigure } from '../../figures/measures.js';
import { groupBy } from '../../figures/observations.js';
import { paramsText } from '../../sentences/wording.js';
import { buffersColumns, captionOf, haltNotes, measureText, observe, PANELS } from '../buffers.js';
import { scenarioArticle, settingText } from './frame.js';

const percent = (share: number): number => Number((100 * share).toFixed(1));

const ONE_ORDER_NOTE =
  'This result is from a release whose seeds changed only who switches first, and not the order of turns or what a policy draws. That can hide a fork, so run the scenario again before citing it.';

export function adoptionArticle(result: AdoptionResult): Article {
  const { points, to, order } = result;
  const params = paramsText(result.toParams ?? {});
  const steps = groupBy(points, ({ share }) => share).map((runs) => ({
    share: percent(runs[0].share),
    runs: runs.map(({ buffers }) => buffers),
  }));
  const all = points.map(({ buffers }) => buffers);
  const change = (measure: 'blocking' | 'splitting'): string =>
    `from ${measureText(steps[0].runs, measure)} to ${measureText(steps[steps.length - 1].runs, measure)}`;
  const stepsWith = (intersection: Intersection, outcome: string): string[] => {
    const shares = steps
      .filter(({ runs }) => runs.some((run) => run.intersection === intersection))
      .map(({ share }) => `${share}%`);
    return shares.length > 0 ? [`${outcome} in some run at ${shares.join(', ')}.`] : [];
  };
  const unsafe = [
    ...stepsWith('broken', 'Quorum intersection is broken'),
    ...stepsWith('no-quorum', 'No quorum is left'),
    ...stepsWith('unknown', 'Quorum intersection was not decided'),
  ];
  const hasOneOrder = result.dependsOnSeed === undefined && result.settings.seeds.length > 1;
  const findings = [
    `As all nodes switch to ${to}, the smallest blocking set goes ${change('blocking')}, and the smallest splitting set ${change('splitting')}.`,
    ...(unsafe.length > 0 ? unsafe : ['Quorum intersection holds at every step that was tried.']),
    ...(hasOneOrder ? [ONE_ORDER_NOTE] : []),
    ...haltNotes(all),
  ];
  return scenarioArticle(result, 'Adoption of a policy', findings, [
    text(
      `The network first settles under the old policy. Then a share of the nodes, ${order === 'rank' ? 'the highest-ranked first' : 'drawn at random for each seed'}, switches to ${to}${params && ` (${params})`}, and all reconsider until nothing changes.`,
    ),
    tableOf(
      'adoption',
      captionOf(
        'Buffers by the share of nodes that has switched, with ranges over the seeds.',
        all,
        result.settings.failureProbability,
      ),
      steps,
      { Switched: ({ share }) => `${share}%`, ...buffersColumns(({ runs }: (typeof steps)[number]) => runs) },
      2,
    ),
    measuresFigure(
      points.flatMap(({ share, buffers }) =>
        observe(buffers, ['topTier', 'blocking', 'splitting'], to, percent(share)),
      ),
      {
        x: { title: 'Nodes that have switched (%)', type: 'whole' },
        panels: [PANELS.topTier, PANELS.blocking, PANELS.splitting],
      },
      {
        name: 'adoption',
        title: `Switching to ${to}`,
        subtitle: `From ${settingText(result)}`,
        caption: 'The top tier and the buffers as a policy spreads.',
      },
    ),
  ]);
}

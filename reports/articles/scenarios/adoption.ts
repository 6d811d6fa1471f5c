import type { Intersection } from '../../../analysis/result.js';
import { shownIn } from '../../../measures/all.js';
import type { AdoptionResult } from '../../../simulations/studies/scenarios/adoption.js';
import { groupBy } from '../../../support/groups.js';
import { type Article, tableOf, text } from '../../article.js';
import { plotFigure } from '../../plot/figure.js';
import { paramsText } from '../../sentences/wording.js';
import { BOUNDS_NOTE, captionOf, marksNotes, measureColumns } from '../../table/cells.js';
import { adoptionTable } from '../../table/scenarios.js';
import { smallestText } from '../buffers.js';
import { scenarioArticle, withSeries } from './frame.js';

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
  const table = adoptionTable(result);
  const measures = shownIn('core');
  const change = (measure: 'blocking' | 'splitting'): string =>
    `from ${smallestText(steps[0].runs, measure)} to ${smallestText(steps[steps.length - 1].runs, measure)}`;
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
    ...marksNotes(measures, table.rows).filter((note) => note !== BOUNDS_NOTE),
  ];
  return scenarioArticle(result, 'Adoption of a policy', findings, [
    text(
      `The network first settles under the old policy. Then a share of the nodes, ${order === 'rank' ? 'the highest-ranked first' : 'drawn at random for each seed'}, switches to ${to}${params && ` (${params})`}, and all reconsider until nothing changes.`,
    ),
    tableOf(
      'adoption',
      captionOf(
        'Buffers by the share of nodes that has switched, with ranges over the seeds.',
        measures,
        table.rows,
      ),
      groupBy(table.rows, ({ from }) => from.share),
      { Switched: ([{ from }]) => `${percent(from.share)}%`, ...measureColumns(measures) },
      2,
    ),
    withSeries(
      to,
      plotFigure(
        table,
        { x: 'switched', y: measures.map(({ name }) => name), title: `Switching to ${to}` },
        'adoption',
        'The top tier and the buffers as a policy spreads.',
      ),
    ),
  ]);
}

import { shownIn } from '../../../measures/all.js';
import type { TheoremCase } from '../../../simulations/studies/scenarios/theorems.js';
import type {
  BackingPoint,
  TopTierChangeResult,
} from '../../../simulations/studies/scenarios/top-tier-change.js';
import { groupBy } from '../../../support/groups.js';
import { type Article, type Table, tableOf, text } from '../../article.js';
import { plotFigure } from '../../plot/figure.js';
import { captionOf, intersectionText, measureColumns } from '../../table/cells.js';
import { reactionText, topTierChangeTable } from '../../table/scenarios.js';
import { scenarioArticle } from './frame.js';

const CASES: Record<TheoremCase['name'], string> = {
  before: 'Before any change',
  handover: 'The top tier hands over to newcomers',
  'outsiders-follow': 'Newcomers need each other and the top tier',
  'outsiders-break-away': 'Newcomers need only each other',
};

const OUTCOMES: Record<TheoremCase['intersection'], string> = {
  holds: 'intersection holds',
  broken: 'intersection is broken',
  'no-quorum': 'there is no quorum',
  unknown: 'intersection is undecided',
};

export function theoremsTable(name: string, cases: readonly TheoremCase[]): Table {
  return tableOf(
    name,
    'Who is in the top tier after each change. In the last two, no old node changes its quorum set.',
    cases,
    {
      Change: (each) => CASES[each.name],
      Intersection: ({ intersection }) => intersection,
      'Old members': ({ topTier }) => topTier?.old ?? 'unknown',
      'New members': ({ topTier }) => topTier?.new ?? 'unknown',
    },
    2,
  );
}

export function theoremsFinding(cases: readonly TheoremCase[]): string {
  const outcome = ({ intersection, topTier }: TheoremCase): string =>
    `${topTier ? `${topTier.old} old and ${topTier.new} new members` : 'an unknown top tier'}, and ${OUTCOMES[intersection]}`;
  const [, handover, follow, breakAway] = cases.map(outcome);
  return `When the top tier hands over, that leaves ${handover}. Outsiders who follow it leave ${follow}. If they break away there are ${breakAway}.`;
}

function backingFinding(runs: BackingPoint[], size: number, removed: string): string {
  const isNewcomer = runs[0].change === 'newcomer';
  const first = runs.find(({ isInTopTier }) => isInTopTier === isNewcomer);
  const goal = isNewcomer ? 'bring a newcomer into the top tier' : `remove ${removed} from it`;
  const all = runs.map(({ buffers }) => buffers);
  const cost = all.every(({ intersection }) => intersection === 'holds')
    ? 'Intersection holds for every number of backers.'
    : `Intersection, over the ${all.length} numbers of backers: ${intersectionText(all)}.`;
  if (!first) return `${reactionText(runs[0])}: no number of backers was found to ${goal}. ${cost}`;
  const price = {
    holds: '',
    broken: ', but that broke intersection',
    'no-quorum': ', but that left no quorum',
    unknown: ', with intersection undecided',
  }[first.buffers.intersection];
  return `${reactionText(runs[0])}: ${first.backers} of ${size} members sufficed to ${goal}${price}. ${cost}`;
}

export function topTierChangeArticle(result: TopTierChangeResult): Article {
  const { points, theorems, topTier, removed } = result;
  const table = topTierChangeTable(result);
  const measures = shownIn('core');
  const changes = groupBy(points, ({ change }) => change);
  const subject = ([{ change }]: BackingPoint[]): string =>
    change === 'newcomer' ? 'a newcomer' : `the removal of ${removed}`;
  const findings = [
    theoremsFinding(theorems),
    ...groupBy(points, ({ change, othersReact }) => [change, othersReact]).map((runs) =>
      backingFinding(runs, topTier, removed),
    ),
    `The backers were drawn in the order of seed ${result.settings.seeds[0]}. In another order, fewer may suffice or more be needed.`,
  ];
  return scenarioArticle(result, 'Changing the top tier', findings, [
    text(
      'The paper proves that a top tier can replace itself safely, and that outsiders cannot change a top tier that trusts only itself without losing quorum intersection.',
    ),
    theoremsTable('theorems', theorems),
    text(
      'It leaves open what happens if only some members back a change. Here the backers, drawn in seeded order, add a newcomer to their quorum sets or drop one member from them, and hold on to that.',
    ),
    ...changes.map((runs) =>
      plotFigure(
        table,
        {
          x: 'backers',
          y: measures.map(({ name }) => name),
          series: 'others',
          where: { change: runs[0].change },
          title: `When only some back ${subject(runs)}`,
        },
        runs[0].change,
        `The top tier and the buffers by how many members back ${subject(runs)}.`,
      ),
    ),
    ...changes.map((runs) => {
      const rows = table.rows.filter(({ from }) => from.change === runs[0].change);
      return tableOf(
        runs[0].change,
        captionOf(`Backing ${subject(runs)}.`, measures, rows),
        rows.map((row) => [row]),
        {
          'Others react': ([{ from }]) => (from.othersReact ? 'yes' : 'no'),
          Backers: ([{ from }]) => from.backers,
          'In the top tier': ([{ from }]) =>
            from.isInTopTier === undefined ? 'unknown' : from.isInTopTier ? 'yes' : 'no',
          ...measureColumns(measures),
        },
      );
    }),
  ]);
}

import { shownIn } from '../../../measures/all.js';
import type { EvolveResult, EvolveStep, Outcome } from '../../../simulations/studies/scenarios/evolve.js';
import { distinct } from '../../../support/groups.js';
import { grouped } from '../../../support/text.js';
import { type Article, type Figure, type Table, tableOf, text } from '../../article.js';
import { membersFigure, type Seat } from '../../figures/members.js';
import { plotFigure } from '../../plot/figure.js';
import { captionOf, measureColumns } from '../../table/cells.js';
import { evolveTable, TRACKS } from '../../table/scenarios.js';
import { measuresWithValues, type StudyTable } from '../../table/study-table.js';
import { MIX_CAPTION, smallestText, studyRecord } from '../buffers.js';
import { countText, evolveFindings, labelOf, topTierSize } from './evolve-findings.js';

/** One of the two networks on one graph. */
interface Case extends Outcome {
  series: string;
  label: string;
}

function casesOf(steps: readonly EvolveStep[]): Case[] {
  return steps.flatMap((step) =>
    (['carried', 'fresh'] as const).map((track) => ({
      ...step[track],
      series: TRACKS[track],
      label: labelOf(step, steps),
    })),
  );
}

function seatsOf({ series, label, topTier }: Case): Seat[] {
  const seat = { panel: series, step: label };
  return [
    ...topTier.members.map((node): Seat => ({ ...seat, node, status: 'member' })),
    ...topTier.undecided.map((node): Seat => ({ ...seat, node, status: 'undecided' })),
  ];
}

const TRACKS_NOTE =
  'Carried over, nodes keep their quorum sets from graph to graph and then reconsider them. In a fresh start they begin with none.';

const shownOf = (table: StudyTable): StudyTable['measures'] => [
  ...shownIn('core'),
  ...shownIn('series', measuresWithValues(table)),
];

function figuresOf(steps: readonly EvolveStep[], table: StudyTable): Figure[] {
  const cases = casesOf(steps);
  const subtitle = table.context.join(' ');
  const mixes = shownIn('series', measuresWithValues(table)).map(({ name }) => name);
  const layout = {
    x: steps[0].date && distinct(steps.map(({ date }) => date)).length === steps.length ? 'date' : 'step',
    series: 'network',
  };
  return [
    membersFigure(
      cases.flatMap(seatsOf),
      { panels: Object.values(TRACKS), steps: steps.map((step) => labelOf(step, steps)) },
      {
        name: 'evolve-members',
        title: "The top tier's members over time",
        subtitle,
        caption: `A cell is filled where a node is in the top tier on a graph. ${TRACKS_NOTE}`,
      },
    ),
    plotFigure(
      table,
      { ...layout, y: ['entered', 'left', 'founders'], title: "The top tier's turnover" },
      'evolve-turnover',
      `Each top tier against the one on the graph before, and against the first. ${TRACKS_NOTE}`,
    ),
    plotFigure(
      table,
      { ...layout, y: shownIn('core').map(({ name }) => name), title: 'The buffers over time' },
      'evolve-buffers',
      TRACKS_NOTE,
    ),
    ...(mixes.length > 0
      ? [
          plotFigure(
            table,
            {
              x: layout.x,
              y: mixes,
              where: { network: TRACKS.carried },
              title: 'The worst mix with the graph before',
            },
            'evolve-mixes',
            MIX_CAPTION,
          ),
        ]
      : []),
  ];
}

function tablesOf(steps: readonly EvolveStep[], table: StudyTable): Table[] {
  const { rows } = table;
  const both =
    (cell: (outcome: Outcome) => string) =>
    ({ carried, fresh }: EvolveStep): string =>
      `${cell(carried)} (${cell(fresh)})`;
  const Graph = (step: EvolveStep): string => labelOf(step, steps);
  return [
    tableOf(
      'evolve',
      'The carried-over network, with a fresh start in brackets. * marks proven bounds.',
      steps,
      {
        Graph,
        'Intersection (fresh)': both(({ buffers }) => buffers.intersection),
        'Top tier': both(topTierSize),
        Entered: both(({ turnover }) => countText(turnover?.entered)),
        Left: both(({ turnover }) => countText(turnover?.left)),
        Blocking: both(({ buffers }) => smallestText([buffers], 'blocking')),
        Splitting: both(({ buffers }) => smallestText([buffers], 'splitting')),
      },
      2,
    ),
    tableOf(
      'evolve-rounds',
      'What each graph did to the carried-over network. result.json has two disjoint quorums for each break.',
      steps,
      {
        Graph,
        'Intersection after each round': ({ checks }) => roundsText(checks),
        Nodes: ({ nodes }) => grouped(nodes),
        Joined: ({ joined }) => grouped(joined),
        Died: ({ died }) => grouped(died),
        'Dead, named by the core': ({ deadNamed }) => grouped(deadNamed.length),
      },
      2,
    ),
    tableOf(
      'evolve-buffers',
      captionOf('The buffers of both networks.', shownOf(table), rows),
      rows.map((row) => [row]),
      {
        Graph: ([{ settings }]) => Graph(steps[Number(settings.get('step')) - 1]),
        Network: ([{ settings }]) => String(settings.get('network')),
        ...measureColumns(shownOf(table)),
      },
      3,
    ),
  ];
}

/** Such as "1: broken, 2–4: holds". */
function roundsText(checks: EvolveStep['checks']): string {
  const starts = checks.filter(
    ({ intersection }, i) => i === 0 || checks[i - 1].intersection !== intersection,
  );
  const spans = starts.map(({ round, intersection }, i) => {
    const last = (starts.at(i + 1)?.round ?? checks.length + 1) - 1;
    return `${last > round ? `${round}–${last}` : round}: ${intersection}`;
  });
  return spans.join(', ') || 'nobody changed';
}

export function evolveArticle(result: EvolveResult): Article {
  const { steps } = result;
  const table = evolveTable(result);
  const [subtitle] = table.context;
  const [overview, ...details] = tablesOf(steps, table);
  const method = text(
    'One network lives through all graphs. On each, the nodes keep their quorum sets, newcomers join without one, and a node that has left the graph is dead. Then all reconsider in rounds until nothing changes. A fresh start runs the same policy on the same graph, from no quorum sets.',
  );
  return {
    title: 'A network through time',
    subtitle,
    findings: evolveFindings(result),
    sections: [
      {
        title: 'Experiment',
        blocks: [method, overview, ...figuresOf(steps, table)],
      },
      { title: 'Graph by graph', blocks: details },
    ],
    record: studyRecord(
      result,
      steps.map(({ carried }) => carried.run),
    ),
  };
}

import type { EvolveResult, EvolveStep, Outcome } from '../../../simulations/studies/scenarios/evolve.js';
import { grouped } from '../../../support/text.js';
import { type Article, type Figure, type Table, tableOf, text } from '../../article.js';
import type { MeasuresLayout } from '../../figures/measure-scales.js';
import { measuresFigure } from '../../figures/measures.js';
import { membersFigure, type Seat } from '../../figures/members.js';
import { buffersColumns, captionOf, measureText, observe, PANELS, studyRecord } from '../buffers.js';
import { countText, evolveFindings, labelOf } from './evolve-findings.js';

const TRACKS = { carried: 'Carried over', fresh: 'Fresh start' };

const TURNOVER = {
  entered: { name: 'Entered the top tier', unit: 'Nodes' },
  left: { name: 'Left the top tier', unit: 'Nodes' },
  founders: { name: 'First members in the top tier', unit: 'Nodes' },
};

/** One of the two networks on one graph. */
interface Case extends Outcome {
  series: string;
  label: string;
  x: string | number;
}

function casesOf(steps: readonly EvolveStep[]): Case[] {
  return steps.flatMap((step, i) =>
    (['carried', 'fresh'] as const).map((track) => ({
      ...step[track],
      series: TRACKS[track],
      label: labelOf(step, steps),
      x: step.date ?? i + 1,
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

function figuresOf(steps: readonly EvolveStep[], subtitle: string, p: number): Figure[] {
  const cases = casesOf(steps);
  const x: MeasuresLayout['x'] = steps[0].date
    ? { title: 'Date', type: 'days' }
    : { title: 'Graph', type: 'whole' };
  const turnover = cases.flatMap(({ series, x, turnover, founders }) => [
    { panel: TURNOVER.entered.name, series, x, value: turnover?.entered },
    { panel: TURNOVER.left.name, series, x, value: turnover?.left },
    { panel: TURNOVER.founders.name, series, x, value: founders },
  ]);
  const buffers = cases.flatMap(({ buffers, series, x }) =>
    observe(buffers, ['topTier', 'blocking', 'splitting', 'halt'], series, x),
  );
  return [
    membersFigure(
      cases.flatMap(seatsOf),
      { panels: Object.values(TRACKS), steps: steps.map((step) => labelOf(step, steps)) },
      {
        name: 'evolve-members',
        title: "The top tier's members over time",
        subtitle,
        caption: 'A column is a graph, and a row is the same node in both panels.',
      },
    ),
    measuresFigure(
      turnover,
      { x, panels: Object.values(TURNOVER) },
      {
        name: 'evolve-turnover',
        title: "The top tier's turnover",
        subtitle,
        caption: 'Each top tier against the one on the graph before, and against the first.',
      },
    ),
    measuresFigure(
      buffers,
      { x, panels: [PANELS.topTier, PANELS.blocking, PANELS.splitting, PANELS.halt] },
      {
        name: 'evolve-buffers',
        title: 'The buffers over time',
        subtitle,
        caption: `A splitting set of 0 nodes means that intersection is broken. Nodes fail with p = ${p}.`,
      },
    ),
  ];
}

function tablesOf(steps: readonly EvolveStep[], p: number): Table[] {
  const cases = casesOf(steps);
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
        'Top tier': both(({ buffers }) => measureText([buffers], 'topTier')),
        Entered: both(({ turnover }) => countText(turnover?.entered)),
        Left: both(({ turnover }) => countText(turnover?.left)),
        Blocking: both(({ buffers }) => measureText([buffers], 'blocking')),
        Splitting: both(({ buffers }) => measureText([buffers], 'splitting')),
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
      captionOf(
        'The buffers of both networks.',
        cases.map(({ buffers }) => buffers),
        p,
      ),
      cases,
      {
        Graph: ({ label }) => label,
        Network: ({ series }) => series,
        ...buffersColumns(({ buffers }: Case) => [buffers]),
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
  const { steps, settings, inputs } = result;
  const [first, last] = [steps[0], steps[steps.length - 1]];
  const isGenerated = inputs.some(({ name, sha256 }) => sha256 === undefined && name !== 'standard input');
  const subtitle = `${first.carried.run.policy} on ${steps.length} graphs${isGenerated ? ', with generated ones' : ''}, from ${first.graph} to ${last.graph}.`;
  const [overview, ...details] = tablesOf(steps, settings.failureProbability);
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
        blocks: [method, overview, ...figuresOf(steps, subtitle, settings.failureProbability)],
      },
      { title: 'Graph by graph', blocks: details },
    ],
    record: studyRecord(
      result,
      steps.map(({ carried }) => carried.run),
    ),
  };
}

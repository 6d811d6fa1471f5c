// A strip of all graphs for each policy and trial, in which failures stand out.
import type { Intersection } from '../../analysis/result.js';
import { distinct, groupBy } from '../../support/groups.js';
import type { Figure } from '../article.js';
import { type Column, settingText, type StudyRow, type StudyTable } from '../table/study-table.js';
import { Categories, narrowWidth } from './texts.js';
import { COLORS, INK, LIGHT_FILL, MUTED } from './theme.js';

/** The worst first. Height repeats what colour says. */
const OUTCOMES: { of: Intersection | 'failed'; label: string; color: string; height: number }[] = [
  { of: 'broken', label: 'Fork', color: COLORS[4], height: 18 },
  { of: 'no-quorum', label: 'No quorum', color: INK, height: 18 },
  { of: 'failed', label: 'No result', color: COLORS[6], height: 11 },
  { of: 'unknown', label: 'Undecided', color: LIGHT_FILL, height: 11 },
  { of: 'holds', label: 'Intersection holds', color: '#8fabbd', height: 5 },
];

export function outcomesFigure({ rows, columns, context }: StudyTable, graphs: readonly string[]): Figure {
  const graphColumn = columns.find(({ name }) => name === 'graph') as Column;
  const setting = ({ settings }: StudyRow, name: string): string => String(settings.get(name) ?? '');
  const decided = rows.filter(({ intersection }) => intersection);
  const cases = groupBy(decided, (row) => ['policy', 'trial', 'graph'].map((name) => setting(row, name)));
  const data = cases.map((same) => {
    const outcome = OUTCOMES.find(({ of }) => same.some(({ intersection }) => intersection === of));
    const [policy, trial, graph, part] = ['policy', 'trial', 'graph', 'part'].map((name) =>
      setting(same[0], name),
    );
    return { policy, trial, graph, part, outcome: outcome?.label ?? '' };
  });
  const hasTrials = data.some(({ trial }) => trial !== data[0].trial);
  const stripOf = ({ policy, trial }: (typeof data)[number]): string =>
    hasTrials ? `${policy}, ${trial}` : policy;
  const strips = new Categories(data.map(stripOf), narrowWidth(distinct(data.map(stripOf)), 20));
  const places = new Categories(graphs, 20, (graph) => settingText(graphColumn, graph));
  const shown = OUTCOMES.filter(({ label }) => data.some(({ outcome }) => outcome === label));
  const values = data.map((row) => ({
    ...row,
    strip: strips.numberOf(stripOf(row)),
    place: places.numberOf(row.graph),
    height: OUTCOMES.find(({ label }) => label === row.outcome)?.height,
  }));
  const hasHeldOut = data.some(({ part }) => part === 'held-out');
  const key = hasHeldOut ? 'A dot marks a graph that is held out.' : undefined;
  const ticks = [...new Set([0, 0.5, 1].map((share) => Math.round(share * (graphs.length - 1))))];
  return {
    kind: 'figure',
    name: 'outcomes',
    title: 'Quorum intersection on each graph',
    subtitle: [...context, ...(hasTrials ? [] : [`Trial: ${data[0].trial}.`])].join(' '),
    key,
    caption:
      `One mark for each policy and graph, with the graphs in order. A fork means that two quorums share no node. With several seeds, a mark shows the worst. ${key ?? ''}`.trim(),
    data,
    draw: ({ width }) => {
      const step = width / graphs.length;
      const axis = {
        ...places.labels,
        title: null,
        values: ticks,
        labelAngle: 0,
        labelFlush: true,
        labelOverlap: true,
      };
      const color = {
        field: 'outcome',
        type: 'nominal',
        scale: { domain: shown.map(({ label }) => label), range: shown.map((each) => each.color) },
        legend: { symbolType: 'square', symbolStrokeWidth: 0 },
      };
      const bars = shown.map(({ label, height }) => ({
        transform: [{ filter: { field: 'outcome', equal: label } }],
        mark: { type: 'rect', width: Math.min(14, Math.max(0.8 * step, step - 1.5)), height },
        encoding: { color },
      }));
      const dots = {
        transform: [{ filter: { field: 'part', equal: 'held-out' } }],
        mark: { type: 'circle', size: Math.min(8, step ** 2), color: MUTED, opacity: 1, yOffset: 12 },
      };
      return {
        data: { values },
        width,
        height: strips.domain.length * Math.max(28, 4 + 10 * strips.lines),
        encoding: {
          x: {
            field: 'place',
            type: 'ordinal',
            scale: { type: 'point', domain: places.domain, padding: 0.5 },
            axis,
          },
          y: {
            field: 'strip',
            type: 'ordinal',
            scale: { type: 'point', domain: strips.domain, padding: 0.5 },
            axis: {
              ...strips.labels,
              ...strips.centered,
              title: null,
              ticks: false,
              domain: false,
              labelPadding: 6,
            },
          },
        },
        layer: hasHeldOut ? [...bars, dots] : bars,
      };
    },
  };
}

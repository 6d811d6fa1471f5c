import type { Figure, FigureLabels, Plot, Spec } from '../article.js';
import { Categories } from './texts.js';
import { COLORS, panelTitle, TEXT_SIZE } from './theme.js';

export type Seat = { panel: string; step: string; node: string; status: 'member' | 'undecided' };

// So many names fill a page.
const MOST_NAMED = 100;
const PANEL_GAP = 10;

/** Who is in the top tier when: a row for each node, in the order of their first seats, across panels that stand side by side. */
export function membersFigure(
  seats: Seat[],
  layout: { panels: readonly string[]; steps: readonly string[] },
  labels: FigureLabels,
): Figure {
  const nodes = new Categories(seats.map(({ node }) => node));
  const steps = new Categories([...layout.steps]);
  const count = Math.max(1, nodes.domain.length);
  const namedEvery = Math.ceil(count / MOST_NAMED);
  const labelFontSize = count <= 40 ? TEXT_SIZE - 1 : 7;
  const hasUndecided = seats.some(({ status }) => status === 'undecided');
  const values = seats.map((seat) => ({
    ...seat,
    row: nodes.numberOf(seat.node),
    column: steps.numberOf(seat.step),
  }));

  const panelSpec = (panel: string, isFirst: boolean, plot: Plot): Spec => {
    const width = (plot.width + PANEL_GAP) / layout.panels.length - PANEL_GAP;
    const stride = Math.ceil((steps.domain.length * (TEXT_SIZE + 1)) / width);
    const rowHeight = (labelFontSize + 0.5) * Math.max(1, plot.height / 128);
    return {
      width,
      height: (count * rowHeight) / namedEvery,
      title: panelTitle(panel),
      transform: [
        { filter: { field: 'panel', equal: panel } },
        { calculate: "datum.node + ', ' + datum.step + ': ' + datum.status", as: 'spoken' },
      ],
      mark: { type: 'rect' },
      encoding: {
        description: { field: 'spoken' },
        x: {
          field: 'column',
          type: 'ordinal',
          scale: { domain: steps.domain, paddingInner: 0.08 },
          axis: {
            ...steps.labels,
            title: null,
            labelAngle: -90,
            labelFontSize: TEXT_SIZE - 1,
            labelLimit: 80,
            labelOverlap: false,
            values: steps.domain.filter((i) => i % stride === 0),
          },
        },
        y: {
          field: 'row',
          type: 'ordinal',
          scale: { domain: nodes.domain, paddingInner: namedEvery === 1 ? 0.15 : 0 },
          axis: {
            ...nodes.labels,
            title: isFirst ? 'Node, in the order of first entry' : null,
            labels: isFirst,
            labelFontSize,
            labelLimit: 90,
            ticks: false,
            values: nodes.domain.filter((i) => i % namedEvery === 0),
          },
        },
        color: {
          field: 'status',
          type: 'nominal',
          scale: { domain: ['member', 'undecided'], range: [COLORS[0], '#b8b8b8'] },
          legend: hasUndecided ? { direction: 'horizontal' } : null,
        },
      },
    };
  };

  return {
    kind: 'figure',
    ...labels,
    key:
      namedEvery > 1
        ? `Of the ${count} nodes, one in ${namedEvery} is named. The CSV file has all.`
        : undefined,
    caption:
      labels.caption + (hasUndecided ? ' Grey marks a node of the core that a limit left undecided.' : ''),
    data: seats,
    draw: (plot) => ({
      data: { values },
      spacing: PANEL_GAP,
      hconcat: layout.panels.map((panel, i) => panelSpec(panel, i === 0, plot)),
    }),
  };
}

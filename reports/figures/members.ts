import type { Figure, FigureLabels, Plot, Spec } from '../article.js';
import { Categories } from './texts.js';
import { COLORS, panelTitle, TEXT_SIZE } from './theme.js';

export type Seat = { panel: string; step: string; node: string; status: 'member' | 'undecided' };

const MOST_NAMED = 30;
const STEP_LABEL_WIDTH = 62;

/** Who is in the top tier when: a row for each node, in the order of their first seats, and the same rows in each panel. */
export function membersFigure(
  seats: Seat[],
  layout: { panels: readonly string[]; steps: readonly string[] },
  labels: FigureLabels,
): Figure {
  const nodes = new Categories(seats.map(({ node }) => node));
  const steps = new Categories([...layout.steps]);
  const isNamed = nodes.domain.length <= MOST_NAMED;
  const hasUndecided = seats.some(({ status }) => status === 'undecided');
  const values = seats.map((seat) => ({
    ...seat,
    row: nodes.numberOf(seat.node),
    column: steps.numberOf(seat.step),
  }));

  const panelSpec = (panel: string, { width, height }: Plot): Spec => {
    const stride = Math.ceil((steps.domain.length * STEP_LABEL_WIDTH) / width);
    const rowHeight = Math.max(TEXT_SIZE + 1, (12 * height) / 128);
    return {
      width,
      height: isNamed ? Math.max(1, nodes.domain.length) * rowHeight : 1.2 * height,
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
            labelAngle: 0,
            values: steps.domain.filter((i) => i % stride === 0),
          },
        },
        y: {
          field: 'row',
          type: 'ordinal',
          scale: { domain: nodes.domain, paddingInner: isNamed ? 0.15 : 0 },
          axis: isNamed
            ? { ...nodes.labels, title: 'Node', labelLimit: 100 }
            : { title: `${nodes.domain.length} nodes, by first entry`, labels: false, ticks: false },
        },
        color: {
          field: 'status',
          type: 'nominal',
          scale: { domain: ['member', 'undecided'], range: [COLORS[0], '#c8c8c8'] },
          legend: hasUndecided ? { direction: 'horizontal' } : null,
        },
      },
    };
  };

  return {
    kind: 'figure',
    ...labels,
    caption:
      labels.caption + (hasUndecided ? ' Grey marks a node of the core that a limit left undecided.' : ''),
    data: seats,
    draw: (plot) => ({ data: { values }, vconcat: layout.panels.map((panel) => panelSpec(panel, plot)) }),
  };
}

import { distinct } from '../../support/groups.js';
import type { Figure, FigureLabels, Plot, Spec } from '../article.js';
import type { Point } from '../explorer/layout.js';
import { edgeLayers, pixelLayer } from './edges.js';
import { Categories } from './texts.js';
import { COLORS, FAINT, INK, LIGHT_FILL } from './theme.js';
import { placesOf } from './trust-places.js';

type Edge = { from: string; to: string; mutual: boolean };

const NODE_RADIUS = 9;
const LINE_HEIGHT = 13;
const MOST_DRAWN = 12;
// In pixels. Smaller names cannot be read in print.
const SMALLEST_LABEL = 5;

function drawing(
  names: readonly string[],
  edges: readonly Edge[],
  places: readonly Point[],
  { width, height }: Plot,
): Spec {
  const isInside = names.every(({ length }) => length <= 2);
  // Longer names stand in a key on the right, and the nodes are numbered.
  const room = isInside ? width : 0.5 * width;
  const radius = Math.min(0.55 * height, room / 2 - NODE_RADIUS - 2, 30 + 9 * names.length);
  const side = Math.max(2 * (radius + NODE_RADIUS + 2), isInside ? 0 : LINE_HEIGHT * names.length);
  const place = (name: string): Point => ({
    x: room / 2 + radius * places[names.indexOf(name)].x,
    y: side / 2 + radius * places[names.indexOf(name)].y,
  });
  const lines = edges
    .filter(({ from, to, mutual }) => !mutual || from < to)
    .map(({ from, to, mutual }) => ({ from: place(from), to: place(to), mutual }));
  const labels = names.map((name, i) => ({ name: isInside ? name : String(i + 1), ...place(name) }));
  const key = isInside
    ? []
    : names.map((name, i) => ({
        name: `${i + 1}: ${name}`,
        x: room + 10,
        y: side / 2 + LINE_HEIGHT * (i - (names.length - 1) / 2),
      }));
  return {
    width,
    height: side,
    layer: [
      ...edgeLayers(lines, NODE_RADIUS),
      ...pixelLayer(
        names.map((name) => place(name)),
        { type: 'point', fill: 'white', stroke: INK, size: (2 * NODE_RADIUS) ** 2 },
      ),
      ...pixelLayer(labels, { type: 'text', baseline: 'middle' }, { text: { field: 'name' } }),
      ...pixelLayer(
        key,
        { type: 'text', align: 'left', baseline: 'middle', limit: width - room - 10 },
        { text: { field: 'name' } },
      ),
    ],
  };
}

/** Beyond a dozen nodes a drawn graph is a tangle, so its edges become the cells of a matrix. */
function matrix(names: readonly string[], edges: readonly Edge[], { width }: Plot): Spec {
  const nodes = new Categories(names);
  const values = edges.map((edge) => ({
    ...edge,
    trust: edge.mutual ? 'Both ways' : 'One way',
    row: nodes.numberOf(edge.from),
    column: nodes.numberOf(edge.to),
  }));
  const labelFontSize = Math.min(9, (0.95 * width) / names.length);
  const axis = {
    ...nodes.labels,
    labels: labelFontSize >= SMALLEST_LABEL,
    labelFontSize,
    labelLimit: 110,
    ticks: false,
    domain: false,
    labelPadding: 3,
    grid: false,
    labelOverlap: false,
  };
  const side = Math.min(width, 18 * names.length);
  const position = (field: string, title: string, more?: Spec): Spec => ({
    field,
    type: 'nominal',
    scale: { domain: nodes.domain },
    axis: { ...axis, title, ...more },
  });
  return {
    width: side,
    height: side,
    view: { fill: FAINT, fillOpacity: 0.4 },
    data: { values },
    transform: [{ calculate: "datum.from + ' trusts ' + datum.to", as: 'spoken' }],
    mark: { type: 'rect', stroke: 'white', strokeWidth: 0.5 },
    encoding: {
      description: { field: 'spoken' },
      x: position('column', 'Trusted', { labelAngle: -90 }),
      y: position('row', 'Trusting'),
      color: {
        field: 'trust',
        type: 'nominal',
        scale: { domain: ['Both ways', 'One way'], range: [COLORS[0], LIGHT_FILL] },
        legend: { direction: 'horizontal', values: distinct(values.map(({ trust }) => trust)).sort() },
      },
    },
  };
}

/** Who names whom in a quorum set. */
export function trustGraphFigure(
  graph: readonly { id: string; trusts: string[] }[],
  nameOf: (id: string) => string,
  labels: FigureLabels,
): Figure {
  const trusted = new Map(graph.map(({ id, trusts }) => [id, new Set(trusts)]));
  const data = graph.flatMap(({ id, trusts }) =>
    trusts.map((other) => ({
      from: nameOf(id),
      to: nameOf(other),
      mutual: trusted.get(other)?.has(id) === true,
    })),
  );
  const names = graph.map(({ id }) => nameOf(id));
  const ids = graph.map(({ id }) => id);
  const numbersOf = (others: string[]): number[] =>
    others.map((id) => ids.indexOf(id)).filter((node) => node >= 0);
  const places =
    ids.length <= MOST_DRAWN ? placesOf(graph.map(({ trusts }) => numbersOf(trusts))) : undefined;
  const timesTrusted = new Map(names.map((name) => [name, 0]));
  for (const { to } of data) timesTrusted.set(to, (timesTrusted.get(to) ?? 0) + 1);
  const mostTrustedFirst = [...timesTrusted]
    .sort(([a, x], [b, y]) => y - x || a.localeCompare(b, 'en', { numeric: true }))
    .map(([name]) => name);
  const key = places
    ? 'A solid line is mutual trust; a dashed arrow points at a node that is trusted but does not trust back.'
    : 'A cell is filled where the row names the column, other than itself. The most named come first, and names show if they fit.';
  return {
    kind: 'figure',
    ...labels,
    caption: `${labels.caption} ${key}`,
    data,
    draw: (plot) => (places ? drawing(names, data, places, plot) : matrix(mostTrustedFirst, data, plot)),
  };
}

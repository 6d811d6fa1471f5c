import type { Figure, FigureLabels, Spec } from '../article.js';
import { COLORS } from './theme.js';
import { trustGraphFigure } from './trust-graph.js';

interface Layer {
  data: { values: { name?: string }[] };
  mark: Spec;
  encoding: Spec;
}

// The sets of a witness differ in shape too, for print and for readers who do not see the colors.
const MARKS = [
  { shape: 'circle', stroke: COLORS[1], size: 25 ** 2 },
  { shape: 'square', stroke: COLORS[2], size: 24 ** 2 },
];

/** Frames the witness's nodes where their names stand. A matrix has no layers, and stays as it is. */
function withFrames(spec: Spec, witness: readonly string[][]): Spec {
  const layers = spec.layer as Layer[] | undefined;
  const names = layers?.find(({ mark }) => mark.type === 'text');
  if (!layers || !names) return spec;
  const frames = witness.map((set, i) => ({
    data: { values: names.data.values.filter(({ name = '' }) => set.includes(name)) },
    mark: { type: 'point', filled: false, strokeWidth: 2, opacity: 1, ...MARKS[i] },
    encoding: { x: names.encoding.x, y: names.encoding.y },
  }));
  return { ...spec, layer: [...layers, ...frames] };
}

/** A graph of numbered nodes, in which each set of a witness stands together and is framed. */
export function witnessFigure(
  graph: readonly { id: string; trusts: string[] }[],
  witness: readonly string[][],
  labels: FigureLabels,
): Figure {
  const sets = witness.filter((set) => set.length > 0);
  const placeOf = (id: string): number => [0, -1, 1][1 + sets.findIndex((set) => set.includes(id))];
  const ordered = graph.toSorted((a, b) => placeOf(a.id) - placeOf(b.id));
  const figure = trustGraphFigure(ordered, (id) => id, labels);
  return { ...figure, draw: (plot) => withFrames(figure.draw(plot), sets) };
}

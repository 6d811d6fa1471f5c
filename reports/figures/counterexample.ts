import type { Figure, FigureLabels, Plot, Spec } from '../article.js';
import { edgeLayers, pixelLayer } from './edges.js';
import { stressLayout } from './stress-layout.js';
import { INK, LIGHT_FILL } from './theme.js';
import { trustGraphFigure } from './trust-graph.js';

type Graph = readonly { id: string; trusts: string[] }[];

const MOST_DRAWN = 40;
const RADIUS = 8;
const MARGIN = RADIUS + 2;
const LONGEST_LINK = 65;

// The sets of a witness differ in shape too, for print and for readers who do not see the colors.
const LOOKS = [
  { shape: 'circle', fill: 'white', text: INK },
  { shape: 'circle', fill: LIGHT_FILL, text: INK },
  { shape: 'square', fill: INK, text: 'white' },
];

const placeIn = (graph: Graph, id: string): number => graph.findIndex((node) => node.id === id);

function drawing(graph: Graph, witness: readonly string[][], { width }: Plot): Spec {
  const links = graph.flatMap(({ trusts }, node) => trusts.map((other) => [node, placeIn(graph, other)]));
  const points = stressLayout(graph.length, links);
  const wide = Math.max(...points.map(({ x }) => x));
  const tall = Math.max(...points.map(({ y }) => y));
  const scale = Math.min(LONGEST_LINK, (width - 2 * MARGIN) / wide);
  const places = points.map(({ x, y }) => ({ x: width / 2 + scale * (x - wide / 2), y: MARGIN + scale * y }));
  const nodes = graph.map(({ id }, node) => ({
    id,
    look: 1 + witness.findIndex((set) => set.includes(id)),
    ...places[node],
  }));
  // Longer ids do not fit into their marks.
  const isBeside = graph.some(({ id }) => id.length > 2);
  const beside = { dy: -RADIUS - 5, color: INK, fontSize: 8, limit: 60 };
  const nodeLayers = LOOKS.flatMap(({ shape, fill, text }, i) => {
    const alike = nodes.filter(({ look }) => look === i);
    return [
      ...pixelLayer(alike, {
        type: 'point',
        shape,
        fill,
        stroke: INK,
        strokeWidth: 1,
        size: (2 * RADIUS) ** 2,
      }),
      ...pixelLayer(
        alike,
        { type: 'text', baseline: 'middle', color: text, ...(isBeside && beside) },
        { text: { field: 'id' } },
      ),
    ];
  });
  const edges = links.flatMap(([from, to]) => {
    const mutual = graph[to].trusts.includes(graph[from].id);
    return mutual && to < from ? [] : { from: places[from], to: places[to], mutual };
  });
  return { width, height: scale * tall + 2 * MARGIN, layer: [...edgeLayers(edges, RADIUS), ...nodeLayers] };
}

/** A graph drawn by its shape, with the sets of a witness marked. A large one becomes a matrix. */
export function witnessFigure(graph: Graph, witness: readonly string[][], labels: FigureLabels): Figure {
  const figure = trustGraphFigure(graph, (id) => id, labels);
  if (graph.length > MOST_DRAWN) return figure;
  const isOneWay = figure.data.some(({ mutual }) => !mutual);
  const key = [
    isOneWay && 'A solid line holds both ways, and a dashed arrow one way.',
    witness.length === 2 && 'Filled circles are one quorum, and squares the other.',
    witness.length === 1 && witness[0].length > 0 && 'Filled nodes are those that break the condition.',
  ]
    .filter(Boolean)
    .join(' ');
  return {
    ...figure,
    key,
    caption: `${labels.caption} ${key}`.trim(),
    draw: (plot) => drawing(graph, witness, plot),
  };
}

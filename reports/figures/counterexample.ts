import type { Figure, FigureLabels, Plot, Spec } from '../article.js';
import { type Point, stressLayout } from './stress-layout.js';
import { COLORS, INK, MUTED } from './theme.js';
import { trustGraphFigure } from './trust-graph.js';

type Graph = readonly { id: string; trusts: string[] }[];

const MOST_DRAWN = 40;
const RADIUS = 8;
const MARGIN = RADIUS + 2;
const LONGEST_LINK = 65;

// The sets of a witness differ in shape too, for print and for readers who do not see the colors.
const LOOKS = [
  { shape: 'circle', fill: 'white', text: INK },
  { shape: 'circle', fill: COLORS[1], text: INK },
  { shape: 'square', fill: INK, text: 'white' },
];

const placeIn = (graph: Graph, id: string): number => graph.findIndex((node) => node.id === id);

function layer(values: object[], mark: Spec, encoding: Spec = {}): Spec[] {
  const position = (field: string): Spec => ({ field, type: 'quantitative', scale: null, axis: null });
  if (values.length === 0) return [];
  return [{ data: { values }, mark, encoding: { x: position('x'), y: position('y'), ...encoding } }];
}

function edgeLayers(graph: Graph, places: readonly Point[]): Spec[] {
  const lines = graph.flatMap(({ id, trusts }, node) =>
    trusts.flatMap((trusted) => {
      const other = placeIn(graph, trusted);
      const mutual = graph[other].trusts.includes(id);
      if (mutual && other < node) return [];
      const [from, to] = [places[node], places[other]];
      const angle = Math.atan2(to.y - from.y, to.x - from.x);
      const back = mutual ? 0 : RADIUS + 5;
      const tip = { x: to.x - back * Math.cos(angle), y: to.y - back * Math.sin(angle) };
      return [{ ...tip, x2: from.x, y2: from.y, mutual, angle: (angle * 180) / Math.PI + 90 }];
    }),
  );
  const ends = { x2: { field: 'x2' }, y2: { field: 'y2' } };
  const bothWays = lines.filter(({ mutual }) => mutual);
  const oneWay = lines.filter(({ mutual }) => !mutual);
  const head = { type: 'point', shape: 'triangle', filled: true, size: 36, angle: { expr: 'datum.angle' } };
  return [
    ...layer(bothWays, { type: 'rule', color: MUTED, strokeWidth: 1 }, ends),
    ...layer(oneWay, { type: 'rule', color: COLORS[0], strokeWidth: 1, strokeDash: [3, 2] }, ends),
    ...layer(oneWay, { ...head, color: COLORS[0] }),
  ];
}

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
      ...layer(alike, { type: 'point', shape, fill, stroke: INK, strokeWidth: 1, size: (2 * RADIUS) ** 2 }),
      ...layer(
        alike,
        { type: 'text', baseline: 'middle', color: text, ...(isBeside && beside) },
        { text: { field: 'id' } },
      ),
    ];
  });
  return { width, height: scale * tall + 2 * MARGIN, layer: [...edgeLayers(graph, places), ...nodeLayers] };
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
  ];
  return {
    ...figure,
    ...labels,
    key: key.filter(Boolean).join(' '),
    draw: (plot) => drawing(graph, witness, plot),
  };
}

import type { Scalability, Timing } from '../../simulations/paper/scalability.js';
import type { Figure, FigureLabels } from '../article.js';
import { greatestOf, leastOf, logScale, wholeNumberScale } from './axes.js';
import { FAMILY_COLORS, INK, MUTED } from './theme.js';

const FAMILIES = {
  quorums: 'Minimal quorums',
  blocking: 'Minimal blocking sets',
  splitting: 'Minimal splitting sets',
};
const METHODS = { search: 'The paper’s algorithms', diagram: 'Decision diagrams' };

/** Median time by top tier size. */
export function scalabilityFigure(
  { timings, cap }: Scalability,
  shape: Timing['shape'],
  labels: FigureLabels,
): Figure {
  const data = timings
    .filter((each) => each.shape === shape)
    .map(({ method, family, nodes, seconds, capped }) => ({
      method: METHODS[method],
      family: FAMILIES[family],
      nodes,
      seconds,
      capped,
    }));
  const family = {
    field: 'family',
    type: 'nominal',
    scale: { domain: Object.values(FAMILIES) },
    legend: { direction: 'vertical', symbolSize: 36 },
  };
  const color = { ...family, scale: { ...family.scale, range: Object.values(FAMILY_COLORS) } };
  const strokeDash = {
    field: 'method',
    type: 'nominal',
    scale: {
      domain: Object.values(METHODS),
      range: [
        [3, 2],
        [1, 0],
      ],
    },
    legend: { direction: 'vertical', symbolSize: 300, symbolStrokeColor: INK },
  };
  const bottom = 10 ** Math.floor(Math.log10(leastOf(data.map(({ seconds }) => seconds))));
  return {
    kind: 'figure',
    ...labels,
    key: `An arrow: stopped at the cap of ${cap} s.`,
    caption: `${labels.caption} An arrow marks a size that was stopped at the cap of ${cap} s, and so takes longer.`,
    data,
    draw: ({ width, height }) => {
      const x = {
        field: 'nodes',
        type: 'quantitative',
        ...wholeNumberScale(
          'Top tier size (nodes)',
          0.96 * greatestOf(data.map(({ nodes }) => nodes)),
          width / 1.5,
        ),
      };
      const y = {
        field: 'seconds',
        type: 'quantitative',
        ...logScale('Median time (s)', [bottom, 4 * cap], 1.3 * height),
      };
      const capLine = { data: { values: [{ seconds: cap }] }, encoding: { y } };
      return {
        width,
        height: 1.3 * height,
        layer: [
          { ...capLine, mark: { type: 'rule', color: MUTED, strokeWidth: 0.6 } },
          {
            ...capLine,
            mark: {
              type: 'text',
              text: `arrows: capped at ${cap} s`,
              x: width,
              align: 'right',
              dy: -7,
              color: MUTED,
            },
          },
          { mark: { type: 'line', strokeWidth: 1.1 }, encoding: { x, y, color, strokeDash } },
          {
            transform: [{ filter: '!datum.capped' }],
            mark: { type: 'point', size: 26, filled: true },
            encoding: { x, y, color, shape: family },
          },
          {
            transform: [{ filter: 'datum.capped' }],
            mark: { type: 'point', shape: 'arrow', filled: true, size: 130, yOffset: -6 },
            encoding: { x, y, color },
          },
        ],
      };
    },
  };
}

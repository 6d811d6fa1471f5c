// The marks of a drawn graph. Positions are in pixels, so arrowheads keep their shape at any size.
import type { Spec } from '../article.js';
import type { Point } from './stress-layout.js';
import { COLORS, MUTED } from './theme.js';

export function pixelLayer(values: object[], mark: Spec, encoding: Spec = {}): Spec[] {
  const position = (field: string): Spec => ({ field, type: 'quantitative', scale: null, axis: null });
  if (values.length === 0) return [];
  return [{ data: { values }, mark, encoding: { x: position('x'), y: position('y'), ...encoding } }];
}

/** A solid line for a mutual edge, and else a dashed arrow that ends before a node of this radius. */
export function edgeLayers(
  edges: readonly { from: Point; to: Point; mutual: boolean }[],
  radius: number,
): Spec[] {
  const lines = edges.map(({ from, to, mutual }) => {
    const angle = Math.atan2(to.y - from.y, to.x - from.x);
    const back = mutual ? 0 : radius + 5;
    const tip = { x: to.x - back * Math.cos(angle), y: to.y - back * Math.sin(angle) };
    return { ...tip, x2: from.x, y2: from.y, mutual, angle: (angle * 180) / Math.PI + 90 };
  });
  const ends = { x2: { field: 'x2' }, y2: { field: 'y2' } };
  const bothWays = lines.filter(({ mutual }) => mutual);
  const oneWay = lines.filter(({ mutual }) => !mutual);
  const head = { type: 'point', shape: 'triangle', filled: true, size: 36, angle: { expr: 'datum.angle' } };
  return [
    ...pixelLayer(bothWays, { type: 'rule', color: MUTED, strokeWidth: 1 }, ends),
    ...pixelLayer(oneWay, { type: 'rule', color: COLORS[0], strokeWidth: 1, strokeDash: [3, 2] }, ends),
    ...pixelLayer(oneWay, { ...head, color: COLORS[0] }),
  ];
}

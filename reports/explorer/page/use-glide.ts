import { useEffect, useRef, useState } from 'preact/hooks';
import type { Point } from '../layout.js';
import type { Chart } from './chart.js';

const MILLISECONDS = 600;

export const prefersNoMotion = (): boolean => matchMedia('(prefers-reduced-motion: reduce)').matches;

/** The places on their way from those of the chart before, so that the eye can follow a node from round to round. */
export function useGlide(chart: Chart, places: ReadonlyMap<string, Point>): ReadonlyMap<string, Point> {
  const glide = useRef({ from: chart, to: chart, startedAt: -Infinity });
  const [, redraw] = useState({});
  if (glide.current.to !== chart)
    glide.current = {
      from: glide.current.to,
      to: chart,
      startedAt: prefersNoMotion() ? -Infinity : performance.now(),
    };
  const { from, startedAt } = glide.current;
  const left = Math.max(0, 1 - (performance.now() - startedAt) / MILLISECONDS) ** 2;
  useEffect(() => {
    if (left > 0) redraw({});
  });
  if (left === 0) return places;
  const scale = chart.layout.radius / from.layout.radius;
  const moved = new Map(places);
  from.ids.forEach((id, vertex) => {
    const start = from.layout.places[vertex];
    const end = places.get(id);
    if (end)
      moved.set(id, {
        x: end.x + left * (scale * start.x - end.x),
        y: end.y + left * (scale * start.y - end.y),
      });
  });
  return moved;
}

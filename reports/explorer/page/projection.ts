import type { Disc, Point } from '../layout.js';
import type { Camera } from './use-zoom.js';

const MARGIN = 6;
export const LARGEST_UNIT = 34;

/** From the layout's units to the screen, such that a circle of this radius and the places fit before any zoom. */
export function projection(
  places: readonly Point[],
  radius: number,
  { width, height, transform }: Camera,
): (disc: Disc) => Disc {
  const extent = (axis: 'x' | 'y'): [middle: number, length: number] => {
    const least = Math.min(-radius, ...places.map((place) => place[axis] - 1.8));
    const most = Math.max(radius, ...places.map((place) => place[axis] + 1.8));
    return [(least + most) / 2, most - least];
  };
  const [[middleX, lengthX], [middleY, lengthY]] = [extent('x'), extent('y')];
  const fitting = Math.min((width - 2 * MARGIN) / lengthX, (height - 2 * MARGIN) / lengthY);
  const unit = Math.max(0, Math.min(fitting, 2 * LARGEST_UNIT));
  return ({ x, y, r }) => ({
    x: transform.applyX(width / 2 + unit * (x - middleX)),
    y: transform.applyY(height / 2 + unit * (y - middleY)),
    r: transform.k * unit * r,
  });
}

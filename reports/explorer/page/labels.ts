// Names are written where there is room for them, so more appear as the reader zooms in.
import type { Disc, Point } from '../layout.js';

export const FONT = 'Arial, Helvetica, sans-serif';
const LENGTHS = [32, 22, 16, 12];
const DIRECTIONS = 24;
// A name must be clearly nearer to its own organization than to another.
const CLEARANCE = 5;
const LEADER = 6;

export interface Label {
  text: string;
  x: number;
  y: number;
  size: number;
  isBold: boolean;
  /** A short line from an organization's disc to its name. */
  leader?: [Point, Point];
}

interface Box {
  x: number;
  y: number;
  halfWidth: number;
  halfHeight: number;
}

const ruler = document.createElement('canvas').getContext('2d');
const widths = new Map<string, number>();

/** In multiples of the font size. */
export function widthOf(text: string, isBold = false): number {
  let width = widths.get(text);
  if (width === undefined) {
    if (ruler) ruler.font = `100px ${FONT}`;
    width = ruler ? ruler.measureText(text).width / 100 : 0.6 * text.length;
    widths.set(text, width);
  }
  return isBold ? 1.08 * width : width;
}

function shortened(text: string, length: number): string {
  const characters = Array.from(text);
  return characters.length > length ? `${characters.slice(0, length - 1).join('')}…` : text;
}

/** What tells a name from those of its group: "Frankfurt" for "Pay Frankfurt" beside "Pay Iowa". */
export function distinctPart(name: string, group: readonly string[]): string {
  const isShared = (word: string): boolean => group.every((other) => other.split(' ').includes(word));
  const words = name.split(' ').filter((word) => !isShared(word));
  return words.join(' ').replace(/^\(([^()]+)\)$/, '$1') || name;
}

const overlap = (a: Box, b: Box): boolean =>
  Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;

const touches = (box: Box, { x, y, r }: Disc, margin: number): boolean =>
  Math.hypot(
    Math.max(0, Math.abs(box.x - x) - box.halfWidth),
    Math.max(0, Math.abs(box.y - y) - box.halfHeight),
  ) <
  r + margin;

/** Directions around a disc, those that face away from a point first. */
function directionsFrom(point: Point, { x, y }: Disc): Point[] {
  const away = x === point.x && y === point.y ? Math.PI / 2 : Math.atan2(y - point.y, x - point.x);
  const angles = Array.from({ length: DIRECTIONS }, (_, i) => (2 * Math.PI * i) / DIRECTIONS);
  angles.sort((a, b) => Math.cos(b - away) - Math.cos(a - away));
  return angles.map((angle) => ({ x: Math.cos(angle), y: Math.sin(angle) }));
}

export class Labeller {
  readonly labels: Label[] = [];
  private readonly taken: Box[] = [];

  constructor(
    private readonly nodes: readonly Disc[],
    private readonly groups: readonly Disc[],
    private readonly frame: { width: number; height: number },
  ) {}

  /** Writes a name next to a disc, shortened if need be, and says whether there was room. It may lie on the `own` group only. */
  add(
    name: string,
    disc: Disc,
    awayFrom: Point,
    style: { size: number; isBold: boolean },
    own?: Disc,
  ): boolean {
    const { width, height } = this.frame;
    const isFree = (box: Box): boolean =>
      Math.abs(box.x - width / 2) + box.halfWidth <= width / 2 &&
      Math.abs(box.y - height / 2) + box.halfHeight <= height / 2 &&
      !this.nodes.some((node) => touches(box, node, 0)) &&
      !this.groups.some((group) => group !== own && touches(box, group, CLEARANCE)) &&
      !this.taken.some((other) => overlap(box, other));
    const directions = directionsFrom(awayFrom, disc);
    const texts = [...new Set(LENGTHS.map((length) => shortened(name, length)))];
    const gap = disc === own ? LEADER : 1;
    const rimAt = ({ x, y }: Point, beyond: number): Point => ({
      x: disc.x + (disc.r + beyond) * x,
      y: disc.y + (disc.r + beyond) * y,
    });
    // A shorter name on the outer side is clearer than a whole one among the lines.
    const attempts = [directions.slice(0, DIRECTIONS / 2), directions.slice(DIRECTIONS / 2)].flatMap((side) =>
      texts.map((text) => ({ side, text })),
    );
    for (const { side, text } of attempts) {
      const halfWidth = (style.size * widthOf(text, style.isBold)) / 2 + 2;
      const halfHeight = style.size / 2 + 1;
      // The box faces the disc with its nearest corner, or with the middle of a side.
      const boxAt = (direction: Point): Box => ({
        x: rimAt(direction, gap).x + halfWidth * Math.sign(Math.round(100 * direction.x)),
        y: rimAt(direction, gap).y + halfHeight * Math.sign(Math.round(100 * direction.y)),
        halfWidth,
        halfHeight,
      });
      const direction = side.find((each) => isFree(boxAt(each)));
      if (!direction) continue;
      const box = boxAt(direction);
      const leader: Label['leader'] =
        disc === own ? [rimAt(direction, 0), rimAt(direction, gap + 2)] : undefined;
      this.taken.push(box);
      this.labels.push({ text, x: box.x, y: box.y, leader, ...style });
      return true;
    }
    return false;
  }
}

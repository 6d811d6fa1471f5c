// Names are written where there is room for them, so more appear as the reader zooms in.
import type { Disc } from '../layout.js';

export const FONT = 'Arial, Helvetica, sans-serif';
const LONGEST = 32;

export interface Label {
  text: string;
  x: number;
  y: number;
  size: number;
  isBold: boolean;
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

function shortened(text: string): string {
  const characters = Array.from(text);
  return characters.length > LONGEST ? `${characters.slice(0, LONGEST - 1).join('')}…` : text;
}

/** What tells a name from those of its group: "Frankfurt" for "Pay Frankfurt" beside "Pay Iowa". */
export function distinctPart(name: string, group: readonly string[]): string {
  const isShared = (word: string): boolean => group.every((other) => other.split(' ').includes(word));
  const words = name.split(' ').filter((word) => !isShared(word));
  return words.join(' ').replace(/^\(([^()]+)\)$/, '$1') || name;
}

const overlap = (a: Box, b: Box): boolean =>
  Math.abs(a.x - b.x) < a.halfWidth + b.halfWidth && Math.abs(a.y - b.y) < a.halfHeight + b.halfHeight;

export class Labeller {
  readonly labels: Label[] = [];
  private readonly taken: Box[];

  constructor(
    nodes: readonly Disc[],
    private readonly frame: { width: number; height: number },
  ) {
    this.taken = nodes.map(({ x, y, r }) => ({ x, y, halfWidth: 0.85 * r, halfHeight: 0.85 * r }));
  }

  /** Writes a text next to a disc, on the side that faces away from a point if that is free. */
  add(name: string, { x, y, r }: Disc, awayFrom: { y: number }, size: number, isBold = false): void {
    const text = shortened(name);
    const halfWidth = (size * widthOf(text, isBold)) / 2 + 3;
    const halfHeight = size / 2 + 1;
    const vertical = (y < awayFrom.y - 1 ? -1 : 1) * (r + halfHeight + 1);
    const horizontal = r + halfWidth;
    const { width, height } = this.frame;
    const isFree = (box: Box): boolean =>
      Math.abs(box.x - width / 2) + halfWidth <= width / 2 &&
      Math.abs(box.y - height / 2) + halfHeight <= height / 2 &&
      !this.taken.some((other) => overlap(box, other));
    // A text above or below may slide sideways to stay in the frame.
    const slide = Math.max(halfWidth + 1, Math.min(width - halfWidth - 1, x)) - x;
    const shift = Math.abs(slide) < halfWidth ? slide : 0;
    const offsets = [
      [shift, vertical],
      [shift, -vertical],
      [horizontal, 0],
      [-horizontal, 0],
    ];
    const box = offsets.map(([dx, dy]) => ({ x: x + dx, y: y + dy, halfWidth, halfHeight })).find(isFree);
    if (!box) return;
    this.taken.push(box);
    this.labels.push({ text, x: box.x, y: box.y, size, isBold });
  }
}

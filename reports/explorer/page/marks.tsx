// The shapes of the picture. They carry their looks as attributes, so that a saved picture needs no style sheet.
import type { JSX } from 'preact';
import type { Disc, Point } from '../layout.js';
import type { Status } from './fallout.js';
import type { Label } from './labels.js';
import { FAILED, IDLE, INK, LYING, MUTED } from './looks.js';

const at = ({ x, y }: Point): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

export const linePath = (from: Point, to: Point): string => `M${at(from)}L${at(to)}`;

export function arrowPath(from: Disc, to: Disc): string {
  const angle = Math.atan2(to.y - from.y, to.x - from.x);
  const back = ({ x, y }: Point, length: number, turn = 0): Point => ({
    x: x - length * Math.cos(angle + turn),
    y: y - length * Math.sin(angle + turn),
  });
  const tip = back(to, to.r + 2);
  return `${linePath(back(from, -from.r), tip)}M${at(back(tip, 7, 0.4))}L${at(tip)}L${at(back(tip, 7, -0.4))}`;
}

/** Around the origin. Shape repeats what colour says. */
export function NodeMark(props: {
  r: number;
  status: Status;
  color: string;
  isInTopTier?: boolean;
}): JSX.Element {
  const { r, status, color, isInTopTier } = props;
  const sign = { stroke: 'white', 'stroke-width': Math.max(1.2, r / 5), 'stroke-linecap': 'round' } as const;
  const arm = 0.36 * r;
  const corner = 1.2 * r;
  switch (status) {
    case 'live':
      return (
        <circle r={r} fill={color} stroke={isInTopTier ? INK : 'white'} stroke-width={r > 6 ? 1.6 : 1} />
      );
    case 'fallen':
      return (
        <circle
          class="falling"
          r={r}
          fill="#fdeceb"
          stroke={FAILED}
          stroke-width="1.6"
          stroke-dasharray="4 2.5"
        />
      );
    case 'crashed':
      return (
        <>
          <circle r={r} fill={FAILED} />
          <path d={`M${-arm} ${-arm}L${arm} ${arm}M${-arm} ${arm}L${arm} ${-arm}`} {...sign} />
        </>
      );
    case 'byzantine':
      return (
        <>
          <path d={`M0 ${-corner}L${corner} 0L0 ${corner}L${-corner} 0Z`} fill={LYING} />
          <path d={`M0 ${-0.5 * r}V${0.1 * r}M0 ${0.48 * r}v0.1`} {...sign} />
        </>
      );
    default:
      return (
        <circle r={r} fill={status === 'dead' ? IDLE : 'white'} stroke={MUTED} stroke-dasharray="1.5 2" />
      );
  }
}

const RING_ROWS = 4;
const MOST_DOTS = 720;

/** The periphery as a ring of dots, filled clockwise. A dot is one node, or else an equal share of them. */
export function Ring(props: {
  centre: Point;
  radii: number[];
  parts: [count: number, color: string][];
}): JSX.Element {
  const { centre, radii, parts } = props;
  const [inner, outer] = radii;
  const total = parts.reduce((sum, [count]) => sum + count, 0);
  const dots = Math.min(total, MOST_DOTS);
  const rows = Math.ceil((RING_ROWS * dots) / MOST_DOTS);
  const columns = Math.ceil(dots / rows);
  const pitch = (outer - inner) / RING_ROWS;
  const dotAt = (dot: number): string => {
    const angle = 2 * Math.PI * (Math.floor(dot / rows) / columns - 0.25);
    const radius = (inner + outer) / 2 + pitch * ((dot % rows) - (rows - 1) / 2);
    return `M${at({ x: centre.x + radius * Math.cos(angle), y: centre.y + radius * Math.sin(angle) })}h0`;
  };
  const width = 0.72 * Math.min(rows === 1 ? 1.3 * pitch : pitch, (2 * Math.PI * inner) / columns);
  let before = 0;
  const paths = parts.map(([count, color]) => {
    const from = Math.round((dots * before) / total);
    before += count;
    const length = Math.round((dots * before) / total) - from;
    return <path d={Array.from({ length }, (_, i) => dotAt(from + i)).join('')} stroke={color} />;
  });
  return (
    <g stroke-width={width} stroke-linecap="round" opacity="0.75">
      {total > 0 && paths}
    </g>
  );
}

/** Each has a white rim, so that it can be read across lines. */
export function Names({ labels }: { labels: readonly Label[] }): JSX.Element {
  return (
    <g
      class="names"
      aria-hidden="true"
      pointer-events="none"
      stroke="white"
      stroke-width="3"
      stroke-linejoin="round"
      paint-order="stroke"
    >
      <path
        d={labels.map(({ leader }) => (leader ? linePath(...leader) : '')).join('')}
        stroke={INK}
        stroke-width="1"
      />
      {labels.map(({ text, x, y, size, isBold }) => (
        <text x={x} y={y} dy="0.35em" font-size={size} font-weight={isBold ? 'bold' : 'normal'} fill={INK}>
          {text}
        </text>
      ))}
    </g>
  );
}

import type { JSX } from 'preact';
import type { Disc } from '../layout.js';
import { FAILED, LIVE, MUTED } from './looks.js';
import { linePath } from './marks.js';

export const MOST_EDGES = 4000;

interface Edge {
  from: string;
  to: string;
  isMutual: boolean;
}

/** Each pair of drawn nodes of which one trusts the other, once. */
export function edgesOf(trusts: ReadonlyMap<string, ReadonlySet<string>>): Edge[] {
  return [...trusts].flatMap(([from, trusted]) =>
    [...trusted].flatMap((to) => {
      const isMutual = trusts.get(to)?.has(from) === true;
      return isMutual && to < from ? [] : { from, to, isMutual };
    }),
  );
}

/** One path for each kind of line, since thousands of elements would be slow. */
export function Edges(props: {
  edges: readonly Edge[];
  discOf: (id: string) => Disc;
  isLive: (id: string) => boolean;
  isDimmed: boolean;
}): JSX.Element {
  const { edges, discOf, isLive, isDimmed } = props;
  const drawn = edges.length > MOST_EDGES ? [] : edges;
  const lines = (isWanted: (edge: Edge) => boolean): string =>
    drawn
      .filter(isWanted)
      .map(({ from, to }) => linePath(discOf(from), discOf(to)))
      .join('');
  const stands = ({ from, to }: Edge): boolean => isLive(from) && isLive(to);
  const ink = Math.min(0.5, 4 / Math.sqrt(edges.length + 1)) * (isDimmed ? 0.45 : 1);
  return (
    <g fill="none">
      <path d={lines((edge) => !stands(edge))} stroke={FAILED} stroke-opacity={0.5 * ink} />
      <path d={lines((edge) => stands(edge) && !edge.isMutual)} stroke={LIVE} stroke-opacity={ink} />
      <path d={lines((edge) => stands(edge) && edge.isMutual)} stroke={MUTED} stroke-opacity={ink} />
    </g>
  );
}

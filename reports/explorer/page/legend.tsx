// The legend does not change with faults, since a line more would move the picture.
import type { JSX } from 'preact';
import { counted, grouped } from '../../../support/text.js';
import type { Chart } from './chart.js';
import { type Status, STATUS_TEXTS } from './fallout.js';
import { CLUSTER, FAILED, LIVE, type Looks, MUTED } from './looks.js';
import { NodeMark } from './marks.js';
import type { Scene } from './scene.js';

/** The marks in words, for a saved picture. */
export const MARKS_TEXT =
  'A pale blue disc is a cluster. Grey lines are mutual trust, blue ones go one way, and red ones end at a node that is not live.';

export function keyText(scene: Scene, { omitted, ids }: Chart, looks: Looks): string {
  const outer = scene.indexed.ids.length - scene.clusterOf.size;
  const sentences = [
    omitted > 0 &&
      `Only the ${ids.length} most listed of the core's ${grouped(ids.length + omitted)} nodes are drawn.`,
    outer > 0 &&
      `The ring of dots stands for the ${counted(outer, 'node')} outside the core: blue if live, red if lost, grey if never in a quorum.`,
    'More trusted nodes tend to the middle.',
    looks.sizeKey + looks.colorKey,
    'In a fork, the two quorums are green and orange.',
  ];
  return sentences.filter(Boolean).join(' ');
}

const node = (status: Status): [JSX.Element, string] => [
  <NodeMark r={7} status={status} color={LIVE} />,
  STATUS_TEXTS[status],
];
const line = (color: string): JSX.Element => <path d="M-8 4L8 -4" stroke={color} stroke-width="1.5" />;

const entries = (): [JSX.Element, string][] => [
  node('live'),
  [<NodeMark r={7} status="live" color={LIVE} isInTopTier />, 'known top tier'],
  node('crashed'),
  node('byzantine'),
  node('fallen'),
  node('dead'),
  [<circle r="8" {...CLUSTER} />, 'cluster'],
  [line(MUTED), 'mutual trust'],
  [line(LIVE), 'one-way trust'],
  [line(FAILED), 'one end is not live'],
];

export function Legend({ text }: { text: string }): JSX.Element {
  return (
    <div class="legend">
      <ul>
        {entries().map(([mark, meaning]) => (
          <li>
            <svg viewBox="-9 -9 18 18" aria-hidden="true">
              {mark}
            </svg>
            {meaning}
          </li>
        ))}
      </ul>
      <p>{text}</p>
    </div>
  );
}

import type { JSX } from 'preact';
import { counted, grouped } from '../../../support/text.js';
import type { Chart } from './chart.js';
import { type Fallout, type Status, STATUS_TEXTS } from './fallout.js';
import { LIVE, type Looks } from './looks.js';
import { NodeMark } from './marks.js';
import type { Scene } from './scene.js';

export function peripheryText(scene: Scene, fallout: Fallout, round: number): string {
  const count = scene.indexed.ids.length - scene.clusterOf.size;
  if (count === 0) return 'There is no node outside the core.';
  const live = fallout.live[round].periphery;
  const before = fallout.liveBefore.periphery;
  const parts = [
    `${grouped(live)} live (blue)`,
    before > live && `${grouped(before - live)} lost (red)`,
    count > before && `${grouped(count - before)} never in a quorum (grey)`,
  ];
  return `The ring sums up the ${counted(count, 'node')} outside the core: ${parts.filter(Boolean).join(', ')}.`;
}

export function keyText({ omitted, ids }: Chart, looks: Looks, hasSides: boolean): string {
  const cut =
    omitted > 0
      ? `Only the ${ids.length} most listed of the core's ${grouped(ids.length + omitted)} nodes are drawn. `
      : '';
  return `${cut}More trusted nodes tend to the middle. ${looks.sizeKey}${hasSides ? ' Quorum A is green, B orange.' : looks.colorKey} Grey lines are mutual trust, blue ones go one way.`;
}

function Entry({
  status,
  isInTopTier,
  text,
}: {
  status: Status;
  isInTopTier?: boolean;
  text?: string;
}): JSX.Element {
  return (
    <li>
      <svg viewBox="-9 -9 18 18" aria-hidden="true">
        <NodeMark r={7} status={status} color={LIVE} isInTopTier={isInTopTier} />
      </svg>
      {text ?? STATUS_TEXTS[status]}
    </li>
  );
}

export function Legend({ texts }: { texts: readonly string[] }): JSX.Element {
  return (
    <div class="legend">
      <ul>
        <Entry status="live" />
        <Entry status="live" isInTopTier text="known top tier" />
        <Entry status="crashed" />
        <Entry status="byzantine" />
        <Entry status="fallen" />
      </ul>
      <p>{texts.join(' ')}</p>
    </div>
  );
}

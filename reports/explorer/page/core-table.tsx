import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { grouped } from '../../../support/text.js';
import type { Fallout } from './fallout.js';
import { type Looks, percentText } from './looks.js';
import { FaultButtons } from './node-card.js';
import type { Scene } from './scene.js';
import type { Steering } from './use-view.js';

const AT_FIRST = 100;

/** All that the picture offers, without it. */
export function CoreTable({
  scene,
  looks,
  fallout,
  steering,
}: {
  scene: Scene;
  looks: Looks;
  fallout: Fallout;
  steering: Steering;
}): JSX.Element {
  const [shown, setShown] = useState(0);
  const ids = shown > 0 ? [...scene.clusterOf.keys()] : [];
  ids.sort((a, b) => (looks.influenceOf(b) ?? 0) - (looks.influenceOf(a) ?? 0));
  const rowOf = (id: string): JSX.Element => {
    const influence = looks.influenceOf(id);
    return (
      <tr key={id}>
        <th scope="row">
          <button class="link" onClick={() => steering.select(id)}>
            {scene.nameOf(id)}
          </button>
          <small>{scene.organizationOf.get(id)}</small>
          {scene.clusters.length > 1 && <small>cluster {(scene.clusterOf.get(id) ?? 0) + 1}</small>}
        </th>
        <td>{influence === undefined ? 'unknown' : percentText(influence)}</td>
        <td>{fallout.textOf(id)}</td>
        <td>
          <FaultButtons id={id} name={scene.nameOf(id)} steering={steering} />
        </td>
      </tr>
    );
  };
  return (
    <details class="card" onToggle={({ currentTarget }) => setShown(currentTarget.open ? AT_FIRST : 0)}>
      <summary>The core as a table</summary>
      <table class="nodes">
        <thead>
          <tr>
            {['Node', 'Influence', 'State', 'Fault'].map((text) => (
              <th scope="col">{text}</th>
            ))}
          </tr>
        </thead>
        <tbody>{ids.slice(0, shown).map(rowOf)}</tbody>
      </table>
      {ids.length > shown && (
        <button onClick={() => setShown(5 * shown)}>{grouped(ids.length - shown)} more</button>
      )}
    </details>
  );
}

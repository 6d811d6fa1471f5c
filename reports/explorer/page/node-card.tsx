import type { JSX } from 'preact';
import { useEffect, useMemo, useRef } from 'preact/hooks';
import { isSameQuorumSet, type QuorumSet } from '../../../model/quorum-set.js';
import { counted, grouped, oneLine } from '../../../support/text.js';
import { Editor } from './editor.js';
import type { Fallout } from './fallout.js';
import { type Looks, percentText } from './looks.js';
import type { Scene } from './scene.js';
import type { Steering } from './use-view.js';
import { toggled, withEdit } from './view.js';

const NO_QUORUM_SET: QuorumSet = { threshold: 1, validators: [] };

function dependenceText(scene: Scene, id: string): string {
  const reached = new Set([id]);
  const walked = new Set<number | undefined>();
  for (const each of reached) {
    const set = scene.indexed.setOf[scene.numberOf(each) ?? -1];
    // Many nodes can share one long quorum set.
    if (walked.has(set)) continue;
    walked.add(set);
    for (const other of scene.trustedBy(each)) reached.add(other);
  }
  reached.delete(id);
  const inCore = [...reached].filter((other) => scene.clusterOf.has(other)).length;
  return `It names ${counted(scene.trustedBy(id).length, 'other node')} and depends on ${grouped(reached.size)} in all, ${grouped(inCore)} of them in the core.`;
}

export function FaultButtons({
  id,
  name,
  steering,
}: {
  id: string;
  name: string;
  steering: Steering;
}): JSX.Element {
  const { view, change } = steering;
  return (
    <>
      <button
        aria-label={`Crash ${name}`}
        aria-pressed={view.crashed.includes(id)}
        onClick={() => change(toggled(view, id, 'crashed'))}
      >
        Crash
      </button>
      <button
        aria-label={`Make ${name} Byzantine`}
        aria-pressed={view.byzantine.includes(id)}
        onClick={() => change(toggled(view, id, 'byzantine'))}
      >
        Byzantine
      </button>
    </>
  );
}

export function NodeCard(props: {
  id: string;
  given: Scene;
  scene: Scene;
  looks: Looks;
  fallout: Fallout;
  steering: Steering;
}): JSX.Element {
  const { id, given, scene, looks, fallout, steering } = props;
  const { view, change, select } = steering;
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), [id]);
  const dependence = useMemo(() => dependenceText(scene, id), [scene, id]);
  const original = given.nodeOf(id)?.quorumSet;
  const quorumSet = scene.nodeOf(id)?.quorumSet;
  const edit = (edited: QuorumSet): void =>
    change(withEdit(view, id, original && isSameQuorumSet(original, edited) ? undefined : edited));
  const influence = looks.influenceOf(id);
  const isLeftOut = scene.numberOf(id) === undefined;
  const facts = [
    scene.organizationOf.get(id),
    isLeftOut ? 'left out by a filter' : fallout.textOf(id),
    !isLeftOut && (looks.isInTopTier(id) ? 'top tier' : scene.clusterOf.has(id) ? 'core' : 'periphery'),
    influence && `influence ${percentText(influence)}`,
  ];
  return (
    <section class="card" aria-label="Selected node">
      <div class="row">
        <h2 class="grow name" tabindex={-1} ref={heading}>
          {scene.nameOf(id)}
        </h2>
        <button onClick={() => select(undefined)}>Close</button>
      </div>
      {scene.nameOf(id) !== id && <p class="key">{oneLine(id)}</p>}
      <p>{facts.filter(Boolean).join(' · ')}</p>
      {!isLeftOut && <p>{dependence}</p>}
      <div class="row">
        {!isLeftOut && <FaultButtons id={id} name={scene.nameOf(id)} steering={steering} />}
        {view.edits.some(([edited]) => edited === id) && (
          <button onClick={() => change(withEdit(view, id))}>Restore its quorum set</button>
        )}
      </div>
      <h3>Quorum set{quorumSet ? '' : ': none is known'}</h3>
      <Editor
        key={id}
        quorumSet={quorumSet ?? NO_QUORUM_SET}
        scene={scene}
        fallout={fallout}
        change={edit}
        select={select}
      />
    </section>
  );
}

import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { innerSetsOf, type QuorumSet } from '../../../model/quorum-set.js';
import { grouped } from '../../../support/text.js';
import type { Fallout } from './fallout.js';
import type { Scene } from './scene.js';
import { Search } from './search.js';

interface Props {
  quorumSet: QuorumSet;
  scene: Scene;
  fallout: Fallout;
  change: (quorumSet: QuorumSet) => void;
  select: (id: string) => void;
  /** For an inner set: its place, such as "2.1", and the way to take it out. */
  place?: string;
  remove?: () => void;
}

const AT_FIRST = 60;
const DEEPEST_NEW = 4;

/** Each change takes effect at once, as one step to undo. */
export function Editor(props: Props): JSX.Element {
  const { quorumSet, scene, fallout, change, select, place, remove } = props;
  const { threshold, validators } = quorumSet;
  const inner = innerSetsOf(quorumSet);
  const entries = validators.length + inner.length;
  const [shown, setShown] = useState(AT_FIRST);
  const [isAdding, setAdding] = useState(false);
  const title = place === undefined ? 'the quorum set' : `inner set ${place}`;
  const setThreshold = (input: HTMLInputElement): void => {
    if (input.reportValidity()) change({ ...quorumSet, threshold: input.valueAsNumber });
    else input.value = String(threshold);
  };
  const add = (id: string): void => {
    if (!validators.includes(id)) change({ ...quorumSet, validators: [...validators, id] });
  };
  const setInner = (innerQuorumSets: QuorumSet[]): void => change({ ...quorumSet, innerQuorumSets });
  return (
    <div class="set" role="group" aria-label={title}>
      <div class="row">
        <input
          type="number"
          required
          min={0}
          max={1e9}
          aria-label={`Threshold of ${title}`}
          value={threshold}
          onChange={({ currentTarget }) => setThreshold(currentTarget)}
        />
        <span class="grow">
          of {grouped(entries)}
          {threshold > entries && <em class="bad"> can never be met</em>}
          {threshold === 0 && <em class="bad"> needs nobody</em>}
        </span>
        <button aria-label={`Add to ${title}`} aria-expanded={isAdding} onClick={() => setAdding(!isAdding)}>
          Add
        </button>
        {remove && (
          <button aria-label={`Remove ${title}`} onClick={remove}>
            Remove
          </button>
        )}
      </div>
      {isAdding && (
        <div class="row">
          <Search scene={scene} label="Add a validator" pick={add} />
          {(place?.split('.').length ?? 0) < DEEPEST_NEW && (
            <button onClick={() => setInner([...inner, { threshold: 1, validators: [] }])}>
              Add an inner set
            </button>
          )}
        </div>
      )}
      <div class="chips">
        {validators.slice(0, shown).map((id) => (
          <span class={`chip ${fallout.statusOf(id)}`} title={fallout.textOf(id)}>
            <button disabled={fallout.statusOf(id) === 'absent'} onClick={() => select(id)}>
              {scene.nameOf(id)}
            </button>
            <button
              aria-label={`Remove ${scene.nameOf(id)}`}
              onClick={() => change({ ...quorumSet, validators: validators.filter((other) => other !== id) })}
            >
              ×
            </button>
          </span>
        ))}
        {validators.length > shown && (
          <button onClick={() => setShown(5 * shown)}>{grouped(validators.length - shown)} more</button>
        )}
      </div>
      {inner.map((each, i) => (
        <Editor
          {...props}
          quorumSet={each}
          place={place === undefined ? `${i + 1}` : `${place}.${i + 1}`}
          change={(changed) => setInner(inner.with(i, changed))}
          remove={() => setInner(inner.toSpliced(i, 1))}
        />
      ))}
    </div>
  );
}

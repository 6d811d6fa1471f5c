import type { JSX } from 'preact';
import { useId, useMemo, useState } from 'preact/hooks';
import type { Scene } from './scene.js';

const MOST_MATCHES = 8;

/** Whole names and ids come first, then nodes of the core. */
function matchesOf(scene: Scene, query: string): string[] {
  const wanted = query.trim().toLowerCase();
  if (wanted === '') return [];
  const [whole, core, rest]: string[][] = [[], [], []];
  for (const { id, name } of scene.network.nodes) {
    const texts = [id, name, scene.organizationOf.get(id)].map((text) => text?.toLowerCase());
    if (texts.includes(wanted)) whole.push(id);
    // Any few letters are somewhere in a long key.
    else if (
      texts.some((text, i) => (i === 0 && id.length > 30 ? text?.startsWith(wanted) : text?.includes(wanted)))
    )
      (scene.clusterOf.has(id) ? core : rest).push(id);
  }
  return whole.concat(core, rest).slice(0, MOST_MATCHES);
}

export function Search({
  scene,
  label,
  pick,
}: {
  scene: Scene;
  label: string;
  pick: (id: string) => void;
}): JSX.Element {
  const [query, setQuery] = useState('');
  const [active, setActive] = useState(0);
  const list = useId();
  const matches = useMemo(() => matchesOf(scene, query), [scene, query]);
  const type = (text: string): void => {
    setQuery(text);
    setActive(0);
  };
  const choose = (id: string): void => {
    type('');
    pick(id);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') type('');
    else if (matches.length === 0) return;
    else if (event.key === 'Enter') choose(matches[active]);
    else if (event.key === 'ArrowDown') setActive((active + 1) % matches.length);
    else if (event.key === 'ArrowUp') setActive((active + matches.length - 1) % matches.length);
    else return;
    event.preventDefault();
  };
  return (
    <div class="search">
      <input
        type="text"
        role="combobox"
        aria-label={label}
        aria-expanded={matches.length > 0}
        aria-controls={list}
        aria-activedescendant={matches.length > 0 ? `${list}-${active}` : undefined}
        autocomplete="off"
        placeholder={label}
        value={query}
        onInput={({ currentTarget }) => type(currentTarget.value)}
        onKeyDown={onKeyDown}
        onBlur={() => type('')}
      />
      <ul
        id={list}
        role="listbox"
        aria-label="Matches"
        hidden={matches.length === 0}
        onMouseDown={(event) => event.preventDefault()}
      >
        {matches.map((id, i) => (
          <li id={`${list}-${i}`} role="option" aria-selected={i === active} onClick={() => choose(id)}>
            {scene.nameOf(id)} <small>{scene.clusterOf.has(id) ? 'core' : 'periphery'}</small>
          </li>
        ))}
      </ul>
      {query.trim() !== '' && matches.length === 0 && <p role="status">No node matches.</p>}
    </div>
  );
}

import { useEffect, useState } from 'preact/hooks';
import type { Contents } from '../contents.js';
import { addressOf, type View, viewAt } from './view.js';

export interface Steering {
  view: View;
  notice?: string;
  /** A step that can be undone. */
  change: (view: View) => void;
  select: (id?: string) => void;
  undo?: () => void;
  redo?: () => void;
}

interface Steps {
  past: View[];
  view: View;
  future: View[];
  notice?: string;
}

/** The view, with undo, kept in step with the address bar. */
export function useView(contents: Contents): Steering {
  const [steps, setSteps] = useState<Steps>(() => ({
    past: [],
    future: [],
    ...viewAt(location.hash, contents),
  }));
  const { past, view, future, notice } = steps;
  const go = (next: Pick<Steps, 'view' | 'notice'>): void =>
    setSteps((now) => ({ past: [...now.past, now.view], future: [], ...next }));
  useEffect(() => {
    onhashchange = () => go(viewAt(location.hash, contents));
  }, []);
  useEffect(() => {
    const address = addressOf(view, contents);
    // An address that did not fit stays, so that it can be corrected.
    if (!notice && address !== (location.hash || '#')) history.replaceState(null, '', address);
  }, [view]);
  const undo = (): void =>
    setSteps({ past: past.slice(0, -1), view: past[past.length - 1], future: [view, ...future] });
  const redo = (): void => setSteps({ past: [...past, view], view: future[0], future: future.slice(1) });
  return {
    view,
    notice,
    change: (next) => go({ view: next }),
    select: (selected) => setSteps((now) => ({ ...now, view: { ...now.view, selected }, notice: undefined })),
    undo: past.length > 0 ? undo : undefined,
    redo: future.length > 0 ? redo : undefined,
  };
}

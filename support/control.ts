export interface Progress {
  /** What is being worked on, in words. */
  task: string;
  done?: number;
  total?: number;
  /** When the time limit of this step ends, on the clock of `Date.now`. */
  deadline?: number;
}

/** How a caller watches and stops long work. Every long-running function takes these options. */
export interface Control {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  onWarning?: (message: string) => void;
}

/** Passes on progress as part of a larger task, which may say how far it has come. */
export function within(
  label: string,
  { signal, onProgress, onWarning }: Control,
  steps?: { done: number; total: number },
): Control {
  onProgress?.({ task: label, ...steps });
  return {
    signal,
    onWarning,
    onProgress: (progress) => onProgress?.({ ...progress, ...steps, task: `${label}: ${progress.task}` }),
  };
}

/** Passes on each warning once, or each kind of warning, for work that is done several times over. */
export function withoutRepeats(
  { onWarning }: Control,
  kindOf = (message: string) => message,
): (message: string) => void {
  const warned = new Set<string>();
  return (message) => {
    if (!warned.has(kindOf(message))) onWarning?.(message);
    warned.add(kindOf(message));
  };
}

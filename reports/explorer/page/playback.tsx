import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { counted, grouped } from '../../../support/text.js';
import type { Fallout } from './fallout.js';
import { prefersNoMotion } from './use-glide.js';

const MILLISECONDS = { round: 650, whole: 6000 };

export interface Playing {
  round: number;
  show: (round: number) => void;
  replay: () => void;
}

/** Plays each new cascade from its start, unless `waits` is set. A reader who prefers no motion sees its end. */
export function usePlayback(fallout: Fallout, waits: boolean): Playing {
  const { lastRound } = fallout;
  const [state, setState] = useState<{ of: Fallout; round: number; isPlaying: boolean }>();
  const first = !waits && prefersNoMotion() ? lastRound : 0;
  const { round, isPlaying } = state?.of === fallout ? state : { round: first, isPlaying: !waits };
  useEffect(() => {
    if (!isPlaying || round >= lastRound) return undefined;
    const delay = Math.min(MILLISECONDS.round, MILLISECONDS.whole / lastRound);
    const timer = setTimeout(() => setState({ of: fallout, round: round + 1, isPlaying }), delay);
    return () => clearTimeout(timer);
  }, [fallout, round, isPlaying]);
  return {
    round,
    show: (wanted) => setState({ of: fallout, round: wanted, isPlaying: false }),
    replay: () => setState({ of: fallout, round: 0, isPlaying: true }),
  };
}

function outcomeText({ live, lastRound, liveBefore }: Fallout): string {
  const left = live[lastRound].all;
  if (left === liveBefore.all) return '';
  if (lastRound === 0) return left === 0 ? 'No node is left.' : 'No other node loses its quorum.';
  const followers = counted(live[0].all - left, 'more node');
  return `${followers} lost in ${counted(lastRound, 'round')}${left === 0 ? ': the network halts' : ''}.`;
}

export function Playback(props: {
  fallout: Fallout;
  total: number;
  playing: Playing;
  isSilent: boolean;
}): JSX.Element {
  const { fallout, total, playing, isSilent } = props;
  const { round, show, replay } = playing;
  const live = fallout.live[round].all;
  return (
    <div class="playback">
      <p class={live === 0 ? 'count bad' : 'count'} id="live">
        <strong>{grouped(live)}</strong> of {counted(total, 'node')} live
      </p>
      <p role="status" id="outcome">
        {isSilent && outcomeText(fallout) && 'Byzantine nodes count as silent here. '}
        {outcomeText(fallout)}
      </p>
      {fallout.lastRound > 0 && (
        <div class="row">
          <label class="row">
            <span class="figures">Cascade round {round}</span>
            <input
              type="range"
              min={0}
              max={fallout.lastRound}
              value={round}
              onInput={({ currentTarget }) => show(currentTarget.valueAsNumber)}
            />
          </label>
          <button onClick={replay}>Replay</button>
        </div>
      )}
    </div>
  );
}

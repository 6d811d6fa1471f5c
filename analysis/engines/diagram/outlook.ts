import { grouped } from '../../../support/text.js';
import { type Allowance, type Findings, GiveUp } from '../engine.js';
import type { Checkpoint } from './constraints.js';

export const BYTES_PER_NODE = 24;
const FIRST_JUDGED_SIZE = 500_000;
// Growth often slows near the end, so a projection must be far beyond the memory before it is believed.
const BENEFIT_OF_DOUBT = 1000;

export function tooLarge(): GiveUp {
  return new GiveUp('the decision diagram would not fit into the memory limit');
}

/** Reports how a diagram grows, and gives up once its growth so far leaves no hope of finishing. */
export function watchGrowth(
  task: string,
  findings: Pick<Findings, 'progress'>,
  allowance: Allowance,
): Checkpoint {
  const history = [{ done: 0, size: 1 }];
  const seconds = allowance.secondsLeft();
  return (done, total, size) => {
    findings.progress(`${task}: ${done} of ${total} quorum sets, ${grouped(size)} diagram nodes`);
    const earlier = history.findLast((each) => each.size * 8 <= size) ?? history[0];
    history.push({ done, size });
    if (size < FIRST_JUDGED_SIZE || earlier.done === 0) return;
    // What follows the quorum sets takes longer than they do.
    if (done < total && allowance.secondsLeft() < seconds / 2)
      throw new GiveUp('the decision diagram would not be done within the time limit');
    const projected = size * (size / earlier.size) ** ((total - done) / (done - earlier.done));
    if (projected * BYTES_PER_NODE > BENEFIT_OF_DOUBT * allowance.bytes) throw tooLarge();
  };
}

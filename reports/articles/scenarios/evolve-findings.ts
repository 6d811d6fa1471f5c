import type { Intersection } from '../../../analysis/result.js';
import { shownIn } from '../../../measures/all.js';
import type { Quantity } from '../../../measures/quantity.js';
import type { EvolveResult, EvolveStep, Outcome } from '../../../simulations/studies/scenarios/evolve.js';
import { counted, listed } from '../../../support/text.js';
import { mixFindings } from '../../sentences/mixes.js';
import { BOUNDS_NOTE, marksNotes, rangeText } from '../../table/cells.js';
import { evolveTable, TRACKS } from '../../table/scenarios.js';
import { leftOutNote, unsettledNote } from '../buffers.js';
import { oneSeedNote, roundingNote, seededPolicies } from '../run-notes.js';

export const countText = (count?: Quantity): string => rangeText([count], String, '–');

export const topTierSize = ({ buffers }: Outcome): string =>
  rangeText([buffers.topTier ?? buffers.topTierBounds], String, 'unknown');

/** A step's date, or else its place in the series. */
export function labelOf(step: EvolveStep, steps: readonly EvolveStep[]): string {
  return step.date ?? `graph ${steps.indexOf(step) + 1}`;
}

/** A sentence about the steps that pass a test, if there are any. */
function where(
  steps: readonly EvolveStep[],
  test: (step: EvolveStep, index: number) => boolean,
  sentence: (which: string) => string,
): string[] {
  const labels = steps.filter(test).map((step) => labelOf(step, steps));
  if (labels.length === 0) return [];
  return [sentence(`${labels.length} of ${counted(steps.length, 'graph')} (${listed(labels, 4)})`)];
}

function tierFindings(steps: readonly EvolveStep[]): string[] {
  const [first, last] = [steps[0], steps[steps.length - 1]];
  const differs = ({ onlyCarried, onlyFresh }: EvolveStep): boolean =>
    onlyCarried.atLeast + onlyFresh.atLeast > 0;
  const isSame = ({ onlyCarried, onlyFresh }: EvolveStep): boolean =>
    onlyCarried.atMost === 0 && onlyFresh.atMost === 0;
  return [
    `The top tier's size goes from ${topTierSize(first.carried)} to ${topTierSize(last.carried)}, with ${countText(last.carried.founders)} of its first members in it at the end. A fresh start on the last graph gives ${topTierSize(last.fresh)}, with ${countText(last.fresh.founders)} of them.`,
    ...(steps.every(isSame) ? ['On every graph, the top tier is that of a fresh start.'] : []),
    ...where(steps, differs, (which) => `The top tier differs from that of a fresh start on ${which}.`),
    ...where(
      steps,
      (step) => !differs(step) && !isSame(step),
      (which) => `A limit left open whether the two top tiers are the same on ${which}.`,
    ),
  ];
}

const FAULTS: [Intersection, string][] = [
  ['broken', 'quorum intersection is broken'],
  ['no-quorum', 'no quorum is left'],
  ['unknown', 'quorum intersection was not decided'],
];

function safetyFindings(steps: readonly EvolveStep[]): string[] {
  const faultsOf = (track: 'carried' | 'fresh', lead: string): string[] =>
    FAULTS.flatMap(([fault, words]) =>
      where(
        steps,
        (step) => step[track].buffers.intersection === fault,
        (which) => `${lead}, ${words} on ${which}.`,
      ),
    );
  const onTheWay = FAULTS.flatMap(([fault, words]) =>
    where(
      steps,
      ({ checks, carried }) =>
        carried.buffers.intersection !== fault && checks.some(({ intersection }) => intersection === fault),
      (which) => `After some round, though not after the last, ${words} on ${which}.`,
    ),
  );
  const carried = [...faultsOf('carried', 'In the carried-over network'), ...onTheWay];
  return [
    ...(carried.length > 0
      ? carried
      : ['In the carried-over network, quorum intersection holds after every round.']),
    ...faultsOf('fresh', 'After a fresh start'),
    ...where(
      steps,
      (step, i) =>
        step.hasQuorumOnArrival === false && steps[i - 1].carried.buffers.intersection !== 'no-quorum',
      (which) => `The nodes that died left no quorum, before anyone could reconsider, on ${which}.`,
    ),
    ...where(
      steps,
      ({ deadNamed }) => deadNamed.length > 0,
      (which) => `The core still names dead nodes on ${which}.`,
    ),
  ];
}

function filterFindings(steps: readonly EvolveStep[]): string[] {
  const runs = steps.flatMap(({ carried, fresh }) => [carried.buffers, fresh.buffers]);
  return [
    ...leftOutNote(runs, 'are a quorum on their own after a fresh start, and for as long as they stay one,'),
    ...where(
      steps,
      ({ newlyLeftOut }) => newlyLeftOut.length > 0,
      (which) =>
        `Some nodes became one-node quorums on ${which}, and were left out from then on; --keep-one-node-quorums keeps them.`,
    ),
    ...where(
      steps,
      ({ newlyLeftOut }, i) => newlyLeftOut.some((id) => steps[i - 1].carried.topTier.members.includes(id)),
      (which) => `A top-tier node was among them on ${which}.`,
    ),
  ];
}

export function evolveFindings(result: EvolveResult): string[] {
  const { steps, settings, failures, unsettled, partial } = result;
  const runs = steps.flatMap(({ carried, fresh }) => [carried.run, fresh.run]);
  const { rows } = evolveTable(result);
  const skipped = listed(failures.map(({ file }) => file));
  return [
    ...safetyFindings(steps),
    ...tierFindings(steps),
    ...mixFindings(
      rows.filter(({ settings }) => settings.get('network') === TRACKS.carried),
      ({ settings }) => labelOf(steps[Number(settings.get('step')) - 1], steps),
    ),
    ...filterFindings(steps),
    ...unsettledNote(unsettled),
    ...oneSeedNote(settings.seeds, seededPolicies(runs), '--seed gives another.'),
    ...roundingNote(runs),
    ...(failures.length > 0 ? [`Skipped as unreadable, which can change all later steps: ${skipped}.`] : []),
    ...(partial ? [`This result is partial. ${BOUNDS_NOTE}`] : []),
    ...marksNotes(shownIn('core'), rows).filter((note) => note !== BOUNDS_NOTE),
  ];
}

import type {
  GraphRun,
  PolicyScore,
  ScorecardResult,
  Tally,
} from '../../../simulations/studies/scorecard/result.js';
import { counted, listed } from '../../../support/text.js';
import { isGenerated } from '../../table/networks.js';
import { leftOutNote } from '../buffers.js';
import { oneSeedNote, roundingNote } from '../run-notes.js';

export const runsOf = ({ fresh, carried }: PolicyScore): GraphRun[] => [
  ...(fresh?.runs ?? []),
  ...(carried?.runs ?? []),
];

function tallyText({ graphs, forks, noQuorum, undecided, failed }: Tally, noun: string): string {
  const parts = [
    noQuorum.length > 0 && `no quorum on ${noQuorum.length}`,
    undecided.length > 0 && `undecided on ${undecided.length}`,
    failed.length > 0 && `no result on ${failed.length}`,
  ].filter(Boolean);
  return `${forks.length} of ${counted(graphs, noun)}${parts.length > 0 ? ` (${parts.join(', ')})` : ''}`;
}

export function verdictOf({ scorecard, settings }: ScorecardResult): string {
  const trial = (['fresh', 'carried'] as const).find((name) => settings.trials.includes(name));
  if (!trial)
    return `The trials were ${listed(settings.trials)}. What they found holds only for what was tried.`;
  const clauses = scorecard.flatMap(({ policy, [trial]: tally }) => {
    const apart = tally?.heldOut ? ` and on ${tallyText(tally.heldOut, 'held-out graph')}` : '';
    return tally ? `${policy} forks on ${tallyText(tally, 'graph')}${apart}` : [];
  });
  return `${trial === 'fresh' ? 'From a fresh start' : 'With quorum sets carried over'}, ${clauses.join('; ')}.`;
}

function fairnessNote({ scorecard }: ScorecardResult): string[] {
  const seeing = scorecard.filter(({ looksAt }) => looksAt?.reach === 'all').map(({ policy }) => policy);
  const hasLocal = scorecard.some(({ looksAt }) => looksAt && looksAt.reach !== 'all');
  if (seeing.length === 0 || !hasLocal) return [];
  return [
    `A policy that reads all nodes, as ${listed(seeing)} ${seeing.length > 1 ? 'do' : 'does'}, is no fair rival to a local one.`,
  ];
}

/** What a reader must know not to misread the table. */
export function cautionsOf(result: ScorecardResult): string[] {
  const { scorecard, settings, inputs, graphs, partial } = result;
  const runs = scorecard.flatMap(runsOf);
  const seeded = scorecard.filter(({ dependsOnSeed }) => dependsOnSeed).map(({ policy }) => policy);
  const isAllGenerated = inputs.slice(0, graphs.length).every(isGenerated);
  const hasFirstSeedOnly =
    settings.seeds.length > 1 &&
    seeded.length > 0 &&
    settings.trials.some((trial) => /carried|sybil|capture/.test(trial));
  return [
    ...fairnessNote(result),
    ...(isAllGenerated ? ['All graphs are generated. For real ones, run: fbas-lab fetch caida'] : []),
    ...leftOutNote(runs.map(({ buffers }) => buffers)),
    ...oneSeedNote(settings.seeds, seeded, '--runs tries more.'),
    ...(hasFirstSeedOnly ? [`The carried trial and the attacks use only seed ${settings.seeds[0]}.`] : []),
    ...roundingNote(runs.map(({ simulation }) => simulation)),
    ...(partial ? ['This result is partial. --time-limit and --memory-limit allow more.'] : []),
  ];
}

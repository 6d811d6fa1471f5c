import type {
  GraphRun,
  PolicyScore,
  ScorecardResult,
  Tally,
} from '../../../simulations/studies/scorecard/result.js';
import { counted, listed } from '../../../support/text.js';
import { percentText } from '../../sentences/wording.js';
import { isGenerated } from '../../table/networks.js';
import { leftOutNote } from '../buffers.js';
import { oneSeedNote, roundingNote } from '../run-notes.js';
import { worstCapture } from '../scenarios/capture.js';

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

interface Verdict {
  sentence: string;
  isFailure: boolean;
}

function overGraphs({ scorecard }: ScorecardResult, trial: 'fresh' | 'carried', lead: string): Verdict[] {
  const clauses = scorecard.flatMap(({ policy, [trial]: tally }) => {
    const apart = tally?.heldOut ? ` and on ${tallyText(tally.heldOut, 'held-out graph')}` : '';
    return tally ? `${policy} forks on ${tallyText(tally, 'graph')}${apart}` : [];
  });
  if (clauses.length === 0) return [];
  const tallies = scorecard.flatMap((score) => [score[trial] ?? [], score[trial]?.heldOut ?? []]).flat();
  const isFailure = tallies.some(({ forks, noQuorum }) => forks.length + noQuorum.length > 0);
  const isOpen = tallies.some(
    ({ undecided, failed, unsettled }) => [...undecided, ...failed, ...unsettled].length > 0,
  );
  if (isFailure || isOpen) return [{ sentence: `${lead}, ${clauses.join('; ')}.`, isFailure }];
  const [{ policy, [trial]: tally }] = scorecard;
  const tried = (tally?.graphs ?? 0) + (tally?.heldOut?.graphs ?? 0);
  const verdict = scorecard.length > 1 ? 'no policy forks' : `${policy} does not fork`;
  return [{ sentence: `${lead}, ${verdict} (${counted(tried, 'graph')} tried).`, isFailure }];
}

/** Only what was found is said, since an attack that fails proves little. */
function attacks({ scorecard }: ScorecardResult): Verdict[] {
  const found = (
    lead: string,
    clauseOf: (score: PolicyScore) => string | false | undefined,
    separator = '; ',
  ): Verdict[] => {
    const clauses = scorecard.map(clauseOf).filter(Boolean);
    return clauses.length > 0 ? [{ sentence: `${lead} ${clauses.join(separator)}.`, isFailure: true }] : [];
  };
  const breaks =
    (family: 'blocking' | 'splitting') =>
    ({ policy, sybil }: PolicyScore) =>
      sybil?.points.some(({ buffers }) => buffers[family]?.atMost === 0) && policy;
  return [
    ...found('One attacker with Sybils takes up to', ({ policy, capture }) => {
      const worst = worstCapture(capture?.points ?? []);
      return (
        worst &&
        worst.hostages > 0 &&
        `${percentText(worst.hostages / worst.nodes)} of the nodes hostage under ${policy}`
      );
    }),
    ...found('One attacker with Sybils splits the main cluster under', breaks('splitting'), ', and under '),
    ...found('One attacker with Sybils halts the main cluster under', breaks('blocking'), ', and under '),
    ...found('Among small graphs,', ({ policy, refute }) => {
      const size = refute?.counterexample?.nodeCount;
      return size !== undefined && `${policy} fails on one of ${counted(size, 'node')}`;
    }),
  ];
}

/** A sentence for each trial that has something to say, failures first. */
export function headlinesOf(result: ScorecardResult): string[] {
  const verdicts = [
    ...overGraphs(result, 'fresh', 'From a fresh start'),
    ...overGraphs(result, 'carried', 'With quorum sets carried over'),
    ...attacks(result),
  ].sort((a, b) => Number(b.isFailure) - Number(a.isFailure));
  if (verdicts.length > 0) return verdicts.map(({ sentence }) => sentence);
  return [
    `No fork, halt or hostage was found (trials: ${listed(result.settings.trials)}). That holds only for the runs that gave a result.`,
  ];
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
    ...roundingNote(
      runs.map(({ simulation }) => simulation),
      runs.find(({ simulation }) => simulation.roundedTiers)?.graph,
    ),
    ...(partial ? ['This result is partial. --time-limit and --memory-limit allow more.'] : []),
  ];
}

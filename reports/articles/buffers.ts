// What reports say of simulated networks, the same in comparisons, scenarios and sweeps.
import type { Buffers } from '../../measures/stored.js';
import type { GraphRecord } from '../../simulations/simulator/graph-input.js';
import type { SimulationRecord } from '../../simulations/simulator/simulate.js';
import type { StudySettings } from '../../simulations/studies/study.js';
import { counted, grouped, listed } from '../../support/text.js';
import type { Article } from '../article.js';
import { MIX_NOTE } from '../sentences/mixes.js';
import { inputRecords, runText } from '../sentences/wording.js';
import { rangeText } from '../table/cells.js';
import { isGenerated } from '../table/networks.js';

export const MIX_CAPTION = `The smallest sets of the worst mix. A splitting set of size 0 means that some mix lacks quorum intersection. ${MIX_NOTE}`;

/** The filter can turn a broken network into a safe one, or take away all of its quorums, so it is never silent. */
export function leftOutNote(runs: readonly Buffers[], which = 'are a quorum on their own'): string[] {
  const countOf = ({ oneNodeQuorumsLeftOut = 0 }: Buffers): number => oneNodeQuorumsLeftOut;
  const affected = runs.filter((run) => countOf(run) > 0);
  if (affected.length === 0) return [];
  const emptied = affected.filter(({ intersection }) => intersection === 'no-quorum');
  // Such a node shares nothing with a second one, nor with a quorum that is left without it.
  const broken = affected.length - emptied.filter((run) => countOf(run) === 1).length;
  const sentences = [
    `Nodes that ${which} were left out before the analysis, as in the paper. ${affected.length} of ${counted(runs.length, 'simulated network')} had such nodes (${rangeText(affected.map(countOf), grouped)}${affected.length > 1 ? ' each' : ''}).`,
    emptied.length > 0 && `No quorum was left in ${emptied.length}.`,
    broken > 0 && `With them, intersection is broken in ${broken}.`,
  ];
  return [sentences.filter(Boolean).join(' ')];
}

/** The largest cluster may be an attacker's, so a verdict on it says nothing of the network. */
export function otherClustersNote(runs: readonly Buffers[]): string[] {
  const counts = runs.map(({ clustersLeftOut = 0 }) => clustersLeftOut).filter((count) => count > 0);
  if (counts.length === 0) return [];
  return [
    `Quorum intersection is broken in ${counts.length} of ${counted(runs.length, 'whole network')}. Only the largest cluster of each was analyzed (other clusters left out: ${rangeText(counts, grouped)}).`,
  ];
}

export function unsettledNote(count: number): string[] {
  return count > 0
    ? [
        `${counted(count, 'network')} did not settle, and ${count === 1 ? 'was' : 'were'} measured as of the last round.`,
      ]
    : [];
}

/** The sizes of one family's smallest sets. */
export function smallestText(runs: readonly Buffers[], family: 'blocking' | 'splitting'): string {
  return rangeText(runs.map((buffers) => buffers[family]));
}

export function studyRecord(
  { version, inputs, settings }: { version: string; inputs: GraphRecord[]; settings: StudySettings },
  runs: readonly SimulationRecord[],
): Article['record'] {
  const filter = settings.ignoreOneNodeQuorums
    ? 'One-node quorums are left out'
    : 'One-node quorums are kept';
  const { seeds } = settings;
  const drawn =
    seeds.length > 1 && isGenerated(inputs[0]) ? `; the graph is that of seed ${seeds[0]} in all runs` : '';
  return [
    ['Computed by', `fbas-lab ${version}`],
    ['Seeds', listed(seeds.map(String), 20) + drawn],
    ...[...new Set(runs.map(runText))].map((run): [string, string] => ['Run', run]),
    [
      'Analysis',
      `${filter}. Splitting sets are those of the core. Each analysis had ${settings.timeLimit} s.`,
    ],
    ...inputRecords(inputs),
  ];
}

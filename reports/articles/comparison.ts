import { MEASURES, shownIn } from '../../measures/all.js';
import { halt } from '../../measures/halt.js';
import { endsOf, pool } from '../../measures/quantity.js';
import { rounds } from '../../measures/rounds.js';
import { fromBuffers, releasedFirst } from '../../measures/stored.js';
import type { ComparisonResult } from '../../simulations/studies/compare.js';
import type { Row } from '../../support/csv.js';
import { groupBy } from '../../support/groups.js';
import { listed } from '../../support/text.js';
import type { Article, Figure } from '../article.js';
import { greatestOf } from '../figures/axes.js';
import { plotFigure } from '../plot/figure.js';
import { isUsable } from '../sentences/estimates.js';
import { HALT_CAVEAT } from '../sentences/verdicts.js';
import { marksNotes, valueText } from '../table/cells.js';
import { graphText } from '../table/networks.js';
import { buffersRow, everyoneRow, furtherRow, inexactRow } from '../table/released-columns.js';
import { comparisonTable } from '../table/studies.js';
import { leftOutNote, smallestText, studyRecord, unsettledNote } from './buffers.js';
import {
  asReleased,
  everyoneSection,
  hasFailed,
  histogramSection,
  policyTable,
  unbeatenNote,
  unbeatenOf,
} from './comparison-details.js';
import { oneSeedNote, roundingNote, seededPolicies } from './run-notes.js';

type Runs = ComparisonResult['runs'];

// Only these are ranked, since a network that forks can be very hard to halt.
const RANKED = 'the policies with quorum intersection';

export function comparisonRows(result: ComparisonResult): Row[] {
  const unbeaten = unbeatenOf(result);
  return result.runs.map(({ label, simulation: { seed, settled, rounds }, buffers, everyone }) => ({
    policy: label,
    seed,
    partial: buffers.partial,
    settled,
    rounds,
    ...buffersRow(buffers),
    ...inexactRow(buffers),
    ...everyoneRow(everyone),
    unbeaten: unbeaten?.includes(label),
    policy_failed: hasFailed(result, label),
    unfinished: result.unfinished !== undefined,
    ...furtherRow(buffers.further),
  }));
}

const buffersIn = (runs: Runs): Runs[number]['buffers'][] => runs.map(({ buffers }) => buffers);

/** Where the chance of a halt lies in a policy's worst run: by its value, its estimate or else its bounds. */
function worstHalt(runs: Runs): { low: number; high: number } {
  const ranges = buffersIn(runs).map((buffers) => endsOf(fromBuffers(buffers).halt));
  return { low: greatestOf(ranges.map(({ low }) => low)), high: greatestOf(ranges.map(({ high }) => high)) };
}

/** Estimates invite a ranking by their values, so this says how far their intervals bear one out. */
function leastLikelyToHalt(policies: readonly Runs[]): string[] {
  const hasEstimate = policies.flatMap(buffersIn).some(({ haltEstimate }) => isUsable(haltEstimate));
  if (policies.length < 2 || !hasEstimate) return [];
  const ceiling = Math.min(...policies.map((each) => worstHalt(each).high));
  const best = policies.filter((each) => worstHalt(each).low <= ceiling);
  const [{ label }] = best[0];
  return [
    best.length === 1
      ? `Of ${RANKED}, going by the estimates, least likely to halt in its worst run: ${label}, at ${valueText(
          halt,
          buffersIn(best[0]).map((buffers) => fromBuffers(buffers).halt),
        )}.`
      : `Which of ${RANKED} is least likely to halt is open: the ranges of ${listed(best.map(([run]) => run.label))} overlap.`,
  ];
}

const isBroken = ({ buffers }: Runs[number]): boolean => buffers.intersection === 'broken';

function findingsOf(result: ComparisonResult): string[] {
  const { runs, failures } = result;
  const simulations = runs.map(({ simulation }) => simulation);
  const policies = groupBy(runs, ({ label }) => label);
  const safe = policies
    .filter(([{ label }]) => !hasFailed(result, label))
    .filter((each) => each.every(({ buffers }) => buffers.intersection === 'holds'));
  const leaders = (measure: 'blocking' | 'splitting', effect: string): string[] => {
    // No splitting set at all is the best that there is.
    const least = (each: Runs): number =>
      pool(buffersIn(each).map((buffers) => buffers[measure]))?.atLeast ?? Infinity;
    const best = safe.filter((each) => least(each) === Math.max(...safe.map(least)));
    const isProved = safe.every(
      (each) => pool(buffersIn(each).map((buffers) => buffers[measure]))?.kind !== 'bounds',
    );
    if (safe.length > 1 && least(best[0]) === Infinity)
      return [
        `Of ${RANKED}, no set of nodes can split the core of ${listed(best.map(([{ label }]) => label))}.`,
      ];
    const names = best.map(
      (each) => `${each[0].label} (smallest set: ${smallestText(buffersIn(each), measure)})`,
    );
    return safe.length > 1
      ? [
          isProved
            ? `Of ${RANKED}, hardest to ${effect} in its worst run: ${listed(names)}.`
            : `Partial results leave open which of ${RANKED} is hardest to ${effect}. The best proven bound is that of ${listed(names)}.`,
        ]
      : [];
  };
  const broken = [...new Set(runs.filter(isBroken).map(({ label }) => label))];
  const isOpen = failures.length > 0 || runs.some(({ buffers }) => buffers.intersection === 'unknown');
  const nameOf = (each: Runs): string => {
    const caveats = [
      each.some(({ buffers }) => buffers.oneNodeQuorumsLeftOut) && 'without its one-node quorums',
      each.some(({ simulation }) => !simulation.settled) && 'unsettled, so only in its last round',
    ].filter(Boolean);
    return caveats.length > 0 ? `${each[0].label} (${caveats.join('; ')})` : each[0].label;
  };
  const forks =
    broken.length > 0 ? `Two quorums share no node in a run of ${listed(broken, policies.length)}. ` : '';
  const verdict =
    safe.length > 0
      ? `Quorum intersection holds in every run of ${listed(safe.map(nameOf))}.`
      : `No policy ${isOpen ? 'is shown to have' : 'has'} quorum intersection in all of its runs.`;
  return [
    ...(runs.length > 0 ? [forks + verdict] : []),
    ...leaders('blocking', 'halt'),
    ...leaders('splitting', 'split'),
    ...leastLikelyToHalt(safe),
    ...(broken.length > 0 ? [HALT_CAVEAT] : []),
    ...unbeatenNote(result),
    ...leftOutNote(buffersIn(runs)),
    ...unsettledNote(runs.filter(({ simulation }) => !simulation.settled).length),
    ...oneSeedNote(result.settings.seeds, seededPolicies(simulations), '--runs tries more.'),
    ...roundingNote(simulations),
    ...marksNotes(shownIn('core'), comparisonTable(result).rows),
    ...failures.map(
      ({ label, message, seed }) =>
        `${label} failed${seed === undefined ? '' : ` with seed ${seed}`}, and is not ranked: ${message}`,
    ),
  ];
}

export function comparisonArticle(result: ComparisonResult): Article {
  const { runs, settings, inputs } = result;
  const merged =
    settings.mergeBy === undefined ? '' : ` The top tier and the sets count groups, by ${settings.mergeBy}.`;
  const subtitle = `On ${graphText(inputs)}.${merged}`;
  const isFiltered = runs.some(({ buffers }) => buffers.oneNodeQuorumsLeftOut);
  const ofCores = isFiltered ? `${subtitle} Without one-node quorums.` : subtitle;
  const study = comparisonTable(result);
  const core = shownIn('core');
  const withSymmetric = core.flatMap((measure) => [
    measure,
    ...MEASURES.filter(({ beside }) => beside === measure.name),
  ]);
  const lead = `Each policy's network on ${graphText(inputs)}${settings.ignoreOneNodeQuorums ? ', without its one-node quorums' : ''}. Sizes are in ${settings.mergeBy === undefined ? 'nodes' : `groups by ${settings.mergeBy}`}, with ranges over the seeds.`;
  const table = policyTable(
    result,
    'comparison',
    `${lead} The symmetric columns give the same size for a flat, symmetric top tier of as many nodes.`,
    releasedFirst([...withSymmetric, rounds]),
  );
  const sizes = withSymmetric.map(({ name }) => name).filter((name) => /-(blocking|splitting)$/.test(name));
  const others = releasedFirst([...core, rounds])
    .map(({ name }) => name)
    .filter((name) => !sizes.includes(name));
  const members = settings.mergeBy === undefined ? 'nodes' : 'groups';
  const figures = (): Figure[] => [
    plotFigure(
      study,
      {
        x: 'policy',
        y: sizes,
        title: `How many ${members} can halt or split the network`,
      },
      'buffers',
      `The fewest ${members} that can halt the network by failing (blocking), or fork its core by lying (splitting). Larger is better.`,
    ),
    plotFigure(
      study,
      { x: 'policy', y: others, title: 'Top tier, risk and settling' },
      'structure',
      'The size of the top tier, the chance that no quorum is left if nodes fail independently, the rounds in which quorum sets changed, and the chance that the nodes that lie can fork the core.',
    ),
  ];
  return {
    title: 'Policies compared',
    subtitle: `${subtitle} Every run is a row of comparison.csv.`,
    findings: findingsOf(result),
    terminalTable: runs.length > 0 ? policyTable(result, 'comparison', lead, [...core, rounds]) : undefined,
    sections:
      runs.length > 0
        ? [
            { title: 'Comparison', blocks: [table, ...figures().map(asReleased)] },
            ...everyoneSection(result),
            ...histogramSection(result, ofCores),
          ]
        : [],
    record: studyRecord(
      result,
      runs.map(({ simulation }) => simulation),
    ),
  };
}

import type { ComparisonResult } from '../../simulations/studies/compare.js';
import type { Row } from '../../support/csv.js';
import { listed } from '../../support/text.js';
import { type Article, tableOf } from '../article.js';
import { measuresFigure } from '../figures/measures.js';
import { greatestOf } from '../figures/axes.js';
import { groupBy, rangeOf, rangeText, summarize } from '../figures/observations.js';
import { isUsable } from '../sentences/estimates.js';
import { HALT_CAVEAT } from '../sentences/verdicts.js';
import {
  buffersColumns,
  buffersRow,
  captionOf,
  graphText,
  haltText,
  inexactRow,
  leftOutNote,
  marksNotes,
  measured,
  measureText,
  observe,
  panelOf,
  PANELS,
  studyRecord,
  unsettledNote,
} from './buffers.js';
import {
  everyoneSection,
  hasFailed,
  histogramSection,
  nameWithFailure,
  unbeatenNote,
  unbeatenOf,
} from './comparison-details.js';
import { everyoneRow } from './everyone.js';
import { oneSeedNote, roundingNote, seededPolicies } from './run-notes.js';

type Runs = ComparisonResult['runs'];

const SYMMETRIC = 'A symmetric top tier of the same size';
const ROUNDS = { name: 'Rounds to settle', unit: 'Rounds', absent: 'did not settle' };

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
  }));
}

const buffersIn = (runs: Runs): Runs[number]['buffers'][] => runs.map(({ buffers }) => buffers);

/** Where the chance of a halt lies in a policy's worst run: by its value, its estimate or else its bounds. */
function worstHalt(runs: Runs): { low: number; high: number } {
  const ranges = buffersIn(runs).map(
    (buffers) =>
      rangeOf(measured(buffers, 'halt')) ?? {
        low: buffers.halt?.atLeast ?? 0,
        high: buffers.halt?.atMost ?? 1,
      },
  );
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
      ? `Of those, going by the estimates, least likely to halt in its worst run: ${label}, at ${haltText(buffersIn(best[0]))}.`
      : `Which of those is least likely to halt is open: the ranges of ${listed(best.map(([run]) => run.label))} overlap.`,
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
      summarize(buffersIn(each).map((buffers) => buffers[measure])).min ?? Infinity;
    const best = safe.filter((each) => least(each) === Math.max(...safe.map(least)));
    const isProved = safe.every(
      (each) => summarize(buffersIn(each).map((buffers) => buffers[measure])).exact,
    );
    if (safe.length > 1 && least(best[0]) === Infinity)
      return [`Of those, no set of nodes can split the core of ${listed(best.map(([{ label }]) => label))}.`];
    const names = best.map(
      (each) => `${each[0].label} (smallest set: ${measureText(buffersIn(each), measure)})`,
    );
    return safe.length > 1
      ? [
          isProved
            ? `Of those, hardest to ${effect} in its worst run: ${listed(names)}.`
            : `Partial results leave open which of those is hardest to ${effect}. The best proven bound is that of ${listed(names)}.`,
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
  const verdict =
    safe.length > 0
      ? `Quorum intersection holds in every run of ${listed(safe.map(nameOf))}.`
      : `No policy ${isOpen ? 'is shown to have' : 'has'} quorum intersection in all of its runs.`;
  return [
    ...(runs.length > 0 ? [verdict] : []),
    ...leaders('blocking', 'halt'),
    ...leaders('splitting', 'split'),
    ...leastLikelyToHalt(safe),
    ...(broken.length > 0
      ? [`Two quorums share no node in a run of ${listed(broken, policies.length)}. ${HALT_CAVEAT}`]
      : []),
    ...unbeatenNote(result),
    ...leftOutNote(buffersIn(runs)),
    ...unsettledNote(runs.filter(({ simulation }) => !simulation.settled).length),
    ...oneSeedNote(result.settings.seeds, seededPolicies(simulations), '--runs tries more.'),
    ...roundingNote(simulations),
    ...marksNotes(buffersIn(runs)),
    ...failures.map(
      ({ label, message, seed }) =>
        `${label} failed${seed === undefined ? '' : ` with seed ${seed}`}, and is not ranked: ${message}`,
    ),
  ];
}

export function comparisonArticle(result: ComparisonResult): Article {
  const { runs, settings, inputs } = result;
  const subtitle = `On ${graphText(inputs)}.`;
  const isFiltered = runs.some(({ buffers }) => buffers.oneNodeQuorumsLeftOut);
  const ofCores = isFiltered ? `${subtitle} Without one-node quorums.` : subtitle;
  const x = { title: 'Policy', type: 'names' } as const;
  const labelOf = (label: string | number): string => {
    const own = runs.filter((run) => run.label === label);
    const broken = own.filter(isBroken).length;
    if (broken === 0) return nameWithFailure(result, label);
    const where = broken < own.length ? ` in ${broken} of ${own.length} runs` : '';
    return `${nameWithFailure(result, label)} (no\u00a0intersection${where})`;
  };
  const beside = (each: Runs, measure: 'blocking' | 'splitting'): string =>
    rangeText(
      each.map(({ buffers }) => buffers.symmetric?.[measure]),
      String,
      '–',
    );
  const {
    'Smallest splitting set': splitting,
    'Chance of a halt': halt,
    ...columns
  } = buffersColumns(buffersIn);
  const table = tableOf(
    'comparison',
    captionOf(
      `Each policy's network on ${graphText(inputs)}${settings.ignoreOneNodeQuorums ? ', without its one-node quorums' : ''}. Sizes are in nodes, with ranges over the seeds. The symmetric columns give the same size for a flat, symmetric top tier of as many nodes.`,
      buffersIn(runs),
      settings.failureProbability,
    ),
    groupBy(runs, ({ label }) => label),
    {
      Policy: ([{ label }, ...more]) =>
        nameWithFailure(result, label) + (more.length > 0 ? ` (${more.length + 1} seeds)` : ''),
      ...columns,
      'Symmetric blocking': (each) => beside(each, 'blocking'),
      'Smallest splitting set': splitting,
      'Symmetric splitting': (each) => beside(each, 'splitting'),
      'Chance of a halt': halt,
      Rounds: (each) =>
        rangeText(
          each.map(({ simulation }) => (simulation.settled ? simulation.rounds : undefined)),
          String,
          'unsettled',
        ),
    },
    2,
  );
  const buffers = runs.flatMap(({ label, buffers: each }) => [
    ...observe(each, ['blocking', 'splitting'], 'The policy', label),
    ...(['blocking', 'splitting'] as const).map((measure) => ({
      panel: PANELS[measure].name,
      series: SYMMETRIC,
      x: label,
      value: each.symmetric?.[measure],
    })),
  ]);
  const structure = runs.flatMap(({ label, buffers: each, simulation }) => [
    ...observe(each, ['topTier', 'halt'], 'The policy', label),
    {
      panel: ROUNDS.name,
      series: 'The policy',
      x: label,
      value: simulation.settled ? simulation.rounds : undefined,
    },
  ]);
  const figures = [
    measuresFigure(
      buffers,
      { x, labelOf, panels: [PANELS.blocking, PANELS.splitting] },
      {
        name: 'buffers',
        title: 'How many nodes can halt or split the network',
        subtitle: ofCores,
        caption: 'Larger is better. A splitting set of 0 means that quorum intersection is lacking.',
      },
    ),
    measuresFigure(
      structure,
      { x, labelOf, panels: [PANELS.topTier, panelOf('halt', buffersIn(runs)), ROUNDS] },
      {
        name: 'structure',
        title: 'Top tier, risk and settling',
        subtitle: `${ofCores} Nodes fail with p = ${settings.failureProbability}.`,
        caption:
          'The size of the top tier, the chance that no quorum is left if nodes fail independently, and the rounds in which quorum sets changed.',
      },
    ),
  ];
  return {
    title: 'Policies compared',
    subtitle: `${subtitle} Every run is a row of comparison.csv.`,
    findings: findingsOf(result),
    sections:
      runs.length > 0
        ? [
            { title: 'Comparison', blocks: [table, ...figures] },
            ...everyoneSection(result, subtitle),
            ...histogramSection(result, ofCores),
          ]
        : [],
    record: studyRecord(
      result,
      runs.map(({ simulation }) => simulation),
    ),
  };
}

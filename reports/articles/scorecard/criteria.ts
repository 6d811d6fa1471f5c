// The table that a scorecard opens with: a row for each criterion, and a column for each policy.
import type { Measure } from '../../../measures/measure.js';
import { pool, type Quantity } from '../../../measures/quantity.js';
import type {
  LooksAt,
  PolicyScore,
  ScorecardResult,
  Tally,
} from '../../../simulations/studies/scorecard/result.js';
import { counted, grouped } from '../../../support/text.js';
import type { Table } from '../../article.js';
import { MIX_NOTE } from '../../sentences/mixes.js';
import { percentText } from '../../sentences/wording.js';
import { failureNotes, marksNotes, measureText, rangeText } from '../../table/cells.js';
import { graphsText } from '../../table/scorecard.js';
import type { StudyRow, StudyTable } from '../../table/study-table.js';
import { worstCapture } from '../scenarios/capture.js';

type OverGraphs = 'fresh' | 'carried';

/** One policy on the graphs that are held out, or on the others. */
interface Case {
  score: PolicyScore;
  isHeldOut: boolean;
  rows: StudyRow[];
}
type Criterion = [label: string, cell: (of: Case) => string | undefined];

const tallyOf = ({ score, isHeldOut }: Case, trial: OverGraphs): Tally | undefined =>
  isHeldOut ? score[trial]?.heldOut : score[trial];

export function reachText({ reach, steps }: LooksAt): string {
  if (reach === 'further') return steps === undefined ? 'beyond neighbors' : `up to ${steps} steps away`;
  return reach === 'all' ? 'all nodes' : 'neighbors';
}

// Rounded away from 1, so that a ratio never seems to meet a goal that it misses.
function ratioText(ratio: Quantity | undefined, round: (value: number) => number): string | undefined {
  return ratio && rangeText([ratio], (value) => `${grouped(round(Number((100 * value).toFixed(9))))}%`);
}

/** Of the steps from one graph to the next, those on which some mix lacks intersection. */
function halfwayText(rows: readonly StudyRow[]): string | undefined {
  const sizes = rows.map(({ values }) => values['mix-splitting']).filter((size) => size !== undefined);
  const atLeast = sizes.filter((size) => size?.atMost === 0).length;
  const atMost = sizes.filter((size) => size?.atLeast === 0).length;
  return sizes.length > 0 ? `${rangeText([{ atLeast, atMost }])} of ${sizes.length}` : undefined;
}

function criteriaOf({ measures }: StudyTable, { scorecard }: ScorecardResult): Criterion[] {
  const inTrial = ({ rows }: Case, trial: string): StudyRow[] =>
    rows.filter(({ settings }) => settings.get('trial') === trial);
  const range = (trial: string, name: string) => (of: Case) => {
    const text = measureText(measures.find((each) => each.name === name) as Measure, inTrial(of, trial));
    return text === '–' ? undefined : text;
  };
  const count =
    (trial: OverGraphs, key: 'forks' | 'noQuorum' | 'undecided' | 'failed' | 'unsettled', always = false) =>
    (of: Case) => {
      const tally = tallyOf(of, trial);
      const isShown =
        always ||
        scorecard.some((score) => score[trial]?.[key].length || score[trial]?.heldOut?.[key].length);
      return tally && isShown ? `${tally[key].length} of ${tally.graphs}` : undefined;
    };
  const counts = (trial: OverGraphs, lead: string): Criterion[] => [
    [`${lead}: forks`, count(trial, 'forks', true)],
    ['· no quorum', count(trial, 'noQuorum', trial === 'fresh')],
    ['· undecided', count(trial, 'undecided')],
    ['· no result', count(trial, 'failed')],
    ['· not settled', count(trial, 'unsettled')],
    ['· top tier', range(trial, 'top-tier')],
    ['· smallest blocking set', range(trial, 'main-blocking')],
    ['· smallest splitting set', range(trial, 'main-splitting')],
  ];
  const unlessHeldOut = (cell: (score: PolicyScore) => string | undefined) => (of: Case) =>
    of.isHeldOut ? undefined : cell(of.score);
  const missed = (trial: 'sybil' | 'capture') =>
    unlessHeldOut((score) => {
      const { failed = [], graphs = 0 } = score[trial] ?? {};
      return failed.length > 0 ? `${failed.length} of ${graphs}` : undefined;
    });
  return [
    ['Looks at', unlessHeldOut(({ looksAt }) => looksAt && reachText(looksAt))],
    ...counts('fresh', 'Fresh start'),
    [
      '· blocking, against the last',
      (of) => ratioText(tallyOf(of, 'fresh')?.againstLast?.blocking, Math.floor),
    ],
    [
      '· splitting, against the last',
      (of) => ratioText(tallyOf(of, 'fresh')?.againstLast?.splitting, Math.floor),
    ],
    ['· chance of a halt', range('fresh', 'halt')],
    ['· chance of a fork', range('fresh', 'fork')],
    ['· nodes shut out', range('fresh', 'in-no-quorum')],
    ['· one-node quorums', range('fresh', 'one-node-quorums')],
    ['· mean quorum set', range('fresh', 'quorum-set-mean')],
    ...counts('carried', 'Carried over'),
    [
      '· top tier, against fresh',
      (of) => ratioText(tallyOf(of, 'carried')?.againstFresh?.topTier, Math.ceil),
    ],
    [
      '· splitting, against fresh',
      (of) => ratioText(tallyOf(of, 'carried')?.againstFresh?.splitting, Math.floor),
    ],
    ['· steps that can fork halfway', (of) => halfwayText(inTrial(of, 'carried'))],
    ['· worst mix: blocking', range('carried', 'mix-blocking')],
    ['· worst mix: splitting', range('carried', 'mix-splitting')],
    ['· top-tier exits per graph', range('carried', 'left')],
    ['Sybil: named by the cluster', range('sybil', 'sybils-in-cluster')],
    ['· blocking set falls by', range('sybil', 'blocking-lost')],
    ['· splitting set falls by', range('sybil', 'splitting-lost')],
    ['Sybil: no result', missed('sybil')],
    [
      'Capture: most hostages',
      unlessHeldOut(({ capture }) => {
        const worst = worstCapture(capture?.points ?? []);
        return worst && percentText(worst.hostages / worst.nodes);
      }),
    ],
    ['Capture: no result', missed('capture')],
    [
      'Smallest failure',
      unlessHeldOut(({ refute }) => {
        if (refute?.counterexample) return counted(refute.counterexample.nodeCount, 'node');
        return refute && (refute.searches.length > 0 ? 'none found' : 'no result');
      }),
    ],
  ];
}

/** The rows that a short table leaves to the report. */
const DETAILS = /against|worst mix|exits|falls by|shut out|one-node|mean quorum|chance of/;

/** @param mostRows A longer table keeps only its main criteria. */
export function criteriaTable(result: ScorecardResult, table: StudyTable, mostRows = Infinity): Table {
  const parts = result.graphs.some(({ heldOut }) => heldOut) ? [false, true] : [false];
  const cases = result.scorecard.flatMap((score) =>
    parts.map((isHeldOut): Case => {
      const part = isHeldOut ? 'held-out' : 'tuning';
      const rows = table.rows.filter(
        ({ settings }) =>
          settings.get('policy') === score.policy && (settings.get('part') ?? 'tuning') === part,
      );
      return { score, isHeldOut, rows };
    }),
  );
  const all = criteriaOf(table, result).flatMap(([label, cell]) => {
    const cells = cases.map(cell);
    return cells.some((each) => each !== undefined) ? [[label, ...cells.map((each) => each ?? '–')]] : [];
  });
  const rows = all.length > mostRows ? all.filter(([label]) => !DETAILS.test(label)) : all;
  const has = (words: string): boolean => rows.some(([label]) => label.includes(words));
  const shown = table.measures.filter(({ name }) => table.rows.some(({ values }) => pool([values[name]])));
  const notes = [
    has('top tier') && 'Ranges are over the graphs, and the smallest sets are those of the main cluster.',
    has('worst mix') && MIX_NOTE,
    has('against the last') &&
      `"Against the last" gives a policy's smallest set as a share of that of ${result.scorecard.at(-1)?.policy}.`,
    has('against') && 'A ratio is that of the worst graph.',
    (has('Sybil') || has('Capture')) && "Sybils are an attacker's fake nodes.",
    has('named by the cluster') && '"Named by the cluster" counts the Sybils that its honest nodes rely on.',
    has('hostages') && 'A hostage is a node that has a quorum only with the attacker or its Sybils.',
    has('Smallest failure') &&
      '"Smallest failure" is the smallest graph found on which a policy forks or does not settle.',
    ...(has('halt') ? failureNotes(shown, table.rows) : []),
    ...marksNotes(shown, table.rows),
    rows.length < all.length && `The report has ${counted(all.length - rows.length, 'more row')}.`,
  ];
  return {
    kind: 'table',
    name: 'scorecard',
    caption: [`Results on ${graphsText(result)}.`, ...notes].filter(Boolean).join(' '),
    columns: [
      { label: 'Criterion' },
      ...cases.map(({ score, isHeldOut }) => ({
        label: isHeldOut ? 'held out' : score.policy,
        align: 'right' as const,
      })),
    ],
    rows,
  };
}

import { shownIn } from '../../../measures/all.js';
import { furtherMeasures } from '../../../measures/stored.js';
import type { SybilResult } from '../../../simulations/studies/scenarios/sybil.js';
import { groupBy } from '../../../support/groups.js';
import { counted, listed } from '../../../support/text.js';
import { type Article, tableOf, text } from '../../article.js';
import { plotFigure } from '../../plot/figure.js';
import { BOUNDS_NOTE, rangeText, valueText } from '../../table/cells.js';
import { checkText, sybilTable } from '../../table/scenarios.js';
import { scenarioArticle } from './frame.js';

const MEASURES = ['blocking', 'splitting'] as const;

type Measure = (typeof MEASURES)[number];
type Point = SybilResult['points'][number];

function attackerText({ attackers, insiders, topTier }: SybilResult): string {
  const size = counted(topTier, 'node');
  if (!insiders) return `The attack comes from ${listed(attackers)}; the top tier has ${size}.`;
  const isMixed = insiders.length > 0 && insiders.length < attackers.length;
  const place = isMixed ? `${insiders.length} of them in` : insiders.length > 0 ? 'within' : 'outside';
  return `The attack comes from ${listed(attackers)}, ${place} the top tier of ${size}.`;
}

function outcomeText(runs: readonly Point[], measure: Measure): string {
  const first = runs.find(({ buffers }) => buffers[measure]?.atMost === 0);
  if (first?.sybils === 0) return 'succeeds without any Sybil';
  if (first) return `succeeds with ${counted(first.sybils, 'Sybil')}`;
  const isOpen = runs.some(({ buffers }) => buffers[measure]?.atLeast === 0);
  return `${isOpen ? 'was not found to succeed' : 'fails'} with up to ${counted(runs.length - 1, 'Sybil')}`;
}

/** What the check changed, by the runs that differ in nothing else. */
function stoppedText(pairs: readonly Point[][]): string {
  const wins = ({ buffers }: Point): boolean => MEASURES.some((measure) => buffers[measure]?.atMost === 0);
  const loses = ({ buffers }: Point): boolean => MEASURES.every((measure) => buffers[measure]?.atLeast !== 0);
  const won = pairs.filter(([unchecked]) => wins(unchecked));
  if (won.length === 0) return 'No attack was found that the check would have to stop.';
  const stopped = won.filter(([, checked]) => loses(checked)).length;
  const open = won.filter(([, checked]) => !loses(checked) && !wins(checked)).length;
  const attacks = counted(won.length, 'attack that halts or splits', 'attacks that halt or split');
  return `The check stops ${stopped} of the ${attacks} without it${open > 0 ? `, and a limit left ${open} open` : ''}.`;
}

const SCOPE_NOTE =
  'One attack was tested: Sybils that the attacker names in its quorum set. They have no links in the trust graph, have rank 0, and change no rank. Attacks on the graph or the ranking were not tested.';

/** What the attackers can do on their own, which is all that is measured while nobody names a Sybil. */
function aloneText({ buffers }: Point, target: string): string {
  const effect = (measure: Measure): string => {
    const { atLeast, atMost } = buffers[measure] ?? {};
    if (atMost === 0) return 'can';
    return atLeast === 0 ? 'was not shown to' : 'cannot';
  };
  return `Without Sybils, the attack ${effect('blocking')} halt ${target}, and ${effect('splitting')} split it.`;
}

function outcomeFindings({ points, sybilsSeen }: SybilResult, target: string): string[] {
  const most = points[points.length - 1].sybils;
  if (most === 0) return [aloneText(points[0], target), 'No Sybil was tried.'];
  const isUnmoved = points.every(
    ({ namedBy, buffers }) =>
      namedBy === 0 &&
      MEASURES.every(
        (measure) => (buffers[measure]?.atMost === 0) === (points[0].buffers[measure]?.atMost === 0),
      ),
  );
  if (isUnmoved) {
    const why = sybilsSeen
      ? `With up to ${counted(most, 'Sybil')}, no honest node ended up naming one.`
      : 'The policy never looked at anything that shows these Sybils, so no honest node could name one.';
    return [aloneText(points[0], target), `${why} That does not show that the policy withstands Sybils.`];
  }
  return [
    ...groupBy(points, ({ checked }) => checked).map(
      (runs) =>
        `${checkText(runs[0].checked)}, halting ${target} ${outcomeText(runs, 'blocking')}, and splitting it ${outcomeText(runs, 'splitting')}.`,
    ),
    stoppedText(groupBy(points, ({ sybils }) => sybils)),
    ...(sybilsSeen === undefined
      ? ['This result does not record whether the policy could see a Sybil at all.']
      : []),
  ];
}

const LARGEST_CLUSTER_NOTE =
  'This result is from a release that measured whichever cluster was the largest after the attack. That can be the Sybils’ own, so run the scenario again before citing it.';

export function sybilArticle(result: SybilResult): Article {
  const { points, vouchers, filtered } = result;
  const target = filtered ? 'the top tier’s cluster' : 'the largest cluster';
  const pairs = groupBy(points, ({ sybils }) => sybils);
  const findings = [
    ...outcomeFindings(result, target),
    attackerText(result),
    SCOPE_NOTE,
    ...(filtered ? [] : [LARGEST_CLUSTER_NOTE]),
  ];
  const table = sybilTable(result);
  const further = shownIn('core', furtherMeasures());
  const furtherColumns = further.flatMap((measure) =>
    ['unchecked', 'checked'].map((which, i) => {
      const cell = (pair: Point[]): string => valueText(measure, [pair[i].buffers.further?.[measure.name]]);
      return [`${measure.label}, ${which}`, cell] as const;
    }),
  );
  const cell = (i: number, measure: Measure) => (pair: Point[]) => rangeText([pair[i].buffers[measure]]);
  return scenarioArticle(result, 'A Sybil attack', findings, [
    text(
      `An attacker adds Sybils to its quorum set, and they copy that set. The others react by their policy. Then attacker and Sybils do their worst: they fall silent to halt ${target}, or agree to anything to split it.`,
    ),
    text(
      `With the plausibility check, a node heeds a newcomer only if it is named by at least ${vouchers} of its neighbors.`,
    ),
    tableOf(
      'sybil',
      `How many honest nodes would have to fail besides. At 0 the attack succeeds on its own.${result.partial ? ` ${BOUNDS_NOTE}` : ''}`,
      pairs,
      {
        Sybils: ([{ sybils }]) => sybils,
        'Honest nodes to halt, unchecked': cell(0, 'blocking'),
        'Honest nodes to split, unchecked': cell(0, 'splitting'),
        'Honest nodes to halt, checked': cell(1, 'blocking'),
        'Honest nodes to split, checked': cell(1, 'splitting'),
        ...Object.fromEntries(furtherColumns),
      },
      0,
    ),
    plotFigure(
      table,
      {
        x: 'sybils',
        y: ['smallest-blocking', 'smallest-splitting', ...further.map(({ name }) => name)],
        series: 'check',
        title: 'What is left of the buffers under a Sybil attack',
      },
      'sybil',
      `Honest nodes that would have to fail besides the attacker and its Sybils, in ${target}. At 0 the attack succeeds.`,
    ),
  ]);
}

import type { CapturePoint } from '../../../simulations/studies/scenarios/capture-cell.js';
import type { CaptureResult } from '../../../simulations/studies/scenarios/capture.js';
import { counted, grouped } from '../../../support/text.js';
import { type Article, tableOf, text } from '../../article.js';
import { plotFigure } from '../../plot/figure.js';
import { percentText } from '../../sentences/wording.js';
import { captureTable } from '../../table/scorecard.js';
import { scenarioArticle } from './frame.js';

export const captureMethod = (sybils: number): string =>
  `The attacker drops its own links, and links to ${counted(sybils, 'Sybil')}. Each Sybil links back, and to the next. Ranks are computed anew, and all nodes start afresh. A hostage is an honest node that is in a quorum without the attacker before, and in none without the attacker and its Sybils after.`;

export const CAPTURE_CAPTION =
  'Each mark is one attacker, which acts on its own and links only to its Sybils. A hostage is an honest node that had a quorum without the attacker before, and has none without it and its Sybils after.';

/** Of equal ones, the worst-ranked attacker, since it has the least to start from. */
export function worstCapture<Point extends CapturePoint>(points: readonly Point[]): Point | undefined {
  return points.toSorted((a, b) => b.hostages / b.nodes - a.hostages / a.nodes || b.rank - a.rank).at(0);
}

export const hostagesText = ({ attacker, rank, hostages, nodes }: CapturePoint): string =>
  `node ${attacker}, at place ${grouped(rank)} in the ranking, takes ${grouped(hostages)} of ${counted(nodes, 'node')} hostage (${percentText(hostages / nodes)})`;

function findingsOf({ points, sybils, settings }: CaptureResult): string[] {
  const worst = worstCapture(points);
  const tried = `${counted(points.length, 'attacker')} that ${points.length === 1 ? 'was' : 'were'} tried`;
  const withMost = points.filter(({ hostages, nodes }) => 2 * hostages > nodes).length;
  const filter = settings.ignoreOneNodeQuorums
    ? 'One-node quorums are left out, before and after.'
    : 'One-node quorums are kept.';
  if (!worst?.hostages) {
    const isEmpty = points.every(({ independent }) => independent === 0);
    const why = isEmpty
      ? 'No node was in a quorum without the attacker even before.'
      : 'That says nothing of other attackers, or of other attacks.';
    return [`There are no hostages for the ${tried}. ${why}`, filter];
  }
  return [
    `With ${counted(sybils, 'Sybil')}, ${hostagesText(worst)}.`,
    ...(points.length > 1
      ? [
          `Of the ${tried}, ${withMost} ${withMost === 1 ? 'takes' : 'take'} more than half of the nodes hostage.`,
        ]
      : []),
    filter,
  ];
}

export function captureArticle(result: CaptureResult): Article {
  const points = result.points.toSorted((a, b) => a.rank - b.rank);
  const choice = { x: 'rank', y: 'hostage-share', title: "Hostages by the attacker's rank" };
  return scenarioArticle({ ...result, points: undefined }, 'A capture', findingsOf(result), [
    text(captureMethod(result.sybils)),
    tableOf(
      'capture',
      'Each attacker on its own. Only a node that could do without it before can become a hostage.',
      points,
      {
        Attacker: ({ attacker }) => attacker,
        Rank: ({ rank }) => grouped(rank),
        'Could do without it': ({ independent }) => grouped(independent),
        Hostages: ({ hostages }) => grouped(hostages),
        'Of all nodes': ({ hostages, nodes }) => percentText(hostages / nodes),
      },
    ),
    ...(points.length > 0 ? [plotFigure(captureTable(result), choice, 'capture', CAPTURE_CAPTION)] : []),
  ]);
}

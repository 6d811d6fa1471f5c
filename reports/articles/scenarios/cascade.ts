import type { CascadeResult } from '../../../simulations/studies/scenarios/cascade.js';
import { counted, grouped, listed } from '../../../support/text.js';
import { type Article, tableOf, text } from '../../article.js';
import { plotFigure } from '../../plot/figure.js';
import { namerOf } from '../../sentences/wording.js';
import { cascadeTable } from '../../table/scenarios.js';
import { scenarioArticle, withSeries } from './frame.js';

/** Such nodes never fall, so without this note "no quorum is left" would say too much. */
function leftOutNote({ oneNodeQuorumsLeftOut: count, settings }: CascadeResult): string[] {
  if (!settings.ignoreOneNodeQuorums || count === 0) return [];
  const which = count === undefined ? 'any one-node quorums' : counted(count, 'one-node quorum');
  return [`This is the network without ${which}, left out before the failure.`];
}

export function cascadeArticle(result: CascadeResult): Article {
  const nameOf = namerOf(result);
  const table = cascadeTable(result);
  const rounds = table.rows.map(({ from, values }, round) => ({
    ...from,
    round,
    standing: values.standing?.atLeast ?? 0,
  }));
  const { standing } = rounds[rounds.length - 1];
  const failing = listed(rounds[0].fallen.map(nameOf));
  const outcome =
    standing === 0
      ? 'no quorum is left'
      : `${grouped(standing)} of ${counted(result.before.network, 'node')} are still in a quorum`;
  return scenarioArticle(
    result,
    'A cascade of failures',
    [
      `When ${failing} fail${rounds[0].fallen.length === 1 ? 's' : ''}, ${outcome} after ${counted(rounds.length - 1, 'round')} of cascade.`,
      ...leftOutNote(result),
    ],
    [
      text(
        'A node falls once its quorum set cannot be satisfied without the nodes that have fallen before. Round 0 is the failure itself.',
      ),
      tableOf(
        'cascade',
        'Who falls in which round, core nodes first. result.json names them all.',
        rounds,
        {
          Round: ({ round }) => round,
          Who: ({ core, fallen }) => listed([...new Set([...core, ...fallen])].map(nameOf), 4),
          Fallen: ({ fallen }) => grouped(fallen.length),
          'Of the core': ({ core }) => grouped(core.length),
          'Left standing': (each) => grouped(each.standing),
        },
        2,
      ),
      withSeries(
        'Standing',
        plotFigure(
          table,
          {
            x: 'round',
            y: ['core-standing', 'standing'],
            title: `Cascade after ${counted(rounds[0].fallen.length, 'failure')}`,
          },
          'cascade',
          `Nodes that have not fallen by the end of each round. Before the failure of ${failing} they were ${grouped(result.before.network)}, with ${grouped(result.before.core)} in the core.`,
        ),
      ),
    ],
  );
}

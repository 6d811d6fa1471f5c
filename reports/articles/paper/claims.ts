import type { Claim } from '../../../simulations/paper/claims/claim.js';
import { counted, grouped } from '../../../support/text.js';
import { tableOf } from '../../article.js';
import type { Chapter } from './chapter.js';

export function claimsChapter(claims: readonly Claim[], editions: readonly string[]): Chapter {
  const count = (status: Claim['status']): number => claims.filter((claim) => claim.status === status).length;
  const value = (given: Claim['measured']): string =>
    typeof given === 'number' ? grouped(given) : (given ?? '–');
  const errors = claims.filter(
    ({ id, status }) => status === 'differs' && (id === 'cascade-splitting' || id === 'expanders-theorem'),
  );
  return {
    title: 'Claims',
    findings: [
      `Of ${counted(claims.length, 'statement')} of the paper, ${counted(count('reproduced'), 'is', 'are')} reproduced, ${counted(count('differs'), 'differs', 'differ')}, and ${counted(count('no-data'), 'is', 'are')} open, for lack of data or of a run.`,
      ...(errors.length > 0
        ? [
            `The paper departs from its own definitions in ${errors.map(({ id }) => (id === 'cascade-splitting' ? 'the splitting sets of its cascade example' : 'its theorem on quorum expanders')).join(' and in ')}.`,
          ]
        : []),
      ...editions.map((note) => `${note} Figures on it need not match.`),
    ],
    blocks: [
      tableOf(
        'claims',
        'Statements of the paper beside our values. Each status is computed from the two. Nothing measured on the stand-in graph counts.',
        claims,
        {
          Statement: ({ claim }) => claim,
          'The paper': ({ paper }) => value(paper),
          Ours: ({ measured }) => value(measured),
          Status: ({ status }) => status,
          Why: ({ reason }) => reason ?? '',
        },
        5,
      ),
    ],
  };
}

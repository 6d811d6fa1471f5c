import type { Claim } from '../../../simulations/paper/claims/claim.js';
import type { PaperResult } from '../../../simulations/paper/run-paper.js';
import { counted, grouped } from '../../../support/text.js';
import { tableOf } from '../../article.js';
import type { Chapter } from './chapter.js';

const ORDER: Claim['status'][] = ['differs', 'reproduced', 'no-data'];
const TOO_FEW_SNAPSHOTS = 'Judged from snapshots that need not span the study.';
const TOO_WEAK_A_TEST = 'Judged by a test that a power of n could pass.';

/** The claims that release 1.0.0 could call reproduced on too little evidence. */
const DOUBTS = new Map([
  ['scalability-flat', TOO_WEAK_A_TEST],
  ['scalability-stellar-like', TOO_WEAK_A_TEST],
  ['stellar-top-tier', 'Judged from a snapshot that need not be from the end of the study.'],
  ['stellar-growth', TOO_FEW_SNAPSHOTS],
  ['stellar-symmetry', TOO_FEW_SNAPSHOTS],
  ['stellar-thresholds', TOO_FEW_SNAPSHOTS],
]);

export function claimsChapter({ claims, editions, claimRules }: PaperResult): Chapter {
  const doubtOf = ({ id, status }: Claim): string | undefined =>
    claimRules === undefined && status !== 'no-data' ? DOUBTS.get(id) : undefined;
  const doubted = claims.filter(doubtOf).length;
  const count = (status: Claim['status']): number => claims.filter((claim) => claim.status === status).length;
  const value = (given: Claim['measured']): string =>
    typeof given === 'number' ? grouped(given) : (given ?? '–');
  const errors = claims.filter(
    ({ id, status }) => status === 'differs' && (id === 'cascade-splitting' || id === 'expanders-theorem'),
  );
  const table = tableOf(
    'claims',
    'Statements of the paper beside our values. Each status is computed from the two. Nothing measured on the stand-in graph counts.',
    claims.toSorted((a, b) => ORDER.indexOf(a.status) - ORDER.indexOf(b.status)),
    {
      Statement: ({ claim }) => claim,
      'The paper': ({ paper }) => value(paper),
      Ours: ({ measured }) => value(measured),
      Status: ({ status }) => status,
      Why: (claim) => doubtOf(claim) ?? claim.reason ?? '',
    },
    5,
  );
  const fold = `${counted(count('no-data'), 'statement is', 'statements are')} open, for lack of data or of a run`;
  return {
    title: 'Claims',
    findings: [
      `Of ${counted(claims.length, 'statement')} of the paper, ${counted(count('reproduced'), 'is', 'are')} reproduced, ${counted(count('differs'), 'differs', 'differ')}, and ${counted(count('no-data'), 'is', 'are')} open, for lack of data or of a run.`,
      ...(doubted > 0
        ? [
            `This result is from a release that judged ${doubted} of them on too little evidence; the table says which. Run the experiments again before citing those.`,
          ]
        : []),
      ...(errors.length > 0
        ? [
            `The paper departs from its own definitions in ${errors.map(({ id }) => (id === 'cascade-splitting' ? 'the splitting sets of its cascade example' : 'its theorem on quorum expanders')).join(' and in ')}.`,
          ]
        : []),
      ...editions.map((note) => `${note} Figures on it need not match.`),
    ],
    blocks: [
      { ...table, verdicts: { column: 3, good: 'reproduced', bad: 'differs', folded: 'no-data', fold } },
    ],
  };
}

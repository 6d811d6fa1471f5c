import { expect, test } from 'vitest';
import { stellarClaims } from './stellar-claims.js';

const day = (date, organizations, more) => ({
  date,
  origin: 'computed',
  hasQuorumIntersection: true,
  byNode: { top_tier_size: 3 * organizations },
  byOrganization: { top_tier_size: organizations },
  ...more,
});
const claim = (id, days) => stellarClaims({ stellar: { history: { days } } }).find((each) => each.id === id);

test('the first of February is not before February', () => {
  const days = [day('2020-01-31', 6), day('2020-02-01', 7), day('2020-03-01', 7)];
  expect(claim('stellar-february-2020', days)).toMatchObject({ measured: '6, 7', status: 'reproduced' });
});

test.each([
  [{}, 'reproduced'],
  [{ hasQuorumIntersection: false }, 'differs'],
  [{ byNode: { top_tier_size: 20 } }, 'differs'],
  [{ byNode: {}, byOrganization: {} }, 'no-data'],
])("a day of the authors' table with %j is %s", (theirs, status) => {
  const days = [day('2020-05-09', 7), day('2020-05-09', 7, { origin: 'copied', ...theirs })];
  expect(claim('stellar-daily-table', days).status).toBe(status);
});

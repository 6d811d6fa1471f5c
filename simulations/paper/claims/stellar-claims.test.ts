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

test('the end of the study is judged only by a snapshot of its last month', () => {
  const seven = (date) => day(date, 7, { byNode: { top_tier_size: 23 } });
  const statuses = ['2020-05-31', '2021-12-31', '2022-01-15', '2022-05-08'].map(
    (date) => claim('stellar-top-tier', [seven(date)]).status,
  );
  expect(statuses).toEqual(['no-data', 'no-data', 'reproduced', 'no-data']);
});

test.each(['stellar-symmetry', 'stellar-thresholds', 'stellar-growth'])(
  '%s needs snapshots throughout the study',
  (id) => {
    const byOrganization = { top_tier_size: 7, mq_min: 5, mbs_min: 3, mbs_max: 3, mss_min: 3, mss_max: 3 };
    const every = (step, count) =>
      Array.from({ length: count }, (_, i) =>
        day(new Date(Date.UTC(2019, 6, 1 + step * i)).toISOString().slice(0, 10), 7, { byOrganization }),
      );
    const statuses = [every(1, 1), every(1, 60), every(63, 16)].map((days) => claim(id, days).status);
    expect(statuses).toEqual(['no-data', 'no-data', 'reproduced']);
  },
);

test('one decline of the top tier refutes its steady growth', () => {
  expect(claim('stellar-growth', [day('2020-05-09', 7), day('2020-05-31', 6)]).status).toBe('differs');
});

import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { analyze } from '../../analysis/analyze.js';
import { dataFile, input } from '../../testing/environment.js';
import { networkFrom } from '../../testing/reading.js';
import { readText } from '../../testing/run.js';
import { parseDailyCsv } from './daily-csv.js';
import { readNetwork } from './read-network.js';
import { formatStellarbeat } from './stellarbeat.js';

const json = JSON.stringify;
const node = (publicKey, threshold, validators, more) => ({
  publicKey,
  quorumSet: { threshold, validators },
  ...more,
});

test.each(['python-fbas.json', 'core-transitive.json'])(
  '%s has one minimal quorum, also once written as stellarbeat',
  async (name) => {
    const fbas = await networkFrom(readText(input(name)));
    const written = await networkFrom([...formatStellarbeat(fbas)].join(''));
    for (const each of [fbas, written])
      expect([...(await analyze(each)).families.minimalQuorums]).toEqual([['a', 'b', 'c']]);
  },
);

test('numbers as strings, ids as numbers and stray spaces change nothing', async () => {
  const { nodes } = await networkFrom(
    json({ nodes: [node(1, ' 2', [1, ' 2 ']), node('2 ', '2.0', ['1', 2])] }),
  );
  expect(nodes.map(({ id, quorumSet }) => [id, quorumSet.threshold, quorumSet.validators])).toEqual([
    ['1', 2, ['1', '2']],
    ['2', 2, ['1', '2']],
  ]);
});

test('oddities are summed up in one warning', async () => {
  expect((await networkFrom(readText(input('dead-nodes.json')))).warnings).toEqual([
    'file: 3 nodes without a known quorum set (in no quorum); 1 validator named but not described (in no quorum)',
  ]);
});

const chain = (length, members) =>
  Object.fromEntries(
    Array.from({ length }, (_, i) => [`q${i}`, { threshold: 1, members: members(`q${i + 1}`) }]),
  );

test.each([
  [json([node('a', 1, ['a']), node('a', 2, ['a'])]), /entry 2: node "a" is described twice.*entry 1/],
  [
    json([node('a', -1, [])]),
    /entry 1 \("a"\), quorumSet: the threshold must be a whole number of at least 0, not -1/,
  ],
  [json([node('a', 1.5, [])]), /not 1\.5/],
  [json([node('a', 1, 'a')]), /validators: expected a list/],
  ['[{"publicKey": 12345678901234567890}]', /write it in quotes/],
  ['[\n{"publicKey": "a", "quo', /line 2, column 24: the JSON is cut off/],
  ['[\n{"publicKey": "a",}]', /line 2, column 19: not valid JSON/],
  [json([{ id: 'x', name: 'X', validators: ['a'] }]), /lists organizations, not nodes/],
  ['[]', /no nodes/],
  ['1|2|0', /fbas-lab simulate/],
  [
    json({
      validators: [{ id: 'a', qset: 'q0' }],
      qsets: { ...chain(2, (next) => [next]), q2: { threshold: 1, members: ['q1'] } },
    }),
    /cyclic quorum sets: "q1" → "q2" → "q1"/,
  ],
  [
    json({ validators: [{ id: 'a', qset: 'q0' }], qsets: chain(50, (next) => [next, next]) }),
    /exceed the limit of 50,000,000 entries/,
  ],
  [
    `[{"publicKey":"a","quorumSet":${'{"threshold":1,"innerQuorumSets":['.repeat(1e5)}${']}'.repeat(1e5)}}]`,
    /limit of 64 levels/,
  ],
  ['['.repeat(1e6), /nested too deeply/],
])('refusal %#', (text, message) => expect(networkFrom(text)).rejects.toThrow(message));

test('a small archive that unpacks to gigabytes is refused', async () => {
  const member = gzipSync(Buffer.alloc(1e7, ' '));
  await expect(networkFrom(Buffer.concat(Array(400).fill(member)))).rejects.toThrow(/limit of 500 MB/);
});

test('filters drop inactive nodes, and then one-node quorums in one pass', async () => {
  const fbas = await networkFrom(
    json([
      node('off', 1, ['off'], { active: 'false' }),
      node('solo', 1, ['solo']),
      node('fan', 2, ['fan', 'solo']),
    ]),
  );
  expect(await analyze(fbas, { ignoreInactiveNodes: true })).toMatchObject({
    nodeCount: 2,
    topTier: ['solo'],
  });
  expect(await analyze(fbas, { ignoreOneNodeQuorums: true })).toMatchObject({
    nodeCount: 1,
    quorumIntersection: 'no-quorum',
  });
});

test('groups are named, spellings of one ISP are one, and namesakes stay apart', async () => {
  const isps = ['Amazon.com, Inc.', 'amazon.com Inc', 'd', ''];
  const nodes = [...'abcd'].map((id, i) => node(id, 4, [...'abcd'], { isp: isps[i] }));
  const organizations = [
    { id: 1, name: 'Acme', validators: ['a', 'b'] },
    { id: 2, name: 'Acme', validators: ['c'] },
  ];
  const fbas = await networkFrom(json({ nodes, organizations }));
  expect((await analyze(fbas, { mergeBy: 'isp' })).topTier).toEqual(['Amazon.com, Inc.', 'd', 'd (2)']);
  expect((await analyze(fbas, { mergeBy: 'org' })).groups).toEqual([
    { name: 'Acme', nodes: ['a', 'b'] },
    { name: 'Acme (2)', nodes: ['c'] },
    { name: 'd', nodes: ['d'] },
  ]);
  await expect(analyze(fbas, { mergeBy: 'ips' })).rejects.toThrow(/Did you mean "isp"/);
});

test('merging works on 10^23 sets', async () => {
  const ids = Array.from({ length: 90 }, (_, i) => String(i));
  const fbas = await networkFrom(json(ids.map((id) => node(id, 61, ids, { team: `t${id % 9}` }))));
  expect((await analyze(fbas, { mergeBy: 'team' })).minimalBlockingSets.histogram).toEqual({ 3: '84' });
});

test('the daily table survives a European spreadsheet, and ambiguous dates are refused', () => {
  const parse = (text) => parseDailyCsv({ name: 'file', text });
  const clean = readText(input('daily.csv'));
  const european = `Results\n${clean
    .replaceAll(',', ';')
    .replaceAll('.', ',')
    .replace(/(\d{4})-(\d\d)-(\d\d)/g, '$3.$2.$1')
    .toUpperCase()}`;
  expect(parse(clean)[1]).toEqual({
    date: '2031-01-14',
    hasQuorumIntersection: true,
    byNode: { top_tier_size: 12, mbs_min: 3, mbs_max: 4, mbs_mean: 3.125 },
    byOrganization: {},
  });
  expect(parse(european)).toEqual(parse(clean));
  expect(() => parse('label,top_tier_size\n01/02/2031,3')).toThrow(/line 2: expected a date/);
});

const snapshot = dataFile('stellar/stellarbeat_nodes_2021-10-04.json');
test.skipIf(!snapshot)('Stellar on 2021-10-04, by country', async () => {
  const result = await analyze(await readNetwork(snapshot), {
    ignoreInactiveNodes: true,
    ignoreOneNodeQuorums: true,
    mergeBy: 'country',
  });
  expect(result.minimalSplittingSets.histogram).toEqual({ 1: '2', 2: '5', 3: '20' });
});

test('a file in which no node has a quorum set is refused', async () => {
  const compact = '{ "nodes": [{ "node": "a" }, { "node": "b", "qset": {} }] }';
  await expect(networkFrom(compact)).rejects.toThrow(/no node has a quorum set/);
});

test.each([
  [
    { inner_quorum_sets: [{ threshold: 1, validators: ['a'] }] },
    /1 list .* "inner_quorum_sets" \(not read\)/,
  ],
  [{ innerQuorumSets: [{ threshold: 3, validators: ['a'] }] }, /1 node with an inner set that cannot be met/],
])('a quorum set with %j gets a warning', async (more, warning) => {
  const quorumSet = { threshold: 1, validators: ['a'], ...more };
  const { warnings } = await networkFrom(JSON.stringify([{ publicKey: 'a', quorumSet }]));
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});

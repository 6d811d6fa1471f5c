import { inspect } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../support/errors.js';
import { sourceOf } from '../input.js';
import { parseQuorumSet } from './read-quorum-set.js';

const SECRET = `S${'PLANTED'.repeat(8).slice(0, 55)}`;
const HEAD = `NODE_SEED="${SECRET} me"\nDATABASE="postgresql://password=planted"\n`;
const network = {
  nodes: [
    ...[...'abcdefghij'].map((id) => ({ id, name: `Node ${id}` })),
    { id: 'k', name: 'twin' },
    { id: 'l', name: 'twin' },
  ],
};

/** Every reading also checks that nothing planted gets out. */
async function read(text) {
  const warnings = [];
  const outcome = await sourceOf('file', Buffer.from(text), { onWarning: (each) => warnings.push(each) })
    .then((source) => parseQuorumSet(source, 'mine', network))
    .then(
      (quorumSet) => ({ quorumSet, warnings }),
      (error) => ({ error, warnings }),
    );
  expect(inspect(outcome, { depth: null, showHidden: true })).not.toMatch(/planted/i);
  if (outcome.error) expect(outcome.error).toBeInstanceOf(InputError);
  return outcome;
}

const set = (threshold, validators, ...innerQuorumSets) => ({
  threshold,
  validators: [...validators],
  innerQuorumSets,
});
const domain = (name, quality) => `[[HOME_DOMAINS]]\nHOME_DOMAIN="${name}"\nQUALITY="${quality}"\n`;
const validator = (key, home, quality) =>
  `[[VALIDATORS]]\nPUBLIC_KEY="${key}"\nHOME_DOMAIN="${home}"\n${quality ? `QUALITY="${quality}"\n` : ''}`;
const organization = (keys, quality) => [...keys].map((key) => validator(key, keys, quality)).join('');

const AUTOMATIC = [
  `${HEAD}NODE_IS_VALIDATOR=true\nNODE_HOME_DOMAIN="ab"\n`,
  domain('ab', 'CRITICAL'),
  organization('ab'),
  organization('cde', 'CRITICAL'),
  organization('fg', 'MEDIUM'),
  ...[...'hi'].map((key) => organization(key, 'MEDIUM')),
  organization('j', 'LOW'),
].join('');
const MANUAL = `${HEAD}NODE_NAMES=["a first"]
[QUORUM_SET]
VALIDATORS=["$first", "b second", "$me"]
[QUORUM_SET.inner]
THRESHOLD_PERCENT=34
VALIDATORS=["c", "d", "e"]
[QUORUM_SET.inner.deeper]
VALIDATORS=["f", "g", "h"]
`;

test('an automatic config nests its qualities, and the node joins its own domain', async () => {
  expect(await read(AUTOMATIC)).toEqual({
    quorumSet: set(3, '', set(2, ['mine', 'a', 'b']), set(2, 'cde'), set(3, 'hij', set(2, 'fg'))),
    warnings: [],
  });
});

test('a manual config resolves names and rounds its percentages up', async () => {
  expect((await read(MANUAL)).quorumSet).toEqual(set(3, ['a', 'b', 'mine'], set(2, 'cde', set(3, 'fgh'))));
});

test('a config can start with a table, and the manual set wins with a warning', async () => {
  expect(await read(`${organization('a', 'LOW')}[QUORUM_SET]\nVALIDATORS=["$self", "stranger"]`)).toEqual({
    quorumSet: set(2, ['mine', 'stranger']),
    warnings: [expect.stringMatching(/of line 5 is used/), expect.stringMatching(/not describe.*line 6/)],
  });
});

test.each([
  { threshold: 2, validators: ['a'], innerQuorumSets: [{ threshold: 1, validators: ['b', 'c'] }] },
  { t: 2, v: ['Node a', { t: 1, v: ['b', 'c'] }] },
  { threshold: '2', members: ['a', { threshold: 1, members: ['b', 'c'] }] },
  { publicKey: 'x', secret: SECRET, quorumSet: set(2, 'a', set(1, 'bc')) },
  { node: 'x', qset: { t: 2, v: ['a', { t: 1, v: ['b', 'c'] }] } },
])('JSON is read in the shapes of the network formats (%#)', async (json) => {
  expect(await read(JSON.stringify(json))).toEqual({ quorumSet: set(2, 'a', set(1, 'bc')), warnings: [] });
});

test('JSON can start with a comment', async () => {
  expect((await read('// a draft\n{ "t": 1, "v": ["a"] }')).quorumSet).toEqual(set(1, 'a'));
});

const manual = (lines) => `[QUORUM_SET]\n${lines}`;

test.each([
  ['', 1, 'neither'],
  [`KEY="${SECRET}\n`, 3, 'not closed'],
  [`KEY=${SECRET}`, 3, 'not valid TOML'],
  [`NODE_SEED="${SECRET}"`, 3, 'given twice'],
  [`KEY="\\U${SECRET}"`, 3, 'not valid TOML'],
  [`KEY=${'['.repeat(20_000)}`, '\\d', 'TOML'],
  [manual(`VALIDATORS=[\n"a",\n"${SECRET}"]`), 6, 'secret key'],
  [manual(`VALIDATORS=["${SECRET.slice(0, 50).toLowerCase()}"]`), 4, 'secret key'],
  [`NODE_NAMES=["${SECRET} x"]\n${manual('VALIDATORS=["$x"]')}`, 5, 'secret key'],
  [manual('VALIDATORS=["""\nDATABASE="planted"\n"""]'), 4, 'neither a key'],
  [manual(`VALIDATORS=["$${SECRET}"]`), 4, 'not defined'],
  [manual(`VALIDATORS="${SECRET}"`), 4, 'must be a list'],
  [manual('VALIDATORS=[1]'), 4, 'quotation marks'],
  [manual('VALIDATORS=[" "]'), 4, 'is empty'],
  [manual('VALIDATORS=["twin"]'), 4, '2 nodes have this name'],
  [manual('VALIDATORS=["a planted", "b planted"]'), 4, 'already that of another'],
  [manual('VALIDATORS=["a",\n"a planted"]'), 5, 'twice; see line 4'],
  [manual(`THRESHOLD_PERCENT="${SECRET}"`), 4, '1 to 100'],
  [manual('THRESHOLD_PERCENT=101'), 4, '1 to 100'],
  [manual(`VALIDATORS=["a"]\n${SECRET}="${SECRET}"`), 5, 'holds only'],
  [`[QUORUM_SET.${SECRET}]`, 3, 'neither validators'],
  ['[QUORUM_SET.planted.2.3.4.5]\nVALIDATORS=["a"]', 3, 'only 4 levels'],
  [`VALIDATORS=["${SECRET}"]`, 3, 'is written'],
  [validator(SECRET, 'planted', 'LOW'), 4, 'secret key'],
  [validator('a', 'planted', SECRET), 6, 'must be one of'],
  [validator('a', 'planted'), 3, 'no QUALITY'],
  [validator('a', 'planted', 'HIGH'), 3, 'at least 3'],
  ['[[VALIDATORS]]\nNAME="planted"', 3, 'no PUBLIC_KEY'],
  [validator('a', 'planted', 'LOW') + validator('b', 'planted', 'MEDIUM'), 7, 'two qualities'],
  [domain('planted', 'LOW') + validator('a', 'planted', 'LOW'), 9, 'already set'],
  [domain('planted', 'LOW').repeat(2), 7, 'listed twice'],
  [`${domain('planted', 'LOW')}NODE_IS_VALIDATOR=true`, 6, 'above the first table'],
  [`NODE_IS_VALIDATOR="${SECRET}"`, 3, 'true or false'],
  ['NODE_IS_VALIDATOR=true', 3, 'needs a NODE_HOME_DOMAIN'],
  ['NODE_IS_VALIDATOR=true\nNODE_HOME_DOMAIN="planted"', 4, 'needs an entry'],
])('a bad config gets its line and the cause (%#)', async (text, line, cause) => {
  expect((await read(HEAD + text)).error.message).toMatch(new RegExp(`^file, line ${line}: .*${cause}`));
});

test.each([
  [`"t": ${SECRET}}`, 'not valid JSON'],
  [`"t": "${SECRET}"}`, 'whole number'],
  [`"t": 1, "v": ["${SECRET}"]}`, 'secret key'],
  [`"t": 1, "v": [["${SECRET}"]]}`, 'a text or'],
  [`"t": 1, "v": "${SECRET}"}`, 'must be a list'],
  [`"t": 1, "${SECRET}": []}`, 'one of the keys'],
  [`"${SECRET}": 1, "${SECRET}": 1}`, 'given twice'],
  [`"t": 1, "v": [{"${SECRET}": 1}]}`, 'no threshold'],
  [`"t": 1, "v": [${'{"t": 1, "v": ['.repeat(70)}${']}'.repeat(71)}`, 'nest deeper'],
  [`"t": ${'['.repeat(100_000)}`, 'nested too deeply'],
])('bad JSON gets its line and the cause (%#)', async (text, cause) => {
  expect((await read(`{\n${text}`)).error.message).toMatch(new RegExp(`^file, line 2: .*${cause}`));
});

test('no damage to a config lets a secret out', async () => {
  const piece = fc.constantFrom('', '"', '"""', '\n', '[', ']', '{', '\\', '$', '=', SECRET, HEAD);
  const edit = fc.tuple(fc.nat(), fc.nat(30), piece);
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(AUTOMATIC, MANUAL),
      fc.array(edit, { maxLength: 2 }),
      async (text, edits) => {
        let damaged = text;
        for (const [place, length, inserted] of edits.map(([at, ...rest]) => [at % text.length, ...rest]))
          damaged = damaged.slice(0, place) + inserted + damaged.slice(place + length);
        await read(damaged);
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['automatic', `NODE_IS_VALIDATOR=true\nNODE_HOME_DOMAIN="ab"\n${domain('ab', 'LOW')}${organization('ab')}`],
  ['manual', '[QUORUM_SET]\nVALIDATORS=["$self", "a"]'],
  ['JSON', '{ "threshold": 2, "validators": ["Node j", "a"] }'],
])('a node that is given by name stands in its own %s set by its id', async (_, text) => {
  const source = await sourceOf('file', Buffer.from(text));
  const byName = await parseQuorumSet(source, 'Node j', network);
  expect(byName.validators).toContain('j');
  expect(byName).toEqual(await parseQuorumSet(source, 'j', network));
});

test.each([
  [domain('ab', 'HIGH') + organization('ab'), /has 2; the node itself counts only with NODE_IS_VALIDATOR/],
  [
    `NODE_IS_VALIDATOR=true\nNODE_HOME_DOMAIN="x"\n${domain('x', 'LOW')}${validator('mine', 'x')}`,
    /line 6: this is the node itself/,
  ],
])('a config that is wrong about its own node is told so (%#)', async (text, message) => {
  expect((await read(text)).error.message).toMatch(message);
});

import { expect, test } from 'vitest';
import { InputError } from '../../support/errors.js';
import { cli } from '../../testing/run.js';
import { parse } from './parse.js';
import { createProgram } from './program.js';

const program = await createProgram();
const parsed = (line) => parse(program, 'fbas-lab', line.split(' '));

test.each([
  ['analyze -', ['-', { symmetry: true }]],
  ['analyze --json true --no-symmetry', ['true', { json: true, symmetry: false }]],
  ['analyze help', ['help', { symmetry: true }]],
  ['analyze -- --json', ['--json', { symmetry: true }]],
  [
    'analyze 1.0 --crashed 007,1e3 --crashed=0x10 --crashed -a',
    ['1.0', { crashed: ['007', '1e3', '0x10', '-a'], symmetry: true }],
  ],
  ['simulate p --seed 1 --seed -2 --graph - --out a --out="b"', ['p', { seed: -2, graph: '-', out: '"b"' }]],
  ['simulate p --param a.b=1 --param=c=x', ['p', { param: { 'a.b': 1, c: 'x' } }]],
  ['graph g --out=--json', ['g', { out: '--json' }]],
  ['graph g --header --no-header', ['g', { header: false }]],
  ['graph g --no-header --header', ['g', { header: true }]],
  [
    'history 01 --json - --only-validating',
    [['01', '-'], { json: true, onlyValidating: true, out: 'out/history' }],
  ],
  ['scenario cascade --network n', [{ network: 'n', policy: 'higher-tier-neighbors', out: 'out/cascade' }]],
  ['completion --typed -- bash analyze --help', ['bash', ['analyze', '--help'], { typed: true }]],
])('"%s" is read as typed', (line, values) => {
  expect(parsed(line).values).toEqual(values);
});

test.each([
  ['help scenario sybil', 'help', 'fbas-lab scenario sybil'],
  ['scenario help sybil', 'help', 'fbas-lab scenario sybil'],
  ['analyze -h', 'help', 'fbas-lab analyze'],
  ['-V', 'version', 'fbas-lab'],
  ['analyze --version', 'version', 'fbas-lab analyze'],
])('"%s" asks for the %s', (line, wants, path) => {
  expect(parsed(line)).toMatchObject({ wants, path });
});

test.each([
  ['analyze', /needs <file>/],
  ['analyze a b', /no use for "b"/],
  ['analyze a --report', /--report needs a value/],
  ['analyze a --report --ignore-one-node-quorums', /--report needs a value, but "--ignore-one/],
  ['analyze a --crashed --jsno', /--crashed needs a value/],
  ['analyze --report -- a', /--report needs a value/],
  ['simulate p --out -h', /--out needs a value/],
  ['analyze a --json=no', /--json takes no value/],
  ['analyze a --no-json', /unknown flag "--no-json"/],
  ['analyze a --timeLimit 3', /Did you mean --time-limit/],
  ['analyze --jsno a', /Did you mean --json/],
  ['analyze a --constructor', /unknown flag/],
  ['analyze a --list some', /--list: it must be a whole number/],
  ['graph g --directed --undirected', /--undirected cannot be used with --directed/],
  ['scenario sibyl --nodes 3', /Did you mean sybil/],
  ['constructor', /unknown command/],
])('"%s" is refused', (line, message) => {
  expect(() => parsed(line)).toThrow(InputError);
  expect(() => parsed(line)).toThrow(message);
});

test.each([
  ['simulate p --threshold 0.6 --threshold=0.9', [/--threshold is given more.* in place of "0.6"$/]],
  ['simulate p --out a --out b --out c', [/--out .* "a", "b"$/]],
  ['simulate p --param a=1 --param b=2 --param a=3', [/--param .* of "a=1"$/]],
  ['graph g --header --no-header', [/the later one counts/]],
  ['analyze a --crashed a --crashed b --json --json', []],
])('"%s" warns of each value that it drops', (line, warnings) => {
  expect(parsed(line).warnings).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)));
});

test('help is a result when it is asked for, and bad usage when a command is missing', async () => {
  const asked = await cli(['sweep', '--help'], { env: { LC_ALL: 'de_DE.UTF-8' } });
  expect(asked).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Options:[^]*On Slurm:\n +--partition <name>/),
  });
  expect(await cli([])).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/Study a network:/),
  });
});

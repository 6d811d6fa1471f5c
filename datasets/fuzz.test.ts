import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { analyze } from '../analysis/analyze.js';
import { InputError } from '../support/errors.js';
import { input } from '../testing/environment.js';
import { graphFrom, networkFrom } from '../testing/reading.js';
import { check } from '../testing/systems.js';
import { GRAPH_FORMATS } from './graphs/options.js';
import { spellings } from './graphs/spellings.js';
import { sourceOf } from './input.js';
import { parseDailyCsv } from './networks/daily-csv.js';

const { graph } = await graphFrom('1|2|-1\n2|3|0\n1|4|-1');
const samples = [
  ...readdirSync(input('')).map((name) => readFileSync(input(name))),
  ...Object.values(spellings).map((spell) => Buffer.from([...spell(graph)].join(''))),
];
const readers = [
  graphFrom,
  (bytes) => graphFrom(bytes, { format: GRAPH_FORMATS[bytes.length % GRAPH_FORMATS.length] }),
  async (bytes) => analyze(await networkFrom(bytes)),
  async (bytes) => parseDailyCsv(await sourceOf('file', Buffer.from(bytes))),
];

async function parsesOrRefuses(content) {
  for (const read of readers) {
    await read(content).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/^file[,:] /);
    });
  }
}

const tokens = fc
  .constantFrom(
    ...'"\',;|{}[]<>&#%*:=/\\\n\t -0',
    '->',
    'null',
    '__proto__',
    '1e999',
    '\ufeff',
    'BZh91',
    '&bad;',
  )
  .map((text) => Buffer.from(text));
const edits = fc.array(
  fc.record({ at: fc.nat(), cut: fc.nat(12), put: fc.oneof(tokens, fc.uint8Array({ maxLength: 3 })) }),
  { maxLength: 4 },
);

test('damaged files are parsed or refused', () =>
  check(
    fc.asyncProperty(fc.constantFrom(...samples, gzipSync(samples[0])), edits, (sample, changes) =>
      parsesOrRefuses(
        changes.reduce(
          (bytes, { at, cut, put }) =>
            Buffer.concat([
              bytes.subarray(0, at % (bytes.length + 1)),
              put,
              bytes.subarray((at % (bytes.length + 1)) + cut),
            ]),
          sample,
        ),
      ),
    ),
    1500,
  ));

test('JSON with any value in any place is parsed or refused', () =>
  check(
    fc.asyncProperty(
      fc.constantFrom(...samples.filter((bytes) => /^[[{]/.test(bytes.toString()))),
      fc.nat(60),
      fc.jsonValue({ maxDepth: 2 }),
      (sample, place, value) => {
        let seen = 0;
        return parsesOrRefuses(
          JSON.stringify(JSON.parse(sample.toString(), (_, old) => (seen++ === place ? value : old))),
        );
      },
    ),
    1000,
  ));

test('noise is parsed or refused', () =>
  check(
    fc.asyncProperty(fc.array(tokens, { maxLength: 30 }), (parts) => parsesOrRefuses(Buffer.concat(parts))),
    1500,
  ));

test.each([' ', '\n', '\r', '"', '|', '#', ',', '0', '.0', '<', ' \n'])(
  'a million times %j does not hang',
  (text) => parsesOrRefuses(`a${text.repeat(1e6)}b`),
);

test.each(['digraph {', 'graph [', '*Vertices 1\n', '% sym\n', '# Directed graph\n', 'a -> b\n'])(
  'long runs after %j do not hang',
  async (start) => {
    for (const text of [' ', '\n', '"', '/*', '<', '-', '1'])
      await graphFrom(`${start}${text.repeat(1e5)}b`).catch((error) =>
        expect(error).toBeInstanceOf(InputError),
      );
  },
);

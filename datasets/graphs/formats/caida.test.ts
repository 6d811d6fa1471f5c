import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { dataFile } from '../../../testing/environment.js';
import { edgesOf, graphFrom } from '../../../testing/reading.js';
import { describeGraph } from '../describe-graph.js';
import { readGraph } from '../read-graph.js';

const TEXT = '# links\n1|2|-1\n2|3|0|bgp,mlp\n# more\n1|2|-1\n';
const EDGES = ['2>1', '2>3', '3>2'];
const FIRST = Buffer.from(
  '425a683931415926535901cbeafa000001d880001000023000000420002183419a0a6d438bb9229c284800e5f57d00',
  'hex',
);
const SECOND = Buffer.from(
  '425a6839314159265359f1579f40000001488000105800000420002183419a08581c5dc914e14243c55e7d00',
  'hex',
);

test.each([
  ['plain', TEXT],
  ['gzip', gzipSync(TEXT)],
  ['gzip in two members', Buffer.concat([gzipSync(TEXT.slice(0, 15)), gzipSync(TEXT.slice(15))])],
  ['bzip2 in two streams', Buffer.concat([FIRST, SECOND])],
  ['UTF-16 with CRLF', Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['a heading, spaces and blank lines', 'provider|customer|relation\n\n 1 | 2 | -1 \n\n2|3|0'],
])('%s gives edges from customer to provider, and between peers', async (_, content) => {
  expect(edgesOf((await graphFrom(content)).graph)).toEqual(EDGES);
});

describe('refusals name the file, the place and the cause', () => {
  test.each([
    ['1|2|0\n2|3|-1\n3|4|sibling', /file, line 3: the relation must be .* not "sibling"/],
    ['1|2|sibling\n2|3|0', /file, line 1: the relation/],
    ['1|2|0\n2|3', /file, line 2: expected provider/],
    ['1|2|0\n2|x3|0', /file, line 2: "x3" is not an AS number/],
    ['# only a comment\n', /file: the graph is empty/],
    [' \n', /file: the input is empty/],
    [gzipSync(TEXT).subarray(0, 25), /file, byte 25: the gzip archive is cut off/],
    [
      Buffer.concat([FIRST.subarray(0, 20), Buffer.from('oops'), FIRST.subarray(24)]),
      /file, byte \d+: the bzip2 archive is damaged/,
    ],
  ])('%#', (content, message) => expect(graphFrom(content)).rejects.toThrow(message));

  test('for a bzip2 stream that is cut anywhere', async () => {
    for (let length = 4; length < FIRST.length; length++)
      await expect(graphFrom(FIRST.subarray(0, length))).rejects.toThrow(/cut off/);
  });
});

const real = dataFile('caida/19980101.as-rel.txt.bz2');
test.skipIf(!real)("the 1998 snapshot has the paper's counts", async () => {
  expect(describeGraph(await readGraph(real))).toMatchObject({
    nodes: 3233,
    customerLinks: 4921,
    peerLinks: 852,
  });
});

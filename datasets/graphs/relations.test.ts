import { expect, test } from 'vitest';
import { dataFile } from '../../testing/environment.js';
import { edgesOf, graphFrom } from '../../testing/reading.js';
import { cliWithoutFigures, readText, scratch } from '../../testing/run.js';
import { readSource } from '../input.js';

const each = (write) => (links) => links.map((link, i) => write(...link, i)).join('\n');
const headed = (header, write) => (links) => `${header}\n${each(write)(links)}`;
const turned = (a, b, i, down, up, separator) => (i % 2 ? [a, b, down] : [b, a, up]).join(separator);

// A link is a provider and its customer, or two peers.
const CODINGS = [
  ['C-BGP', each((a, b, peers) => `${a} ${b} ${peers ? 0 : 1}`), '1=provider,0=peer'],
  ['bars', each((a, b, peers) => `${a}|${b}|${peers ? 0 : 1}`), { 1: 'provider', 0: 'peer' }],
  [
    'BGPKIT',
    headed('asn1|asn2|paths_count|peers_count|rel', (a, b, peers) => `${a}|${b}|1|0|${peers ? 0 : 1}`),
    '1=provider,0=peer',
  ],
  [
    'CAIDA up to 2011',
    each((a, b, peers, i) => (peers ? turned(a, b, i, 0, 2, ' ') : turned(a, b, i, 1, -1, ' '))),
    '-1=customer,0=peer,1=provider,2=peer',
  ],
  ['ProbLink', each((a, b, peers, i) => `${a}|${b}|${peers ? i % 2 : -1}`), '-1=provider, 0=peer, 1=Peer'],
  [
    'DGL',
    headed('src_id,dst_id,Relationship', (a, b, peers, i) =>
      peers ? `${a},${b},0` : turned(a, b, i, 1, 2, ','),
    ),
    '0=peer,1=provider,2=customer',
  ],
  ['pandas', headed(',u,v,k', (a, b, peers, i) => `${i},${a},${b},${peers ? 0 : 1}.0`), '1=provider,0=peer'],
  ['NumPy', each((a, b, peers) => `${a} ${b} ${peers ? 0 : 1}.000e+00`), '1=provider,0=peer'],
  ['an empty column', each((a, b, peers) => `${a},${b},,${peers ? 0 : 1}`), '1=provider,0=peer'],
  ['NetworkX', each((a, b, peers) => `${a} ${b} {'rel': ${peers ? 0 : 1}}`), '1=provider,0=peer'],
  ['nouns', each((a, b, peers) => `${a},${b},${peers ? 'peer' : 'Customer'}`), 'customer=provider'],
  ['words', each((a, b, peers, i) => (peers ? `${a}\t${b}\tPeer` : turned(a, b, i, 'P2C', 'c2p', '\t')))],
  [
    'words and bars',
    each((a, b, peers, i) => (peers ? `${a}|${b}|S2S` : turned(a, b, i, 'p2c', 'C2P', '|'))),
  ],
  [
    'words in a later column',
    headed('source,target,year,note', (a, b, peers) => `${a},${b},1998,${peers ? 'p2p' : 'p2c'}`),
  ],
];

const real = dataFile('caida/19980101.as-rel.txt.bz2');
const caida = real ? (await readSource(real)).text : '11|12|-1\n11|13|-1\n12|14|-1\n12|13|0\n13|15|0';
// With the peers last, the start of a long file looks like weights.
const links = Array.from(caida.matchAll(/^(\d+)\|(\d+)\|(-1|0)$/gm), ([, a, b, code]) => [
  a,
  b,
  code === '0',
]).sort((a, b) => a[2] - b[2]);
const expected = edgesOf((await graphFrom(caida)).graph).join();

test.each(CODINGS)('%s: the same graph, and no code is guessed', async (_, write, relations) => {
  const text = write(links);
  if (relations) await expect(graphFrom(text)).rejects.toThrow(/^file, line \d+: .*--relations/);
  const { graph, warnings } = await graphFrom(text, { relations });
  expect([edgesOf(graph).join(), warnings]).toEqual([expected, []]);
});

test.each([
  ['a b 1\nb c 2', {}, 'a>b b>c'],
  ['a b 1\nb c -1', {}, 'a>b'],
  ['a b 0\nb c 1\nc d 5', {}, 'a>b b>c c>d'],
  ['from,to,weight\na,b,0\nb,c,1', {}, 'a>b b>c'],
  ['from,to,relation\na,b,friend', {}, 'a>b'],
  ['a b 0\nb c 1', { relations: 'none' }, 'a>b b>c'],
  ['a b p2c\nb c p2p', { relations: 'none' }, 'a>b b>c'],
  ['7|8|0\n8|9|1', { relations: 'none' }, '7>8 8>9'],
  ['7|8|-1', { relations: '-1=customer' }, '7>8'],
  ['# FromNodeId ToNodeId Relationship\n7 8 -1', { relations: '-1=provider' }, '8>7'],
  ['provider,customer,rel\na,b,-1', {}, 'b>a'],
  ['provider,customer,rel\na,b,1', { relations: '1=provider' }, 'b>a'],
  ['dst,rel,src\na,p2c,b', {}, 'a>b'],
  ['id,u,v\n0,a,b\n1,c,d', {}, 'a>b c>d'],
  ['node,neighbor\na,hub\nb,hub', { header: true }, 'a>hub b>hub'],
  ['a hub 3\nb hub 4', {}, 'a>hub b>hub'],
  ['a b\n#\nb c\nc d', {}, 'a>b b>c c>d'],
  ['3 2\n1 2\n2 3', { header: true }, '1>2 2>3'],
  ['3 2\n1 2\n2 3', { header: false }, '1>2 2>3 3>2'],
  ['source,target,time\na,b,0\nb,c,1\nc,a,2', {}, 'a>b b>c c>a'],
  ['from,to,cost\na,b,0\nb,c,1', {}, 'a>b b>c'],
  ['a,hub,2020-01-01\nb,hub,2020-01-02', {}, 'a>hub b>hub'],
  ['a bank1 high\nb bank1 low', {}, 'a>bank1 b>bank1'],
  ['a b\nb a\n#\nb a', {}, 'a>b b>a'],
  ['701 2\n2 1\n1 701', {}, '1>701 2>1 701>2'],
  ['node1 node2\nnode2 node3', {}, 'node1>node2 node2>node3'],
  ['AS3 AS1\nAS1 AS2', {}, 'AS1>AS2 AS3>AS1'],
  ['node1,node2\na,b', {}, 'a>b'],
  ['Three banks\n*** 2024 ***\n*Vertices 2\n*Arcs\n1 2', {}, '1>2'],
])('%j with %j', async (text, options, edges) =>
  expect(edgesOf((await graphFrom(text, options)).graph).join(' ')).toBe(edges),
);

test.each([
  ['a b 1\nb c 2', { relations: '1=provider' }, /line 2: the relation must be 1=provider or .* not "2"/],
  ['a b\nb c', { relations: '1=provider' }, /only its two nodes/],
  ['a b 1', { relations: '1=provder' }, /Did you mean "provider"/],
  ['a b 1', { relations: '1=peer,+1=provider' }, /explained twice/],
  ['a b 1', { relations: 'caida' }, /expected none, or codes/],
  ['a b p2c\nb c unknown\nc d p2p', {}, /line 2: .* not "unknown"/],
  ['src,dst,Relationship\na,b,1\nb,c,2', {}, /--relations/],
  ['P2C a b\nP2P b c', {}, /looks like a relation/],
  ['a pp b\nb pp c', {}, /SIF/],
  ['a\tbinds to\tb\tc\nb\tbinds to\tc\nd', {}, /SIF/],
  ['10 -1 20\n20 0 30', {}, /SIF/],
  ['1 Alice\n2 Bob Smith\n#\n1 2 trusts', {}, /line 3: .*TGF/],
  ['1\n2\n#\n1 2', {}, /TGF/],
  ['Id,Label\na,Alice\nb,Bob', {}, /table of nodes/],
  ['Id,Label,stake\n0,0,5\n1,1,7', {}, /table of nodes/],
  [',name,stake\n0,a,5\n1,b,7', {}, /table of nodes/],
  ['1,Alice\n2,Bob\n3,Carol', {}, /table of nodes/],
  ['asn\tpeers\tcustomers\n1\t{2,3}\t{}\n2\t{1}\t{4}', {}, /BGPy/],
  ['3 2\n1 2\n2 3', {}, /numbers of nodes and edges; pass --header/],
  ['9 2\n0 1\n1 2', {}, /numbers of nodes and edges/],
  ['3 3 2\n1 2 5\n2 3 5', {}, /numbers of nodes and edges/],
  ['*Vertices 5 2\n*Matrix\n1 0 1\n0 1 1', {}, /line 2: .*two-mode/],
  [',x,y,z\na,0,1,0\nb,1,0,1', {}, /two-mode/],
  ['*Vertices 5000000\n*Arcs\n1 2', {}, /line 1: 5,000,000 nodes are declared/],
  ['%%MatrixMarket matrix coordinate pattern general\n5000000 5000000 1\n1 2', {}, /line 2: 5,000,000 nodes/],
])('%j with %j is refused', (text, options, message) =>
  expect(graphFrom(text, options)).rejects.toThrow(message),
);

test('--relations is never dropped in silence', async () => {
  const { warnings } = await graphFrom('digraph { a -> b }', { relations: '1=peer' });
  expect(warnings).toEqual([expect.stringMatching(/--relations .* no effect/)]);
});

test('the flag and the key of an experiment file reach the reader', async () => {
  const cwd = scratch({
    'as.txt': '11|12|1\n11|13|1\n12|13|1\n11|14|-1',
    'e.yaml': 'graphs: as.txt\npolicies: all-neighbors\nrelations: -1=provider,1=peer',
  });
  const [graph, sweep] = await Promise.all([
    cliWithoutFigures(['graph', 'as.txt', '--relations', '-1=provider,1=peer', '--json'], { cwd }),
    cliWithoutFigures(['sweep', 'e.yaml', '--out', 'o'], { cwd }),
  ]);
  expect(JSON.parse(graph.stdout)).toMatchObject({ customerLinks: 1, peerLinks: 3 });
  expect(sweep.code).toBe(0);
  const [names, values] = readText(cwd, 'o/results.csv')
    .split('\n', 2)
    .map((row) => row.split(','));
  expect(values[names.indexOf('top_tier_size')]).toBe('3');
});

import { execFileSync, spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TrustGraphBuilder } from '../../model/trust-graph.js';
import { dataFile } from '../../testing/environment.js';
import { edgesOf, graphFrom, networkFrom } from '../../testing/reading.js';
import { check } from '../../testing/systems.js';
import { readSource, sourceOf } from '../input.js';
import { parseJson } from '../json.js';
import { parseDailyCsv } from '../networks/daily-csv.js';
import { formatGraph } from './format-graph.js';
import { readGraph } from './read-graph.js';
import { spellings } from './spellings.js';

/** The edges, and then the nodes that have none. */
function summaryOf(graph) {
  const edges = edgesOf(graph);
  const linked = new Set(graph.nodes.flatMap((id) => graph.neighbors(id).flatMap((to) => [id, to])));
  return [...edges, ...graph.nodes.filter((id) => !linked.has(id))].join(' ');
}

const OPEN = /read as directed/;
const DISTRUST = /1 negative weight read as distrust/;
const MATRIX_MARKET = '%%MatrixMarket matrix coordinate pattern general\n';

test.each(
  [
    ['Source,Target,Sign\na,b,+\nb,c,-', 'a>b c', OPEN, DISTRUST],
    ['Source,Target,Trust\na,b,1\nb,c,0', 'a>b b>c', /0 or no number.*"0" at line 3/, OPEN],
    ['Source,Target,Vote\na,b,yes\nb,c,no', 'a>b b>c', /0 or no number.*"yes" at line 2/, OPEN],
    ['customer|provider|rel\n1|2|-1\n3|2|-1', '1>2 3>2', /column 2 is the provider/],
    ['source|target|sign\n1|2|-1\n2|3|1', '2>3 1', OPEN, DISTRUST],
    ['u,v,start,end\na,b,2019,2020\nb,c,2019,2021', '2019>2020 2019>2021', /columns 3 and 4 of 4/, OPEN],
    ['a -> b # old\nb -> a', 'a>b # old b>a', /"b # old" was read as a node/],
    ['# Undirected graph: a\n1\t2', '1>2 2>1'],
    [',u,v\n0,7,8\n0,8,9', '7>8 8>9', OPEN],
    ['from,to,rating\na,b,(10)', 'a b', OPEN, DISTRUST],
    ['left,right,weight\n0,1,2\n1,0,1\n2,1,1', '0>1 1>0 2>1', OPEN],
    ['# Directed graph\n# FromNodeId ToNodeId Sign\n1\t2\t-1\n2\t3\t0', '2>3 1', DISTRUST],
    [
      '# Directed graph\n -1 (<FromNodeId> is a customer of <ToNodeId>)\n1\t2\t-1\n3\t4\t1\n5\t6\t2',
      '1>2 4>3 5>6 6>5',
    ],
    ['% sym unweighted\n% 1 2 2\n1 2', '1>2 2>1'],
    ['% asym signed\n1 2 -1 99\n2 3 +1 99', '2>3 1', DISTRUST],
    ['%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1e-3\n3 1 0', '1>2 2>1 3'],
    ['%%MatrixMarket matrix array integer general\n2 2\n0\n1\n0\n0', '2>1'],
    [
      '*Network n\n*Vertices 4\n1 "a b" 0.1\n2 c\n*Arcs\n1 2\n*Edgeslist\n2 3\n*Partition p\n*Vertices 4\n9',
      '3>c a b>c c>3 4',
      /Partition was not read/,
    ],
    ['*vertices 2\n*matrix\n0 1\n0 0', '1>2'],
    [
      'Creator "x"\ngraph\n[ edge [ source 1 target 2 ] node [ id 1 label "&#252;]" g [ id 7 ] ] node [ id 2 ] node [ id 3 ] directed 1 ]',
      'ü]>2 3',
    ],
    [
      'graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] edge [ source 1 target 2 ] ]',
      '1>2 2>1',
      /several nodes are called "a"/,
    ],
    [
      '/* c */ strict digraph "G"\n{\nrankdir=LR; node [shape=box]\na:p -> {b "c" + "d"} -> e [label=<<b>--</b>>] // x -> y\nf }',
      'a>b a>cd b>e cd>e f',
    ],
    ['graph { subgraph s { a } subgraph s { b } -- c }', 'a>c b>c c>a c>b'],
    ['digraph { a -> b [dir=both] }', 'a>b', /dir changes only/],
    ['New York -> b\nc<-b\nd -- e', 'New York>b b>c d>e e>d'],
    ['a--1,b->2\nb->2,c', 'a--1>b->2 b->2>c', OPEN],
    [',a,b,c\nb,0,0,2.5\na,0,1,0\nc,0,0,0', 'a>b b>c'],
    [',a,b,c\na,,1,\nb,,,1\nc,,,', 'a>b b>c'],
    ['"a" "b" "c"\n"a" 0 1 0\n"b" 0 0 -1\n"c" 0 0 0', 'a>b c', DISTRUST],
    ['"1" "2" "3"\n"1" 0 1 0\n"2" 0 0 1\n"3" 0 0 0', '1>2 2>3'],
    ['"","V1","V2","V3"\n"1",0,1,0\n"2",0,0,1\n"3",0,0,0', 'V1>V2 V2>V3'],
    ['a,b,c\n0,1,0\n0,0,1\n0,0,0', 'a>b b>c'],
    ['0,1,2\n0,1,0\n0,0,1\n0,0,0', '0>1 1>2'],
    ['0.0e+00 1.0e+00 0.0e+00\n0.0e+00 0.0e+00 0.0e+00\n0.0e+00 0.0e+00 0.0e+00', '0>1 2'],
    [',u,v\n0,7,8\n1,8,9', '7>8 8>9', OPEN],
    [',0,1\n0,7,8\n1,8,9\n2,9,7', '7>8 8>9 9>7', OPEN],
    ['"from" "to"\n"1" "a" "b"\n"2" "b" "c"', 'a>b b>c', OPEN],
    ['source,target,weight,year\n1,2,1,2020', '1>2', OPEN],
    ['6,2,4,1.5\n6,5,-10,2.5', '6>2 5', OPEN, DISTRUST],
    ["a b {'weight': -1}\nb c {}", 'b>c a', OPEN, DISTRUST],
    ['1 2 5\n2 3 1\n3 1 2', '1>2 2>3 3>1', /columns 1 and 2 of 3/, OPEN],
    ['from,to,mood\na,b,-1.5', 'a>b', /column 3 has negative numbers/, OPEN],
    ['{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0}]}', 'b>a', OPEN],
    ['{"directed":true,"graph":[],"nodes":[{"id":1},{"id":0}],"links":[{"source":0,"target":1}]}', '1>0'],
    ['{"directed":true,"graph":{},"nodes":[{"id":1},{"id":0}],"links":[{"source":0,"target":1}]}', '0>1'],
    [
      '{"directed":true,"nodes":[{"id":7},{"id":8}],"links":[{"source":0,"target":1}]}',
      '7>8',
      /as positions/,
    ],
    [
      '<graphml><key id="w" attr.name="weight"/><graph edgedefault="undirected"><node id="o"><graph edgedefault="directed"><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></node><edge source="o" target="a"/><edge source="o" target="b"><data key="w">-2</data></edge></graph></graphml>',
      'a>b a>o o>a',
      DISTRUST,
    ],
  ].map(([text, summary, ...warnings]) => [text, summary, warnings]),
)('%j', async (text, summary, expected) => {
  const { graph, warnings } = await graphFrom(text);
  expect(summaryOf(graph)).toBe(summary);
  expect(warnings).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test.each([
  ['1 2 3\n2 1\n3', { 'adjacency-list': '1>2 1>3 2>1' }],
  ['1 2 3\n2 1', { 'adjacency-list': '1>2 1>3 2>1', 'edge-list': '1>2 2>1' }],
  ['a: b, c\nb: a\nc:', { 'adjacency-list': 'a>b a>c b>a' }],
  ['a => b\nb => c', { 'edge-list': 'a>=> b>=>' }],
  ['0 1 5\n1 0 0\n2 1 0', { 'adjacency-matrix': '0>1 0>2 1>0 2>0 2>1', 'edge-list': '0>1 1>0 2>1' }],
  ['1 2 1\n2 1 -1\n2 3 0', { snap: '2>1 2>3 3>2', 'edge-list': '1>2 2>3' }],
])('%j is refused with the flags that settle it', async (text, readings) => {
  for (const [format, summary] of Object.entries(readings)) {
    await expect(graphFrom(text)).rejects.toThrow(`--format ${format}`);
    expect(summaryOf((await graphFrom(text, { format })).graph)).toBe(summary);
  }
});

const tar = Buffer.alloc(1024).fill('ustar', 257, 262).fill('a', 0, 8);

test.each([
  ['# cones\n1 1 2 3\n2 2 3\n3 3', /customer cones/],
  ['p edge 2 1\ne 1 2', /DIMACS/],
  [tar, /a tar archive/],
  [gzipSync(tar), /a tar archive/],
  [',a,b,c\na,0,1,0\nb,0,0,NaN\nc,0,0,0', /line 3: expected a number, not "NaN"/],
  [',a,b,c,note\na,0,1,0,x\nb,0,0,1,x\nc,0,0,0,x', /no clean matrix/],
  [',u\n0,7\n1,8', /line 1: the first column has no heading/],
  ['% bip unweighted\n1 1', /bipartite/],
  ['0 1 0 0\n0 0 1 0\n1 0 0 0', /line 3: the matrix ends after 3 rows, but has 4 columns/],
  [',a,b,c\na,0,1,0\nB,0,0,1\nc,0,0,0', /line 3: the row "B"/],
  [`${MATRIX_MARKET}2 2 2\n1 2`, /line 3: the file is cut off after 1 entry of 2/],
  [`${MATRIX_MARKET}2 2 1\n1 3`, /line 3: expected a node from 1 to 2/],
  [`${MATRIX_MARKET}2 3 0`, /line 2: .* square/],
  ['*Vertices 999999999999', /limit of 5,000,000/],
  ['graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]', /line 3: the edge names "2"/],
  ['graph [\nnode [ id 1', /line 2: the GML is cut off/],
  [`graph [ ${'a [ '.repeat(2000)}`, /limit of 1000 levels/],
  [`graph ${'{'.repeat(2000)}`, /limit of 1000 levels/],
  ['graph {\na -> b }', /line 2: a digraph has edges with ->/],
  [`digraph { ${'a,'.repeat(6000)}a -> ${'b,'.repeat(6000)}b }`, /limit of 30,000,000/],
])('refusal %#', (content, message) => expect(graphFrom(content)).rejects.toThrow(message));

test('an unknown format gets the nearest name', () =>
  expect(graphFrom('1 2', { format: 'pajec' })).rejects.toThrow(/Did you mean "pajek"/));

test.each(['NODE_SEED="SECRET self"\nA=1', '[QUORUM_SET]\nSECRET', '{\n  NODE_SEED = "SECRET'])(
  'no reader quotes the config %j',
  async (text) => {
    const source = await sourceOf('file', Buffer.from(text));
    for (const read of [
      () => graphFrom(text),
      () => graphFrom(text, { format: 'edge-list' }),
      () => networkFrom(text),
      async () => parseJson(source),
      async () => parseDailyCsv(source),
    ])
      await expect(read()).rejects.toThrow(/^file: this is a stellar-core config(?!.*SECRET)/);
  },
);

test.each([
  'Content-Length: 9\r\nContent-Type: application/json\r\n\r\n',
  '2019-05-15T20:14:43.123 GABCD [default INFO] ',
  '2024-07-03T21:44:26.891 [default INFO] Generated QUORUM_SET: {\n   "t" : 1\n}\nContent-Length: 9\n\n',
])('the reply of stellar-core is read after %j', async (start) => {
  const { nodes } = await networkFrom(`${start}{"nodes":[{"node":"a","qset":{"t":1,"v":["a"]}}]}\n`);
  expect(nodes).toMatchObject([{ id: 'a', quorumSet: { threshold: 1, validators: ['a'] } }]);
});

const graphs = fc
  .array(fc.tuple(fc.nat(), fc.nat(2), fc.nat()), { minLength: 2, maxLength: 12 })
  .map((draws) => {
    const graph = new TrustGraphBuilder();
    for (const [i, [earlier, kind, extra]] of draws.entries()) {
      const [a, b] = [String(i + 2), String((earlier % (i + 1)) + 1)];
      if (kind === 0) graph.addEdge(b, a);
      else graph.addEdge(a, b, kind === 2);
      graph.addEdge(a, String((extra % draws.length) + 1));
    }
    return graph.build();
  });

test.each(Object.keys(spellings))('any graph written as %s is recognized and read back', (format) =>
  check(
    fc.asyncProperty(graphs, async (graph) => {
      const text = [...spellings[format](graph)].join('');
      const options = { directed: true, format: format === 'adjacency-list' ? format : undefined };
      const read = await graphFrom(text, options);
      expect([edgesOf(read.graph), read.warnings]).toEqual([edgesOf(graph), []]);
    }),
    50,
  ),
);

test('an ending that cannot be written gets a warning', async () => {
  const { graph } = await graphFrom('1|2|0');
  const warnings = [];
  for (const file of ['a.txt', '-', 'a.gml'])
    formatGraph(graph, file, { onWarning: (each) => warnings.push(each) });
  expect(warnings).toEqual([expect.stringMatching(/cannot write \.gml/)]);
});

const PYTHON = '/usr/bin/python3';
describe.skipIf(spawnSync(PYTHON, ['-c', 'import networkx']).status !== 0)('NetworkX', () => {
  test.each([
    ['a.graphml', 'nx.read_graphml(sys.stdin.buffer)'],
    ['a.gexf', 'nx.read_gexf(sys.stdin.buffer)'],
    ['a.json', 'nx.node_link_graph(dict(data := json.load(sys.stdin.buffer), links=data["edges"]))'],
  ])('loads %s with its peer links', async (file, load) => {
    const { graph } = await graphFrom('digraph { "<ü>" -> b -> c -> b; d }');
    const program = `import json, sys, networkx as nx\ng = ${load}\nprint(json.dumps([sorted(g), sorted(map(">".join, g.edges()))]))`;
    const printed = execFileSync(PYTHON, ['-c', program], { input: [...formatGraph(graph, file)].join('') });
    expect(JSON.parse(printed)).toEqual([graph.nodes, edgesOf(graph)]);
  });
});

const asCaida = dataFile('other/as-caida20071105.txt.gz');
test.skipIf(!asCaida)("SNAP's as-caida is the graph of its links in CAIDA's own format", async () => {
  const { text } = await readSource(asCaida);
  const links = Array.from(text.matchAll(/^(\d+)\t(\d+)\t([012])$/gm), ([, a, b, relation]) =>
    [a, b, relation === '1' ? -1 : 0].join('|'),
  );
  const { graph } = await graphFrom(links.join('\n'));
  expect(edgesOf(await readGraph(asCaida)).join()).toBe(edgesOf(graph).join());
});

test('--directed settles a GraphML file that does not say', async () => {
  const text = '<graphml><graph><edge source="a" target="b"/></graph></graphml>';
  const { graph, warnings } = await graphFrom(text, { directed: true });
  expect([edgesOf(graph), warnings]).toEqual([['a>b'], []]);
});

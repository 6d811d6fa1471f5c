import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { input } from '../../testing/environment.js';
import { edgesOf, graphFrom } from '../../testing/reading.js';
import { formatGraph } from './format-graph.js';

const EDGES = ['Basel, Stadt>Bern', 'Bern>Genève', 'Bern>Zürich', 'Genève>Zürich', 'Zürich>Genève'];

describe.each(['edges.csv', 'graph.json', 'graph.graphml', 'graph.gexf'])('%s', (name) => {
  const text = readFileSync(input(name), 'utf8');
  test.each([
    ['as it is', text],
    ['with a byte-order mark and CRLF', `\ufeff${text.replaceAll('\n', '\r\n')}`],
    ['in UTF-16 without a mark', iconv.encode(text, 'utf-16be')],
    ['in a legacy code page', iconv.encode(text, 'windows-1252')],
    ['with one accent decomposed', text.replace('ü', 'u\u0308')],
    ['with blank lines and stray spaces', text.replaceAll('\n', ' \n\n ')],
  ])('%s', async (_, content) => expect(edgesOf((await graphFrom(content)).graph)).toEqual(EDGES));
});

test.each([
  ['1 2\n2  3\n', ['1>2', '2>3']],
  ['# it\'s "odd\n1\t2\n2 3\n', ['1>2', '2>3']],
  ['Our partners, 2024\nto;from;weight\n2;1;0,5\n3;2;1,5\n;;\n', ['1>2', '2>3']],
  ['Links\nleft,right\n1.0,2.0\n2.0,3.0\n', ['1>2', '2>3']],
  ['sep=;\na;b\nb;#c\n#c;a', ['#c>a', 'a>b', 'b>#c']],
  ['Source,Target,Type\na,b,Undirected\nb,c,Directed', ['a>b', 'b>a', 'b>c']],
  ['1;2;-1\n2;3;0', ['2>1', '2>3', '3>2']],
  ['a|b\nb|c', ['a>b', 'b>c']],
  ["a b {'weight': 1}\nb c {}", ['a>b', 'b>c']],
  ['{"directed":false,"nodes":[{"id":1},{"id":2}],"links":[{"source":1,"target":2}]}', ['1>2', '2>1']],
])('%j', async (text, edges) => expect(edgesOf((await graphFrom(text)).graph)).toEqual(edges));

test('what was assumed is said, and flags settle it', async () => {
  const text = 'who,whom\na,b\n';
  expect((await graphFrom(text)).warnings).toEqual([
    expect.stringMatching(/read as an edge.*--header/),
    expect.stringMatching(/read as directed.*--undirected/),
  ]);
  const { graph, warnings } = await graphFrom(text, { header: true, directed: false });
  expect([edgesOf(graph), warnings]).toEqual([['a>b', 'b>a'], []]);
  expect((await graphFrom('from,to\nBern,x\nBERN,x', { directed: true })).warnings).toEqual([
    expect.stringMatching(/look alike/),
  ]);
  expect(
    edgesOf(
      (await graphFrom(iconv.encode('Київ,Львів\nЛьвів,Київ', 'cp1251'), { encoding: 'cp1251' })).graph,
    ),
  ).toContain('Київ>Львів');
});

test.each([
  ['a,b\nb,c\nc', /line 3: an edge needs two nodes/],
  ['a b\nb c d e\nc a', /line 2: 4 columns/],
  ['a,b\nb,"c\nc,a', /line 2: a quote is opened/],
  ['#REF!|2|0\n1|2|0', /line 1: "#REF!" is not an AS number/],
  ['<graphml>\n<graph>\n<node id="a"/>', /line 3: the XML is cut off/],
  [
    '<graphml><graph><node id="a"/>\n<edge source="a" target="b"/></graph></graphml>',
    /line 2: the edge names "b"/,
  ],
  ['<!DOCTYPE html><html></html>', /expected GraphML or GEXF/],
  [`<gexf>${'<a>'.repeat(2000)}`, /limit of 1000 levels/],
  ['[{"publicKey":"a"}]', /no node has a quorum set/],
])('refusal %#', (text, message) => expect(graphFrom(text)).rejects.toThrow(message));

test.each(['a.csv', 'a.json', 'a.graphml', 'a.gexf'])(
  'any names survive writing %s and reading it back',
  async (file) => {
    const { graph } = await graphFrom(
      'from,to\n__proto__,=1+1\n=1+1,__proto__\n<script>,"a ""b"", c"\n#1,<script>',
    );
    const text = [...formatGraph(graph, file)].join('');
    expect(graph.nodes).toHaveLength(5);
    expect(edgesOf((await graphFrom(text)).graph)).toEqual(edgesOf(graph));
    if (file === 'a.csv') expect(text).not.toMatch(/(^|,)=/m);
  },
);

test('a node without links is kept in a CSV, with a warning', async () => {
  const { graph } = await graphFrom('digraph { 1 -> 2; 3 }');
  const warnings = [];
  const text = [...formatGraph(graph, 'a.csv', { onWarning: (each) => warnings.push(each) })].join('');
  const copy = (await graphFrom(text)).graph;
  expect([copy.nodes, edgesOf(copy)]).toEqual([['1', '2', '3'], ['1>2']]);
  expect(warnings).toEqual([expect.stringMatching(/edge to itself \(1 node, first "3"/)]);
  expect(() => formatGraph(graph, 'a.txt')).toThrow(/would lose it/);
});

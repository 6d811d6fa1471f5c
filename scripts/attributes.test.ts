import { createRequire } from 'node:module';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { formatGraph } from '../datasets/graphs/format-graph.js';
import { readOrganizationsFile } from '../datasets/networks/read-network.js';
import { analyze, compare, readGraph, simulate } from '../index.js';
import { cli, cliWithoutFigures, readText, scratch } from '../testing/run.js';

const file = (content) => join(scratch({ input: content }), 'input');
const STAKES = 'id,stake,region\n0,9,north\n1,100,north\n2,3,south\n3,20,south\n4,1000,west\n';

test.each([
  'digraph { node [stake=5]; a [land=NO]; node [stake=1]; a -> b [km=2.5] }',
  'graph [ directed 1 node [ id 1 label "a" stake 5 land "NO" ] node [ id 2 label "b" ] edge [ source 1 target 2 km 2.5 ] ]',
  '{"directed":true,"nodes":[{"id":"a","stake":5,"land":"NO"},{"id":"b"}],"links":[{"source":"a","target":"b","km":2.5}]}',
  '<graphml><key id="s" for="node" attr.name="stake" attr.type="int"><default>5</default></key><key id="l" attr.name="land"/><key id="k" for="edge" attr.name="km"/><graph edgedefault="directed"><node id="a"><data key="l">NO</data></node><node id="b"/><edge source="a" target="b"><data key="k">2.5</data></edge></graph></graphml>',
])('attributes are read from %s', async (text) => {
  const graph = await readGraph(file(text));
  expect(graph.attributesOf('a')).toEqual({ stake: 5, land: 'NO' });
  expect(graph.linkAttributes('a', 'b')).toEqual({ km: 2.5 });
  expect(graph.linkAttributes('b', 'a')).toEqual({});
  expect(graph.trustedBy('b')).toEqual(['a']);
});

test.each(['.json', '.graphml', '.gexf', '.csv'])('%s keeps attributes, or warns', async (ending) => {
  const attributes = file('id,stake,zip,note,up\na,1.5,01234,"<&"">",true\n');
  const graph = await readGraph(file('Source,Target,Weight,kind\na,b,3,fiber\nb,c,1,\n'), { attributes });
  const warnings = [];
  const text = [...formatGraph(graph, `g${ending}`, { onWarning: (each) => warnings.push(each) })].join('');
  const copy = await readGraph(file(text));
  expect(copy.linkAttributes('a', 'b')).toEqual({ weight: 3, kind: 'fiber' });
  if (ending === '.csv') expect(warnings.join()).toMatch(/no place for the attributes stake, zip, note, up/);
  else expect(copy.attributesOf('a')).toEqual({ stake: 1.5, zip: '01234', note: '<&">', up: true });
});

test('attributes come back from the cache, and cannot be changed', async () => {
  const rows = Array.from({ length: 3000 }, (_, i) => `${i},${i + 1},${i + 2}\n`);
  const large = file(`Source,Target,km\n${rows.join('')}`);
  await readGraph(large);
  const link = (await readGraph(large)).linkAttributes('7', '8');
  expect(link).toEqual({ km: 9 });
  expect(Object.isFrozen(link)).toBe(true);
});

test.each([
  ['id,x\n0,1\n9,2\n', /line 3: "9" matches no node/],
  ['id,x\nAS0,1\n', /no id matches a node/],
  ['id,x\n0,1\n0,2\n', /line 3: "0" is listed twice; see also line 2/],
  ['0,1\n1,2\n', /line 1: expected a table with a header/],
  ['id,x,x\n0,1,2\n', /two columns are headed "x"/],
  ['Source,Target,x\n0,1,1\n0,0,1\n', /line 3: "0" to "0" matches no link/],
])('the table %j is refused', async (table, message) => {
  await expect(readGraph('complete:n=3', { attributes: file(table) })).rejects.toThrow(message);
});

const AS_TEXT = `# format:org_id|changed|org_name|country|source
X|1|A|B Net|NO|R
# format:aut|changed|aut_name|org_id|source
1|1|ONE|X|R
99|1|FAR|X|R
`;
const AS_LINES = `{"asn":"1","name":"ONE","organizationId":"X","type":"ASN"}
{"asn":"99","name":"FAR","organizationId":"X","type":"ASN"}
{"country":"NO","name":"A|B Net","organizationId":"X","type":"Organization"}
`;

test.each([AS_TEXT, AS_LINES])('as2org gives attributes and organizations', async (text) => {
  const attributes = file(gzipSync(text));
  const graph = await readGraph('complete:n=3', { attributes });
  expect(graph.attributesOf('1')).toEqual({
    name: 'ONE',
    organizationId: 'X',
    organization: 'A|B Net',
    country: 'NO',
  });
  expect(await readOrganizationsFile(attributes)).toEqual([
    { id: 'X', name: 'A|B Net', validators: ['1', '99'] },
  ]);
  const { topTier } = await analyze(await simulate('ideal-open', { graph }), { mergeBy: 'country' });
  expect(topTier).toContain('NO');
});

test('nodes with attributes grow as those without do', async () => {
  const options = { nodes: 5, grow: 2 };
  const [plain, described] = [options, { ...options, attributes: file(STAKES) }];
  const sets = async (each) => (await simulate('all-neighbors', each)).nodes.map((node) => node.quorumSet);
  expect(await sets(described)).toEqual(await sets(plain));
});

test('a comparison merges by group', async () => {
  const { runs } = await compare(['ideal-open'], { nodes: 5, attributes: file(STAKES), mergeBy: 'region' });
  expect(runs[0].buffers).toMatchObject({ topTier: 3, blocking: { atLeast: 1, atMost: 1 } });
  expect(runs[0].buffers.symmetric).toBeUndefined();
});

test('a simulated network has its record, serves other tools, and is a graph', async () => {
  const cwd = scratch({ 'stakes.csv': 'id,name,active\n0,7,1\n' });
  const args = [
    'simulate',
    'all-neighbors',
    '--graph',
    'complete:n=4',
    '--seed',
    '3',
    '--attributes',
    'stakes.csv',
  ];
  const { stdout, stderr } = await cli(args, { cwd });
  expect(stderr).toMatch(/lacks those attributes: active/);
  const { origin } = JSON.parse((await cli(['analyze', '-', '--json'], { stdin: stdout })).stdout);
  expect(origin).toMatchObject({
    policy: 'all-neighbors',
    seed: 3,
    inputs: [{ name: 'complete:n=4' }, { name: 'stakes.csv' }],
  });
  const peer = createRequire(import.meta.url)('@stellarbeat/stellar_analysis_nodejs');
  expect(peer.analyze_minimal_quorums(stdout, '[]', peer.MergeBy.DoNotMerge).size).toBe(4);
  const graph = await readGraph(file(stdout));
  expect([graph.neighbors('0'), graph.attributesOf('0')]).toEqual([['1', '2', '3'], { name: '7' }]);
});

const ranking = (body) =>
  `export default { name: 'paper', scores: ({ nodes, trustedBy, attributesOf }) => ${body} };`;
const rankingFile = (body) => join(scratch({ 'r.mjs': ranking(body) }), 'r.mjs');

test('a ranking file ranks as its built-in twin, whatever its name', async () => {
  const graph = await readGraph('internet-like:n=100');
  const nodesWith = async (name) => (await simulate('higher-tier-neighbors', { graph, ranking: name })).nodes;
  const paper = await nodesWith('paper');
  const own = await nodesWith(rankingFile('new Map(nodes.map((id) => [id, trustedBy(id).length]))'));
  expect(own).toEqual(await nodesWith('in-degree'));
  expect(own).not.toEqual(paper);
});

test.each([
  ['new Map([["0", 1]])', /r\.mjs: the ranking has no score for 2 nodes, first "1"/],
  ['new Map(nodes.map((id) => [id, NaN]))', /must be a finite number of at least 0, not NaN/],
  ['({})', /must return a Map/],
  ['trustedBy("x")', /^[^"]*r\.mjs:1: ranking "paper" failed: trustedBy\("x"\)/],
  ['process.exit(0)', /ranking "paper" failed: it called process.exit/],
])('the ranking %s is refused', async (body, message) => {
  await expect(simulate('global-rank', { nodes: 3, ranking: rankingFile(body) })).rejects.toThrow(message);
});

test('trust-rank gives nothing to those whom the trusted do not reach', async () => {
  const ranks = {};
  const configure = ({ node, rank }) => ({ threshold: 1, validators: [((ranks[node] = rank(node)), node)] });
  const graph = file('digraph { a -> b -> a; s -> t -> s -> a }');
  await simulate(
    { name: 'p', configure },
    { graph, ranking: 'trust-rank', params: { trusted: 'a', damping: 0.5 } },
  );
  expect(ranks).toEqual({ a: expect.closeTo(2 / 3, 9), b: expect.closeTo(1 / 3, 9), s: 0, t: 0 });
});

test('a sweep runs again when its ranking or its table changes', async () => {
  const cwd = scratch({
    'e.yaml':
      'graphs: ["complete:n=5"]\npolicies: [global-rank]\nrankings: [./r.mjs]\nattributes: t.csv\nanalysis: { mergeBy: region }',
    'r.mjs': ranking('new Map(nodes.map((id) => [id, attributesOf(id).stake]))'),
    't.csv': STAKES,
  });
  const topTier = async () => {
    expect(await cliWithoutFigures(['sweep', 'e.yaml', '--out', 'out'], { cwd })).toMatchObject({ code: 0 });
    const [header, row] = readText(cwd, 'out/results.csv')
      .split('\n')
      .map((line) => line.split(','));
    return row[header.indexOf('top_tier_size')];
  };
  writeFileSync(join(cwd, 't.csv'), STAKES.replace('3,20', '3,1000'));
  expect(await topTier()).toBe('2');
  writeFileSync(join(cwd, 't.csv'), STAKES.replace('3,20,south', '3,1000,west'));
  expect(await topTier()).toBe('1');
  writeFileSync(join(cwd, 'r.mjs'), ranking('new Map(nodes.map((id) => [id, Number(id !== "1")]))'));
  expect(await topTier()).toBe('3');
  const { inputs } = JSON.parse(readText(cwd, 'out/result.json'));
  expect(inputs.map(({ name }) => name)).toEqual(['complete:n=5', './r.mjs', 't.csv']);
});

test('--explain shows every turn, and changes nothing', async () => {
  const args = ['simulate', 'symmetry-mirroring', '--graph', 'internet-like:n=40'];
  const [plain, explained] = await Promise.all([cli(args), cli([...args, '--explain', '39'])]);
  expect(explained.stdout).toBe(plain.stdout);
  const rounds = JSON.parse(plain.stdout)[0].fbasLab.rounds;
  expect(explained.stderr.match(/^Round \d+, node 39 \(rank /gm)).toHaveLength(rounds + 1);
  expect(explained.stderr).toMatch(/neighbors\(39\) = \d+ \(rank [^]*chose \d+ of[^]*kept \d+ of/);
  expect(await cli([...args, '--explain', 'x'])).toMatchObject({ code: 2, stdout: '' });
});

test.each([
  ['id,x\n0,1\n1,n/a\n', /line 3: "n\/a" under "x" was read as a text/],
  ['id,x\n0,"1,000"\n1,"2,000"\n', /line 2: "1,000" under "x" was read as a text/],
])('the table %j gets a warning', async (table, message) => {
  const warnings = [];
  await readGraph('complete:n=2', { attributes: file(table), onWarning: (each) => warnings.push(each) });
  expect(warnings).toEqual([expect.stringMatching(message)]);
});

test('each link keeps its own weight through repeats, gaps, both directions and a table', async () => {
  const edges = file('source,target,weight\nc,a,0\nb,c,7\na,b,2\nd,a,\na,b,3\nd,b,high\na,c,5\n');
  const attributes = file('source,target,km\nb,c,9\n');
  const graph = await readGraph(edges, { directed: false, attributes });
  const links = ['ab', 'ba', 'ca', 'ac', 'bc', 'cb', 'da', 'bd', 'cd', 'ax'];
  expect(links.map(([from, to]) => graph.linkAttributes(from, to))).toEqual([
    ...[3, 3, 0, 5].map((weight) => ({ weight })),
    { weight: 7, km: 9 },
    { weight: 7 },
    {},
    { weight: 'high' },
    {},
    {},
  ]);
});

test('a weight that looks like a number but stays a text is warned of', async () => {
  const warnings = [];
  const options = { directed: true, onWarning: (warning) => warnings.push(warning) };
  await readGraph(file('source,target,weight\na,b,2\nb,a,"1,200"\n'), options);
  expect(warnings).toEqual([expect.stringContaining('kept as a text (first "1,200" at line 3)')]);
});

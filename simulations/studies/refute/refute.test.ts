import { expect, test } from 'vitest';
import { articleOf } from '../../../reports/report.js';
import { bruteForce } from '../../../testing/brute-force.js';
import { simulate } from '../../simulator/simulate.js';
import { islandCount, toTrustGraph } from './edge-list.js';
import { graphsOfSize } from './enumerate.js';
import { refute } from './refute.js';

const listOf = ({ nodeCount, directed, edges }) => ({
  nodeCount,
  directed,
  edges: edges.map((edge) => edge.map(Number)),
});
const findingsOf = (result) => articleOf(result).findings.join('\n');
const isAlone = ({ id, quorumSet }) => quorumSet.threshold <= Number(quorumSet.validators.includes(id));

async function factsOn(list, policy, options, seed = 0) {
  const { nodes } = await simulate(policy, { ...options, graph: toTrustGraph(list), seed });
  const kept = nodes.filter((node) => options.keepOneNodeQuorums || !isAlone(node));
  return { ...bruteForce({ nodes: kept }), nodes: kept };
}

function breaks(facts, condition) {
  const size = Number(/\d+$/.exec(condition)?.[0]);
  if (condition === 'intersection') return facts.intersection === 'broken';
  if (condition.startsWith('blocking')) return facts.minimalBlockingSets.some(({ length }) => length < size);
  if (condition.startsWith('splitting'))
    return facts.minimalSplittingSets.some(({ length }) => length < size);
  if (condition.startsWith('top-tier<')) return facts.topTier.length > size;
  if (condition.startsWith('top-tier>')) return facts.topTier.length < size;
  const tier = facts.nodes.filter(({ id }) => facts.topTier.includes(id));
  return new Set(tier.map(({ quorumSet }) => quorumSet.validators.toSorted().join())).size !== 1;
}

/** Checks the failure and its witness by brute force. */
async function confirm({ counterexample: found }, policy, options) {
  const facts = await factsOn(listOf(found), policy, options, found.simulation.seed);
  expect(breaks(facts, found.condition)).toBe(true);
  const holdsOneOf = (set, family) => family.some((each) => each.every((id) => set.includes(id)));
  const [first, second] = found.witness;
  if (found.condition === 'intersection') {
    expect(first.filter((id) => second.includes(id))).toEqual([]);
    expect(found.witness.every((set) => holdsOneOf(set, facts.minimalQuorums))).toBe(true);
  }
  if (found.condition.startsWith('blocking')) expect(holdsOneOf(first, facts.minimalBlockingSets)).toBe(true);
  if (found.condition.startsWith('splitting'))
    expect(holdsOneOf(first, facts.minimalSplittingSets)).toBe(true);
}

test.each([
  ['higher-tier-neighbors', 'intersection', { ranking: 'in-degree' }],
  ['all-neighbors', 'intersection', { directed: true, threshold: 0.6 }],
  ['all-neighbors', 'symmetric', {}],
  ['all-neighbors', 'blocking>=2', { minNodes: 4 }],
  ['all-neighbors', 'splitting>=2', {}],
  ['ideal-open', 'top-tier<=4', {}],
  ['higher-tier-neighbors', 'top-tier>=2', { keepOneNodeQuorums: true }],
  ['random', 'intersection', { params: { size: 2 } }],
])(
  '%s breaks %s on the first graph on which brute force says so (%j)',
  async (policy, condition, options) => {
    const result = await refute(policy, { ...options, require: [condition] });
    expect(result).toMatchObject({ refuted: true, partial: false });
    await confirm(result, policy, options);
    const { nodeCount } = result.counterexample;
    const earlier = [];
    for (let size = options.minNodes ?? 2; size <= nodeCount; size++)
      earlier.push(...graphsOfSize(size, options.directed ?? false));
    expect(earlier[result.coverage.passed]).toEqual(listOf(result.counterexample));
    for (const graph of earlier.slice(0, result.coverage.passed)) {
      for (const seed of result.coverage.seeded > 0 ? result.settings.seeds : [0])
        expect(breaks(await factsOn(graph, policy, options, seed), condition)).toBe(false);
    }
    expect(result.exhaustedUpTo).toBe(options.minNodes ? 0 : nodeCount - 1);
  },
);

test('without a failure it says what was covered, and never that the policy is safe', async () => {
  const result = await refute('ideal-open', { require: ['intersection', 'settles'], maxNodes: 5 });
  expect(result).toMatchObject({ refuted: false, partial: false, exhaustedUpTo: 5 });
  expect(findingsOf(result)).toContain('Passed: all 30 connected undirected graphs of 2 to 5 nodes.');
  expect(JSON.stringify(articleOf(result))).not.toMatch(/safe/i);
});

test('it says so where intersection holds only for want of a quorum', async () => {
  const loner = { name: 'loner', configure: ({ node }) => ({ threshold: 1, validators: [node] }) };
  const options = { require: ['intersection'], maxNodes: 3 };
  expect(findingsOf(await refute(loner, options))).toContain(
    'On all of those that passed, a run left no quorum',
  );
  const kept = { ...options, keepOneNodeQuorums: true };
  await confirm(await refute(loner, kept), loner, kept);
});

test('it tries further seeds where the order of turns matters', async () => {
  // Node 0 stands alone if it moves before node 1.
  const hasty = {
    name: 'hasty',
    configure({ node, nodes, quorumSetOf }) {
      if (quorumSetOf(node).validators.length > 0) return quorumSetOf(node);
      const isEarly = node === '0' && quorumSetOf('1').validators.length === 0;
      return { threshold: 1, validators: node === '1' || isEarly ? [node] : [nodes[1]] };
    },
  };
  const options = { require: ['intersection'], keepOneNodeQuorums: true, maxNodes: 2 };
  const alone = [];
  for (let seed = 0; seed < 12; seed++)
    alone.push((await refute(hasty, { ...options, seed, runs: 1 })).refuted);
  const seed = alone.indexOf(false);
  const result = await refute(hasty, { ...options, seed, runs: 12 });
  expect(result.counterexample.simulation.seed).toBe(alone.indexOf(true, seed));
  await confirm(result, hasty, options);
});

test('settles is broken by a run that oscillates, and other conditions count such runs', async () => {
  const fickle = {
    name: 'fickle',
    configure: ({ node, nodes, quorumSetOf }) => ({
      threshold: nodes.length > 2 && quorumSetOf(node).threshold === 3 ? 2 : Math.min(3, nodes.length),
      validators: nodes,
    }),
  };
  const result = await refute(fickle, { require: ['settles'] });
  expect(result.counterexample).toMatchObject({
    nodeCount: 3,
    condition: 'settles',
    simulation: { period: 2 },
  });
  expect((await refute(fickle, { require: ['intersection'], maxNodes: 3 })).coverage.unsettled).toBe(2);
});

test.each(['watts-strogatz:n=16,k=4', 'internet-like:n=30'])(
  'a failure on %s is shrunk until nothing can go',
  async (graph) => {
    const options = { threshold: 0.55 };
    const result = await refute('all-neighbors', { ...options, graph, require: ['intersection'] });
    expect(result).toMatchObject({ exhaustedUpTo: 0, counterexample: { shrunk: { minimal: true } } });
    await confirm(result, 'all-neighbors', options);
    const found = listOf(result.counterexample);
    expect(islandCount(found)).toBe(1);
    const withoutNode = (gone) => ({
      ...found,
      nodeCount: found.nodeCount - 1,
      edges: found.edges
        .filter((edge) => !edge.includes(gone))
        .map((edge) => edge.map((node) => node - Number(node > gone))),
    });
    const smaller = [
      ...Array.from({ length: found.nodeCount }, (_, node) => withoutNode(node)),
      ...found.edges.map((_, i) => ({ ...found, edges: found.edges.toSpliced(i, 1) })),
    ];
    for (const list of smaller.filter((each) => islandCount(each) === 1))
      expect((await factsOn(list, 'all-neighbors', options)).intersection).not.toBe('broken');
  },
);

test('an interrupted search claims only what it finished', async () => {
  const stopAt = (isTime) => {
    const controller = new AbortController();
    const onProgress = (progress) => isTime(progress) && controller.abort();
    return { require: ['intersection'], signal: controller.signal, onProgress };
  };
  const result = await refute(
    'ideal-open',
    stopAt(({ done, total }) => total === 21 && done === 4),
  );
  expect(result).toMatchObject({ exhaustedUpTo: 4, partial: true, stoppedBy: 'interrupt' });
  expect(findingsOf(result)).toContain(
    'all 9 connected undirected graphs of 2 to 4 nodes, and 4 of the 21 of 5',
  );

  const options = { threshold: 0.55, graph: 'watts-strogatz:n=10,k=2' };
  const unshrunk = await refute('all-neighbors', {
    ...options,
    ...stopAt(({ task }) => task.startsWith('shrink')),
  });
  expect(unshrunk).toMatchObject({
    partial: true,
    counterexample: { nodeCount: 10, shrunk: { minimal: false } },
  });
  await confirm(unshrunk, 'all-neighbors', options);
});

test('a policy that throws while a failure is shrunk does not lose the failure', async () => {
  const fussy = {
    name: 'fussy',
    configure({ node, nodes }) {
      if (nodes.length < 5) throw new Error('too few');
      return { threshold: 1, validators: [node] };
    },
  };
  const warnings = [];
  const options = {
    require: ['intersection'],
    keepOneNodeQuorums: true,
    onWarning: (text) => warnings.push(text),
  };
  const result = await refute(fussy, { ...options, graph: 'complete:n=7' });
  expect(result.counterexample).toMatchObject({ nodeCount: 5, shrunk: { minimal: false } });
  expect(warnings).toEqual([expect.stringContaining('too few')]);
  await confirm(result, fussy, options);
});

test('a policy that throws is reported with the graph', async () => {
  const configure = ({ node, neighbors }) => ({ threshold: 1, validators: [neighbors(node)[1].trim()] });
  await expect(refute({ name: 'careless', configure }, { require: ['settles'] })).rejects.toThrow(
    /threw for node .* on the graph of 2 nodes with the edges 0–1/,
  );
});

test.each([
  [{ require: [] }, /say what must hold/],
  [{ require: ['setles'] }, /settles/],
  [{ maxNodes: 11 }, /from 2 to 10/],
  [{ directed: true, maxNodes: 7 }, /from 2 to 6/],
  [{ draws: 3 }, /needs a generator/],
  [{ graph: 'friends.csv' }, /cannot read friends\.csv/],
  [{ graph: 'internet-lik' }, /internet-like/],
  [{ graph: 'complete', directed: true }, /leave out --directed/],
  [{ timeLimit: 0 }, /time limit/],
])('it refuses %j', async (options, message) => {
  await expect(refute('ideal-open', { require: ['intersection'], ...options })).rejects.toThrow(message);
});

test('the findings name the filter behind a failure, and the scope behind a pass', async () => {
  const alone = { name: 'alone', configure: ({ node }) => ({ threshold: 1, validators: [node] }) };
  expect(findingsOf(await refute(alone, { require: ['blocking>=1'] }))).toMatch(
    /there is no quorum\.\nThat is without its 2 one-node quorums/,
  );
  const passed = await refute('super-safe', { require: ['splitting>=2'], maxNodes: 3 });
  expect(findingsOf(passed)).toContain('Splitting sets were those of the core');
});

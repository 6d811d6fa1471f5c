import { expect, test } from 'vitest';
import { builtInPolicies } from '../../policies/built-in.js';
import { loadPolicy } from '../../policies/loading/load-policy.js';
import { starterPolicy } from '../../policies/loading/starter.js';
import { isStateless } from '../../policies/loading/stateless.js';
import { input } from '../../testing/environment.js';
import { simulate } from './simulate.js';

/** It reads its own quorum set and those of a changing few, and does not always settle. */
const restless = {
  name: 'restless',
  stateless: true,
  configure({ node, neighbors, quorumSetOf }) {
    const [first = node, second = node] = quorumSetOf(node).validators.toReversed();
    const sum = quorumSetOf(first).validators.length + quorumSetOf(second).threshold;
    return { threshold: 1 + (sum % 2), validators: [node, ...neighbors(node).slice(sum % 3)] };
  },
};

test.each([...builtInPolicies, restless])(
  '$name ends the same whether or not turns are left out',
  async (policy) => {
    for (const seed of [1, 2, 3]) {
      const options = { graph: 'internet-like:n=300', seed, maxRounds: 12 };
      const turns = { true: 0, false: 0 };
      const runWith = (stateless) => {
        const configure = (context) => (turns[stateless]++, policy.configure(context));
        return simulate({ ...policy, stateless, configure }, options);
      };
      expect(await runWith(true)).toEqual(await runWith(false));
      expect(turns.true).toBeLessThan(turns.false);
    }
  },
);

test('a turn that used the graph is always taken again', async () => {
  const configure = ({ node, graph }) => {
    const turns = Math.min(3, (graph.getNodeAttribute(node, 'turns') ?? 0) + 1);
    graph.setNodeAttribute(node, 'turns', turns);
    return { threshold: turns, validators: [node] };
  };
  expect((await simulate({ name: 'marks', stateless: true, configure }, { nodes: 3 })).rounds).toBe(3);
});

const policyWith = (top, body) => `${top}\nexport default { name: 'p', configure(context) { ${body} } };`;

test.each([
  starterPolicy('p', true),
  starterPolicy('p', false),
  policyWith(
    'const SIZE = 2 * 3; const half = (n: number): number => Math.ceil(n / 2);',
    'return [SIZE].map(half);',
  ),
  policyWith(
    "import { type Policy } from 'fbas-lab'; interface A { b: Date }",
    'const seen = new Set(); let n = 0; n++;',
  ),
  "function configure({ node }) { return node; }\nconst policy = { name: 'p', configure };\nexport default policy;",
  policyWith("import { Policy } from 'fbas-lab'; const NOTE = `text`;", 'const p: Policy = NOTE;'),
  policyWith('const WEIGHTS = { US: 2, DE: 1 } as const;', 'let sum = 0; sum += WEIGHTS[context.node] ?? 0;'),
  policyWith("const BEST = ['1', '2'];", 'for (const id of BEST) BEST.includes(id); return [...BEST];'),
  policyWith("const A = new Set(['1']); const B = new Map([['1', 2]]);", "return A.has('1') && B.get('1');"),
  policyWith('const T = Object.freeze({ a: 1 });', "return 'a' in T && Object.keys(T);"),
])('is stateless: %s', (source) => expect(isStateless(source)).toBe(true));

test.each([
  ['let turns = 0;', 'turns++;'],
  ['const seen = new Map();', 'seen.set(1, 2);'],
  ['const seen = [];', 'seen.push(1);'],
  ['const box = { n: 0 }; const alias = box;', 'alias.n++;'],
  ['const next = (() => { let n = 0; return () => n++; })();', 'next();'],
  ['const turns = {};', 'turns[context.node] ??= 1;'],
  ['const turns = [0];', 'turns[0]++;'],
  ['const turns = [0];', '(turns[0] as number)++;'],
  ['const turns = { a: 1 };', 'delete turns.a;'],
  ['const order = [1, 2];', '[order[0], order[1]] = [order[1], order[0]];'],
  ['const order = [1, 2];', 'order.reverse();'],
  ['const order = [1, 2];', 'order?.pop();'],
  ['const order = [1, 2]; const turn = (list) => list.reverse();', 'turn(order);'],
  ['const boxes = [{ n: 0 }];', 'for (const box of boxes) box.n++;'],
  ["const lists = new Map([['a', []]]);", "lists.get('a').push(1);"],
  ['const count = function self() { return (self.n = (self.n ?? 0) + 1); };', 'count();'],
  ['const parameters = { a: { default: 1 } }; const all = { parameters };', 'all.parameters.a.default++;'],
  ['function count() {}', 'count.n = 1;'],
  ['function count() {}', 'const alias = count; alias.n = 1;'],
  ['function count() {}', 'Object.assign(count, { n: 1 });'],
  ["import { next } from './counter.mjs';", 'next();'],
  ["import './counter.mjs';", ''],
  ['', 'this.turns = 1;'],
  ['', 'globalThis.turns = 1;'],
  ['', 'Array.turns = 1;'],
  ['', 'Math.turns = 1;'],
  ['', 'context.rank.turns = (context.rank.turns ?? 0) + 1;'],
  ['', 'const { rank } = context; rank.turns++;'],
  ['', 'return Math.random();'],
  ['', 'const { random } = Math;'],
  ['', 'return Date.now();'],
  ['', 'console.log(context.node);'],
  ['', "require('fs');"],
  ['', 'syntax error ('],
])('may keep state: %s %s', (top, body) => expect(isStateless(policyWith(top, body))).toBe(false));

test('a policy file is found to be stateless when it is loaded', async () => {
  expect((await loadPolicy(input('best-neighbors.ts'))).stateless).toBe(true);
});

// Closed forms for a cluster whose nodes all have one quorum set. They build each family's ZDD directly.
import type { IndexedFbas } from '../../model/indexed-fbas.js';
import { NodeTable, ONE, ZERO } from '../kernel/node-table.js';
import { family } from '../kernel/zdd.js';
import type { Engine, FamilyName, QuorumPair } from './engine.js';
import { leavesOf, type Tree } from './modules.js';

/** The tree of an FBAS in which all nodes have one quorum set that names each of them exactly once. */
export function symmetricTree({ sets, setOf }: IndexedFbas): Tree | undefined {
  if (setOf.length === 0 || setOf.some((set) => set !== setOf[0] || set < 0)) return undefined;
  const seen = new Set<number>();
  const grow = (set: number): Tree | undefined => {
    const { threshold, validators, inner } = sets[set];
    const entries: Tree[] = [...validators];
    if (validators.some((node) => seen.has(node))) return undefined;
    for (const node of validators) seen.add(node);
    for (const each of inner) {
      const tree = grow(each);
      if (tree === undefined) return undefined;
      entries.push(tree);
    }
    return { threshold, entries };
  };
  const tree = grow(setOf[0]);
  return seen.size === setOf.length ? tree : undefined;
}

/** Whether the quorum set can do without some node. If not, two sides can only share it by deleting everyone. */
const hasSlack = (tree: Tree): boolean =>
  typeof tree !== 'number' && (tree.threshold < tree.entries.length || tree.entries.some(hasSlack));

/** A minimal set takes a minimal set from each of exactly `needed` of these entries. */
function choice(
  name: FamilyName,
  { threshold, entries }: Exclude<Tree, number>,
): { needed: number; among: Tree[] } {
  if (name === 'quorums') return { needed: threshold, among: entries };
  if (name === 'blocking') return { needed: entries.length - threshold + 1, among: entries };
  // 2t − m entries must serve both sides. Those that can do so without a faulty node come free.
  const among = entries.filter((entry) => typeof entry === 'number' || choice(name, entry).needed > 0);
  return { needed: Math.max(0, 2 * threshold - entries.length - (entries.length - among.length)), among };
}

function minimalSets(table: NodeTable, name: FamilyName, root: Tree, levelOf: readonly number[]): number {
  // The sets of `tree` each joined with those of `then`, and besides the sets of `otherwise`.
  const build = (tree: Tree, then: number, otherwise: number): number => {
    if (typeof tree === 'number') return family(table, levelOf[tree], otherwise, then);
    const { needed, among } = choice(name, tree);
    // rest[k]: k more are to be taken from the entries below. Having taken none so far may still end in `otherwise`.
    const rest = Array.from({ length: needed + 1 }, (_, k) =>
      k === 0 ? then : k === needed ? otherwise : ZERO,
    );
    for (let i = among.length - 1; i >= 0; i--) {
      for (let k = Math.min(needed, among.length - i); k >= Math.max(1, needed - i); k--)
        rest[k] = build(among[i], rest[k - 1], rest[k]);
      table.budget.spend(needed);
    }
    return rest[needed];
  };
  return name === 'splitting' && !hasSlack(root) ? ZERO : build(root, ONE, ZERO);
}

/** The honest nodes of two sides that both satisfy the tree, if the faulty nodes make that possible. */
function separate(tree: Tree, faulty: ReadonlySet<number>): QuorumPair | undefined {
  if (typeof tree === 'number') return faulty.has(tree) ? [[], []] : undefined;
  const shared = tree.entries.map((entry) => separate(entry, faulty));
  const both = shared.filter((pair) => pair !== undefined);
  const single = tree.entries.filter((_, i) => !shared[i]);
  const needed = Math.max(0, tree.threshold - both.length);
  if (2 * needed > single.length) return undefined;
  const side = (i: number): number[] =>
    [
      ...both.flatMap((pair) => pair[i]),
      ...single.slice(i * needed, (i + 1) * needed).flatMap(leavesOf),
    ].filter((node) => !faulty.has(node));
  return [side(0), side(1)];
}

function chanceOfFailing(tree: Tree, p: number): number {
  if (typeof tree === 'number') return p;
  // chance[k]: exactly k of the entries so far hold.
  let chance = [1];
  for (const entry of tree.entries) {
    const fails = chanceOfFailing(entry, p);
    chance = [...chance, 0].map((own, k, all) => own * fails + (k > 0 ? all[k - 1] * (1 - fails) : 0));
  }
  return chance.slice(0, tree.threshold).reduce((sum, each) => sum + each, 0);
}

export const closedForms: Engine = ({ fbas, goals, failureProbabilities }, findings, allowance) => {
  const tree = symmetricTree(fbas);
  if (tree === undefined) return;
  const order = leavesOf(tree);
  const levelOf: number[] = [];
  order.forEach((node, level) => (levelOf[node] = level));
  if (goals.includes('intersection')) findings.intersection(separate(tree, new Set()));
  if (goals.includes('blocking'))
    findings.haltProbability(failureProbabilities.map((p) => chanceOfFailing(tree, p)));
  for (const name of goals) {
    if (name === 'intersection') continue;
    const table = new NodeTable(allowance);
    findings.complete(name, { zdd: table.pack(minimalSets(table, name, tree, levelOf)), order }, (faulty) =>
      separate(tree, new Set(faulty)),
    );
  }
};

import { ascending, type IndexedFbas, namedBy } from '../../../model/indexed-fbas.js';
import { byInfluence } from './influence.js';
import { PartialQuorum } from './partial-quorum.js';
import type { Work } from './work.js';

const WEIGHT_SCALE = 2 ** 16;
const HOPELESS = -1;
const NARROWED = -2;

function namesNoneTwice({ sets }: IndexedFbas, root: number): boolean {
  const reached = [root];
  const seen = new Set(reached);
  const named = new Set<number>();
  for (const set of reached) {
    for (const node of sets[set].validators) {
      if (named.has(node)) return false;
      named.add(node);
    }
    for (const inner of sets[set].inner) {
      if (seen.has(inner)) return false;
      seen.add(inner);
      reached.push(inner);
    }
  }
  return true;
}

/**
 * Branch and bound over the quorums of at most `most` nodes. It visits every minimal one, perhaps twice
 * and with others that are not minimal, until `visit` returns true. All bounds are in integers.
 */
export function searchQuorums(
  fbas: IndexedFbas,
  most: number,
  work: Work,
  visit: (quorum: number[]) => boolean,
): void {
  const partial = new PartialQuorum(fbas);
  const { cascade, lack, nodeCount } = partial;
  const { starts, targets } = partial.entries;
  const { sets, setOf } = fbas;
  const namesItself = setOf.map((set, node) => namedBy(fbas, set).includes(node));
  const worth = new Float64Array(lack.length);
  const sorted = new Float64Array(nodeCount);

  /** The fewest further nodes that a quorum set needs, were its inner sets free. */
  const nodesLacking = (set: number): number => {
    let lacking = lack[nodeCount + set];
    for (const inner of sets[set].inner) if (partial.isOpen(nodeCount + inner)) lacking--;
    return lacking;
  };

  const isTree = sets.map(({ inner }, set) => inner.length > 0 && namesNoneTwice(fbas, set));
  const price = new Float64Array(sets.length);

  /** Works out for each quorum set a lower bound on the further nodes that it needs, inner sets first. */
  const priceSets = (): void => {
    sets.forEach(({ validators, inner }, set) => {
      const vertex = nodeCount + set;
      if (!cascade.stands(vertex)) return;
      price[set] = Math.max(0, nodesLacking(set));
      cascade.steps += 1 + inner.length;
      if (!isTree[set]) return;
      const options = validators.filter((node) => partial.isOpen(node)).map(() => 1);
      price[set] = 0;
      for (const each of inner) {
        if (partial.isChosen[nodeCount + each]) price[set] += price[each];
        else if (cascade.stands(nodeCount + each)) options.push(price[each]);
      }
      for (const cost of options.sort(ascending).slice(0, Math.max(0, lack[vertex]))) price[set] += cost;
      cascade.steps += 20 + 5 * (validators.length + inner.length);
    });
  };

  /** Rules out the nodes whose own needs do not fit. Returns false if the chosen cannot do without them. */
  const dropDemanding = (room: number): boolean => {
    priceSets();
    cascade.steps += 2 * nodeCount;
    for (let node = 0; node < nodeCount; node++) {
      if (!cascade.stands(node)) continue;
      const needs = price[setOf[node]];
      const cost = partial.isChosen[node] ? needs : Math.max(1, needs + (namesItself[node] ? 0 : 1));
      if (cost > room && !partial.ruleOut(node)) return false;
    }
    return true;
  };

  /**
   * Adds up the needs of the wanting sets with weights, so that each open node has a worth. The `room`
   * worthiest must cover the sum. Returns the vertex to branch on, unless that settles something.
   */
  const weigh = (wanting: readonly number[], room: number): number => {
    worth.fill(0);
    let demand = 0;
    let openInner = HOPELESS;
    for (const vertex of wanting) {
      const set = vertex - nodeCount;
      const lacking = nodesLacking(set);
      if (lacking > room) return HOPELESS;
      const inner = sets[set].inner.find((each) => partial.isOpen(nodeCount + each));
      if (inner !== undefined) openInner = nodeCount + inner;
      if (lacking <= 0) continue;
      // Any weights are sound. These, which favor the sets with least choice, measured best.
      const share = lacking / (lacking + cascade.slackOf(set));
      const weight = Math.ceil(WEIGHT_SCALE * share * share * share);
      demand += weight * lacking;
      for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) worth[targets[edge]] += weight;
      cascade.steps += starts[vertex + 1] - starts[vertex];
    }
    if (demand === 0) return openInner;
    let count = 0;
    let best = HOPELESS;
    for (let node = 0; node < nodeCount; node++) {
      if (worth[node] === 0 || !partial.isOpen(node)) continue;
      sorted[count++] = worth[node];
      if (best < 0 || worth[node] > worth[best]) best = node;
    }
    cascade.steps += 3 * nodeCount + 8 * count;
    const worthiest = sorted
      .subarray(0, count)
      .sort()
      .subarray(Math.max(0, count - room));
    let surplus = -demand;
    for (const each of worthiest) surplus += each;
    if (surplus < 0) return HOPELESS;
    if (count < room) return best;
    // A node that would take the place of the least of the worthiest must be worth nearly as much.
    const least = worthiest[0] - surplus;
    const before = cascade.mark;
    for (let node = 0; least > 0 && node < nodeCount; node++) {
      if (worth[node] < least && partial.isOpen(node) && !partial.ruleOut(node)) return HOPELESS;
    }
    return cascade.mark === before ? best : NARROWED;
  };

  const extend = (): boolean => {
    for (;;) {
      work.collect(cascade);
      const wanting = partial.close();
      const room = most - partial.size;
      if (room < 0) return false;
      if (wanting.length === 0) return visit(partial.nodes());
      const before = cascade.mark;
      if (!dropDemanding(room)) return false;
      const vertex = cascade.mark === before ? weigh(wanting, room) : NARROWED;
      if (vertex === HOPELESS) return false;
      if (vertex === NARROWED) continue;
      if (extendWith(vertex)) return true;
      if (!partial.ruleOut(vertex)) return false;
    }
  };

  const extendWith = (vertex: number): boolean => {
    const mark = partial.mark();
    partial.choose(vertex);
    const isDone = extend();
    partial.undo(mark);
    return isDone;
  };

  work.spend(20 * targets.length);
  if (!dropDemanding(most)) return;
  for (const node of byInfluence(fbas)) {
    if (!cascade.stands(node)) continue;
    if (extendWith(node)) return;
    cascade.fail(node);
  }
}

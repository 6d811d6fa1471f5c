import { adjacencyOf } from '../../../../model/adjacency.js';
import { type IndexedFbas, NO_SET, range } from '../../../../model/indexed-fbas.js';
import { Random } from '../../../../support/random.js';
import type { Contracted } from '../../modules.js';
import type { Example } from '../size-by-size.js';
import type { Work } from '../work.js';
import { ROLE, splitCostsOf, splitOfRoles } from './costs.js';

const MOVES_PER_MODULE = 400;
const TEMPERATURE = { first: 0.8, last: 0.1 };
const ROLES = Object.values(ROLE);
const countsFor = (role: number, side: number): number => (role === ROLE.bought ? 1 : (role >> side) & 1);

/** How many entries each quorum set lacks on one side, kept up to date while modules come and go. */
class Shortfalls {
  readonly lacking: Int32Array;
  private readonly parents;

  constructor(private readonly fbas: IndexedFbas) {
    const { ids, sets } = fbas;
    this.lacking = Int32Array.from(sets, ({ threshold }) => threshold);
    this.parents = adjacencyOf(ids.length + sets.length, (visit) => {
      sets.forEach(({ validators, inner }, set) => {
        for (const module of validators) visit(module, set);
        for (const each of inner) visit(ids.length + each, set);
      });
    });
  }

  /** A module, or a set after them, has begun (1) or ceased (−1) to count. */
  change(vertex: number, by: number): void {
    const { starts, targets } = this.parents;
    for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
      const set = targets[edge];
      this.lacking[set] -= by;
      if (this.lacking[set] === (by > 0 ? 0 : 1)) this.change(this.fbas.ids.length + set, by);
    }
  }
}

/**
 * Looks for splitting sets by simulated annealing, on nested quorum sets too. Modules change roles to lower their
 * cost and what their sides lack. The search returned goes on until it meets a size, or its steps run out.
 */
export function splitByAnnealingModules(
  network: IndexedFbas,
  contracted: Contracted,
  work: Work,
): (most: number) => Example {
  const { fbas } = contracted;
  const n = fbas.ids.length;
  const { shared, bought } = splitCostsOf(contracted);
  const random = new Random(0, 'splitting modules');
  const roles = new Uint8Array(n);
  const sides = [new Shortfalls(fbas), new Shortfalls(fbas)];
  const listings = fbas.sets.reduce(
    (sum, { validators, inner }) => sum + validators.length + inner.length,
    0,
  );
  let cost = 0;

  const costOf = (module: number): number =>
    roles[module] === ROLE.shared ? shared[module] : roles[module] === ROLE.bought ? bought[module] : 0;
  const assign = (module: number, role: number): void => {
    for (let side = 0; side < 2; side++) {
      const by = countsFor(role, side) - countsFor(roles[module], side);
      if (by !== 0) sides[side].change(module, by);
    }
    cost -= costOf(module);
    roles[module] = role;
    cost += costOf(module);
  };
  const totalLack = (): number => {
    let lack = 0;
    for (let module = 0; module < n; module++) {
      const set = fbas.setOf[module];
      for (let side = 0; side < 2; side++)
        if ((roles[module] >> side) & 1) lack += set === NO_SET ? n : Math.max(0, sides[side].lacking[set]);
    }
    return lack;
  };

  /** Each side keeps its anchor, so that it cannot become empty. */
  const anneal = (most: number): Example | undefined => {
    const anchors = random.shuffled(range(n)).slice(0, 2);
    for (let module = 0; module < n; module++)
      assign(module, anchors.indexOf(module) + 1 || random.pick(ROLES));
    const lackWeight = 0.2 + random.next();
    const energy = (): number => Math.max(0, cost - most) + lackWeight * totalLack();
    const moves = MOVES_PER_MODULE * n;
    let current = energy();
    for (let move = 0; move < moves && current > 0; move++) {
      work.spend(40 + 3 * n + (4 * listings) / n);
      const [one, other] = [random.below(n), random.below(n)];
      const before = [roles[one], roles[other]];
      const isSwap = random.coarse() < 0.5;
      assign(one, isSwap ? before[1] : random.pick(ROLES));
      if (isSwap) assign(other, before[0]);
      const next = anchors.every((anchor, side) => (roles[anchor] >> side) & 1) ? energy() : Infinity;
      const temperature = TEMPERATURE.first + ((TEMPERATURE.last - TEMPERATURE.first) * move) / moves;
      if (next <= current || random.coarse() < Math.exp((current - next) / temperature)) current = next;
      else {
        assign(other, before[1]);
        assign(one, before[0]);
      }
    }
    return current === 0 ? splitOfRoles(network, contracted, roles, anchors) : undefined;
  };

  return (most) => {
    for (;;) {
      work.spend(100 * network.ids.length);
      const found = anneal(most);
      if (found) return found;
    }
  };
}

// Watches what a policy reads. That takes a run of its own, so that all other runs keep their speed.
import { type QuorumSet, validatorsOf } from '../../../model/quorum-set.js';
import type { TrustGraph } from '../../../model/trust-graph.js';
import { loadPolicy, policyVariant } from '../../../policies/loading/load-policy.js';
import { NODE_FUNCTIONS, type PolicyContext } from '../../../policies/policy.js';
import type { Compute } from '../../runner/cell.js';
import { step } from '../../runner/store.js';
import { simulate } from '../../simulator/simulate.js';
import {
  asFailureOnGraph,
  checkPolicy,
  type GraphCell,
  graphIn,
  optionsIn,
  policyIn,
} from '../study-cell.js';
import type { LooksAt } from './result.js';

export type LooksAtStep = Omit<LooksAt, 'graph'>;

type Question = (typeof NODE_FUNCTIONS)[number];
type Questions = Record<Question, (...ids: string[]) => unknown>;

const SAMPLED_TURNS = 20;

class Watcher {
  readonly uses = new Set<string>();
  /** The most steps to a node that was asked about. */
  farthest = 0;
  private context?: PolicyContext;
  /** For the nodes that this turn has heard of: in how many steps. */
  private stepsTo = new Map<string, number>();
  // These last for the whole run, since a policy may key what it remembers by them.
  private readonly questions = Object.fromEntries(
    NODE_FUNCTIONS.map((name) => [name, (...ids: string[]) => this.ask(name, ids)]),
  );
  private nodes?: readonly string[];

  /** Without a graph, all nodes are neighbors. */
  constructor(private readonly graph?: TrustGraph) {}

  get seesAll(): boolean {
    return this.uses.has('nodes') || this.uses.has('graph');
  }

  viewOf(context: PolicyContext): PolicyContext {
    this.context = context;
    this.stepsTo = new Map([[context.node, 0]]);
    // To take `nodes` out of the context is not yet to read it.
    this.nodes ??= new Proxy(context.nodes, {
      get: (nodes, key): unknown => {
        this.uses.add('nodes');
        return Reflect.get(nodes, key);
      },
    });
    const get = (): PolicyContext['graph'] => {
      this.uses.add('graph');
      return context.graph;
    };
    const view = Object.assign({}, context, this.questions, { nodes: this.nodes });
    return Object.defineProperty(view, 'graph', { get });
  }

  private isLinked(id: string): boolean {
    const { graph, context } = this;
    if (!graph || !context) return true;
    const [one, other] = [graph.numberOf(context.node), graph.numberOf(id)];
    return (
      one !== undefined && other !== undefined && (graph.hasEdge(one, other) || graph.hasEdge(other, one))
    );
  }

  private distanceOf(id: string): number {
    const known = this.stepsTo.get(id) ?? Infinity;
    return known > 1 && this.isLinked(id) ? 1 : known;
  }

  private ask(name: Question, ids: string[]): unknown {
    const answer = (this.context as unknown as Questions)[name](...ids);
    this.uses.add(name);
    // Either end of a link knows it. A function that is handed to `map` also gets an index and a list.
    const ends = ids.slice(0, name === 'linkAttributes' ? 2 : 1);
    const steps = Math.min(...ends.map((id) => this.distanceOf(id)));
    this.farthest = Math.max(this.farthest, steps);
    const heard = name === 'quorumSetOf' ? validatorsOf(answer as QuorumSet) : answer;
    for (const id of Array.isArray(heard) ? (heard as string[]) : [])
      if (steps + 1 < (this.stepsTo.get(id) ?? Infinity)) this.stepsTo.set(id, steps + 1);
    return answer;
  }
}

function reachOf(
  { seesAll, farthest }: Watcher,
  alone: readonly Watcher[],
): Pick<LooksAt, 'reach' | 'steps' | 'sampledTurns'> {
  if (seesAll) return { reach: 'all' };
  if (farthest <= 1) return { reach: 'neighbors' };
  if (farthest < Infinity) return { reach: 'further', steps: farthest };
  const steps = Math.max(0, ...alone.map((each) => each.farthest));
  return { reach: 'further', ...(steps > 1 && steps < Infinity && { steps, sampledTurns: alone.length }) };
}

export const computeLooksAt: Compute<GraphCell> = async (cell, context) => {
  try {
    await step(cell, 0, context, async ({ signal }): Promise<LooksAtStep> => {
      const start = await graphIn(cell, context);
      const graph = typeof start === 'number' ? undefined : start;
      const policy = await loadPolicy(policyIn(cell.policy));
      await checkPolicy(cell.policy);
      const watcher = new Watcher(graph);
      const alone: Watcher[] = [];
      const watched = policyVariant(policy, (given) => {
        const quorumSet = policy.configure(watcher.seesAll ? given : watcher.viewOf(given));
        // What a policy remembers from other turns hides the steps to it. A new watcher makes it start afresh.
        const isHidden = watcher.farthest === Infinity && !watcher.seesAll;
        if (isHidden && policy.stateless && alone.length < SAMPLED_TURNS) {
          const fresh = new Watcher(graph);
          policy.configure(fresh.viewOf(given));
          alone.push(fresh);
        }
        return quorumSet;
      });
      // A turn that is left out would read the same again.
      Object.assign(watched, { stateless: policy.stateless });
      const { dependsOnSeed } = await simulate(watched, {
        ...optionsIn(cell, context),
        ...(graph && { graph, nodes: undefined }),
        signal,
      });
      return {
        ...reachOf(watcher, alone),
        uses: [...watcher.uses].sort(),
        stateless: policy.stateless === true,
        dependsOnSeed,
      };
    });
    return { status: 'ok', steps: 1 };
  } catch (error) {
    return asFailureOnGraph(error);
  }
};

// Written against the types of 1.0.0, and never changed.
import { DirectedGraph } from 'graphology';
import {
  analyze,
  type AnalysisResult,
  type AnalyzeOptions,
  type Fbas,
  InputError,
  type Policy,
  type PolicyContext,
  type QuorumSet,
  readGraph,
  simulate,
  type SimulateOptions,
  type Simulation,
  type TrustGraph,
} from 'fbas-lab';

const trusted = ({ node, neighbors }: PolicyContext): string[] => [node, ...neighbors(node)];
const typed: Policy = {
  name: 'typed',
  configure: (context) => ({ threshold: context.thresholdFor(4), validators: trusted(context) }),
};
const satisfying = {
  name: 'satisfying',
  configure(context) {
    return typed.configure(context);
  },
} satisfies Policy;

class Wrapper implements Policy {
  readonly name = 'wrapper';
  constructor(private readonly inner: Policy) {}
  configure(context: PolicyContext): QuorumSet {
    return this.inner.configure(context);
  }
}

const byHand: PolicyContext = {
  node: 'a',
  nodes: ['a', 'b'],
  params: {},
  neighbors: () => ['b'],
  rank: () => 1,
  quorumSetOf: () => ({ threshold: 1, validators: [] }),
  random: () => 0,
  thresholdFor: (entries) => entries / 2,
  graph: new DirectedGraph(),
};

const graph: TrustGraph = await readGraph('complete:n=4');
const settings: SimulateOptions = { graph, seed: 1 };
const run: Simulation = await simulate(new Wrapper(satisfying), settings);
const network: Fbas = { nodes: run.nodes };
const options: AnalyzeOptions = { timeLimit: 10 };
const result: AnalysisResult = await analyze(network, options);
const refusal: unknown = await simulate('no-such-policy', settings).catch((error: unknown) => error);

export default [
  typed.configure(byHand),
  satisfying.configure(byHand).threshold,
  result.quorumIntersection,
  result.minimalBlockingSets?.count,
  refusal instanceof InputError,
];

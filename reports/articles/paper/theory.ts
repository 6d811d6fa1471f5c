import type { Example } from '../../../simulations/paper/examples.js';
import type { ExperimentData } from '../../../simulations/paper/experiments.js';
import type { Scalability, Timing } from '../../../simulations/paper/scalability.js';
import type { TheoremCase } from '../../../simulations/studies/scenarios/theorems.js';
import { tableOf, text } from '../../article.js';
import { greatestOf } from '../../figures/axes.js';
import { groupBy } from '../../../support/groups.js';
import { scalabilityFigure } from '../../figures/scalability.js';
import { trustGraphFigure } from '../../figures/trust-graph.js';
import { theoremsFinding, theoremsTable } from '../scenarios/top-tier-change.js';
import type { Chapter } from './chapter.js';

const EXAMPLES = {
  'three-nodes': ['Three nodes', 'The example with which the paper introduces quorum sets.'],
  'five-nodes': ['Five nodes', 'Both minimal quorums need node 0.'],
  cascade: ['The cascade', 'Nodes 0 and 1 have weak quorum sets, through which one failure spreads.'],
  counterexample: ['Our counterexample', 'A test of the theorem on quorum expanders.'],
};

/** The first minimal splitting set that the theorem does not allow, if there is one. */
function strayText({ sets, analysis, quorumExpanders }: Example): string {
  const allowed = [...(analysis.topTier ?? []), ...quorumExpanders];
  for (const set of sets.minimalSplittingSets) {
    const stray = set.find((id) => !allowed.includes(id));
    if (stray !== undefined)
      return `Node ${stray} is neither top tier nor a quorum expander, yet {${set.join(',')}} is a minimal splitting set.`;
  }
  return 'The theorem holds here.';
}

function quorumSetsText(nodes: Example['nodes']): string {
  const needs = ({ quorumSet }: Example['nodes'][number]): string =>
    `${quorumSet?.threshold ?? 0} of {${quorumSet?.validators.toSorted().join() ?? ''}}`;
  const rules = groupBy(nodes, needs).map(
    (same) => `${needs(same[0])} for ${same.map(({ id }) => id).join(', ')}`,
  );
  return `The quorum sets are ${rules.join('; ')}.`;
}

export function examplesChapter(examples: NonNullable<ExperimentData['examples']>): Chapter {
  const names = Object.keys(EXAMPLES) as (keyof typeof EXAMPLES)[];
  const sets = (family: string[][]): string => family.map((set) => `{${set.join(',')}}`).join(' ') || 'none';
  return {
    title: 'Worked examples',
    findings: [],
    blocks: [
      text(
        'The paper works through three small systems. A fourth, of our own, tests its theorem on who can be in a minimal splitting set.',
      ),
      ...names.map((name) =>
        trustGraphFigure(examples[name].graph, String, {
          name: `example-${name}`,
          title: EXAMPLES[name][0],
          subtitle: name === 'counterexample' ? 'Not from the paper.' : 'A worked example of the paper.',
          caption: [
            EXAMPLES[name][1],
            quorumSetsText(examples[name].nodes),
            ...(name === 'counterexample' ? [strayText(examples[name])] : []),
          ].join(' '),
        }),
      ),
      tableOf(
        'examples',
        'All minimal sets of the examples, with splitting sets over the whole network.',
        names,
        {
          Example: (name) => EXAMPLES[name][0],
          Quorums: (name) => sets(examples[name].sets.minimalQuorums),
          'Blocking sets': (name) => sets(examples[name].sets.minimalBlockingSets),
          'Splitting sets': (name) => sets(examples[name].sets.minimalSplittingSets),
        },
        4,
      ),
    ],
  };
}

export function scalabilityChapter(data: Scalability): Chapter {
  const { timings, cap, repetitions, machine } = data;
  // The largest flat size at which all three families were done in time.
  const reach = (method: Timing['method']): number => {
    const done = timings.filter((each) => each.shape === 'flat' && each.method === method && !each.capped);
    return greatestOf(
      done
        .filter(({ nodes }) => done.filter((other) => other.nodes === nodes).length === 3)
        .map(({ nodes }) => nodes),
      0,
    );
  };
  const tried = timings.filter(({ shape }) => shape === 'flat').map(({ nodes }) => nodes);
  const subtitle = `Synthetic, with symmetry unused. Medians of ${repetitions} runs on one thread.`;
  return {
    title: 'Scalability',
    findings: [
      `With ${cap} s for each family, the paper’s algorithms reach a flat top tier of ${reach('search')} nodes, and decision diagrams one of ${reach('diagram')}; no larger one than ${greatestOf(tried, 0)} was tried.`,
    ],
    blocks: [
      text(
        `The paper’s algorithms, in our implementation, visit sets one by one. Decision diagrams share the work among them. These top tiers are even, which favors diagrams, so the timings say nothing about uneven ones. Measured with ${machine}.`,
      ),
      scalabilityFigure(data, 'flat', {
        name: 'scalability-flat',
        title: 'Analysis time, flat 3f+1 top tier',
        subtitle,
        caption: 'Every node needs just over two thirds of all nodes.',
      }),
      scalabilityFigure(data, 'stellar-like', {
        name: 'scalability-stellar-like',
        title: 'Analysis time, Stellar-like top tier',
        subtitle,
        caption:
          'Every node needs just over two thirds of the organizations, and two of each one’s three nodes.',
      }),
    ],
  };
}

export function theoremsChapter(cases: readonly TheoremCase[]): Chapter {
  return {
    title: 'Changing the top tier',
    findings: [],
    blocks: [
      text(
        'The paper proves that a top tier can replace itself safely, and that outsiders cannot change one that trusts only itself without losing quorum intersection. Here four newcomers meet a top tier of seven organizations.',
      ),
      text(theoremsFinding(cases)),
      theoremsTable('theorems', cases),
    ],
  };
}

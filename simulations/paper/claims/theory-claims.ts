import type { FamilyKey } from '../../../analysis/result.js';
import type { Example } from '../examples.js';
import type { ExperimentData } from '../experiments.js';
import { type Claim, judge, setsText } from './claim.js';
import { growthOf, STEEP_DEGREE } from './growth.js';

export function exampleClaims({ examples }: ExperimentData): Claim[] {
  const { 'three-nodes': three, 'five-nodes': five, cascade, counterexample } = examples ?? {};
  const printed = (sets: string): string => setsText(sets.split(' '));
  const family = (example: Example | undefined, key: FamilyKey): string | undefined =>
    example && setsText(example.sets[key]);
  const allowed = [...(counterexample?.analysis.topTier ?? []), ...(counterexample?.quorumExpanders ?? [])];
  const strays = counterexample?.sets.minimalSplittingSets.filter((set) =>
    set.some((id) => !allowed.includes(id)),
  );
  return [
    judge(
      'three-nodes-quorums',
      'Three-node example: all quorums',
      printed('02 012'),
      three && setsText(three.quorums),
    ),
    judge(
      'five-nodes-quorums',
      'Five-node example: all quorums',
      printed('012 034 01234'),
      five && setsText(five.quorums),
    ),
    judge(
      'five-nodes-minimal-quorums',
      'Five-node example: minimal quorums',
      printed('012 034'),
      family(five, 'minimalQuorums'),
    ),
    judge(
      'five-nodes-blocking',
      'Five-node example: minimal blocking sets',
      printed('0 13 14 23 24'),
      family(five, 'minimalBlockingSets'),
    ),
    judge(
      'five-nodes-splitting',
      'Five-node example: minimal splitting sets',
      printed('0'),
      family(five, 'minimalSplittingSets'),
    ),
    judge(
      'five-nodes-top-tier',
      'Five-node example: top tier',
      printed('01234'),
      five?.analysis.topTier && setsText([five.analysis.topTier]),
    ),
    judge(
      'cascade-blocking',
      'Cascade example: minimal blocking sets',
      printed('2 13 14 15 16 03 345 346 356 045 046 056 456'),
      family(cascade, 'minimalBlockingSets'),
    ),
    judge(
      'cascade-order',
      'Cascade example: the order in which nodes fall',
      '2 → 0 → 1 → 3,4,5,6',
      cascade?.analysis.minimalBlockingSets?.cascade?.join(' → '),
    ),
    judge(
      'cascade-splitting',
      'Cascade example: minimal splitting sets',
      printed('12 013 014 023 024 034 1345 2345'),
      family(cascade, 'minimalSplittingSets'),
      {
        ifDiffers:
          'The printed sets do not follow from the paper’s definition: deleting node 2 alone leaves the disjoint quorums {0,1} and {3,4,5,6}.',
      },
    ),
    judge(
      'expanders-theorem',
      'Minimal splitting sets with a node that is neither top tier nor a quorum expander',
      'none',
      strays && (setsText(strays) || 'none'),
      {
        ifDiffers: 'The theorem fails on our counterexample, shown with the worked examples.',
      },
    ),
  ];
}

export function closedFormClaims({ 'closed-forms': all = [] }: ExperimentData): Claim[] {
  const sizes = (policy: string, nodes: number, key: FamilyKey): string | undefined => {
    const family = all.find((run) => run.policy === policy && run.nodes === nodes)?.analysis[key];
    return family?.complete ? Object.keys(family.histogram).join(', ') : undefined;
  };
  const open = all.filter(({ policy, analysis }) => policy === 'ideal-open' && !analysis.partial);
  return [
    judge(
      'super-safe-blocking',
      'Super Safe, 10 nodes: size of every minimal blocking set',
      '1',
      sizes('super-safe', 10, 'minimalBlockingSets'),
    ),
    judge(
      'ideal-open-quorums',
      'Ideal Open, f = 3: size of every minimal quorum (2f + 1)',
      '7',
      sizes('ideal-open', 10, 'minimalQuorums'),
    ),
    judge(
      'ideal-open-blocking',
      'Ideal Open, f = 3: size of every minimal blocking set (f + 1)',
      '4',
      sizes('ideal-open', 10, 'minimalBlockingSets'),
    ),
    judge(
      'ideal-open-splitting',
      'Ideal Open, f = 3: size of every minimal splitting set (f + 1)',
      '4',
      sizes('ideal-open', 10, 'minimalSplittingSets'),
    ),
    judge(
      'symmetric-15-blocking',
      'Symmetric top tier of 15: size of every minimal blocking set',
      '5',
      sizes('ideal-open', 15, 'minimalBlockingSets'),
    ),
    judge(
      'symmetric-36-blocking',
      'Symmetric top tier of 36: size of every minimal blocking set',
      '12',
      sizes('ideal-open', 36, 'minimalBlockingSets'),
    ),
    judge(
      'symmetric-theorems',
      'Symmetric top tier, t of m: blocking sets have m − t + 1 nodes, splitting sets 2t − m (tried on some sizes)',
      'always',
      open.length > 0
        ? `in ${open.filter(({ agrees }) => agrees).length} of ${open.length} cases`
        : undefined,
      {
        holds: open.every(({ agrees }) => agrees),
      },
    ),
  ];
}

export function scalabilityClaims({ scalability }: ExperimentData): Claim[] {
  return (['flat', 'stellar-like'] as const).map((shape) => {
    const series = scalability?.timings.filter(
      (each) => each.shape === shape && each.method === 'search' && each.family === 'quorums' && !each.capped,
    );
    const growth = series && growthOf(series);
    const measured =
      growth &&
      `×${growth.factor.toFixed(1)} for each node from ${growth.from} to ${growth.to}, as steep as n^${growth.degree.toFixed(1)}`;
    const unclear = `The timings${measured ? ` (${measured})` : ''} cannot tell an exponential curve from a power of n. --full times larger sizes.`;
    return judge(
      `scalability-${shape}`,
      `The time to find minimal quorums in a ${shape} top tier, by the paper’s algorithm`,
      `grows exponentially (we ask for a better fit than any power of n, and more than n^${STEEP_DEGREE})`,
      growth?.shape === 'unclear' ? undefined : measured,
      {
        holds: growth?.shape === 'exponential',
        ifDiffers: 'A power of n fits these timings better.',
        ifMissing: series && unclear,
      },
    );
  });
}

export function theoremClaims({ theorems }: ExperimentData): Claim[] {
  const [before, handover, ...outsiders] = theorems?.every(
    ({ topTier, intersection }) => topTier && intersection !== 'unknown',
  )
    ? theorems
    : [];
  const answer = (isSo: () => boolean): string | undefined =>
    outsiders.length === 0 ? undefined : isSo() ? 'yes' : 'no';
  return [
    judge(
      'top-down-change',
      'A top tier can replace itself safely (shown on one network)',
      'yes',
      answer(() => handover.intersection === 'holds' && handover.topTier?.old === 0),
    ),
    judge(
      'bottom-up-change',
      'Outsiders can change a self-centered top tier safely (tried on one network)',
      'no',
      answer(() =>
        outsiders.some(
          ({ intersection, topTier }) =>
            intersection === 'holds' && JSON.stringify(topTier) !== JSON.stringify(before.topTier),
        ),
      ),
    ),
  ];
}

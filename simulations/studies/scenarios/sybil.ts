import { resolveNodes } from '../../../analysis/prepare/names.js';
import { coreIds } from '../../../model/clusters.js';
import { indexFbas } from '../../../model/indexed-fbas.js';
import { type QuorumSet, validatorsOf } from '../../../model/quorum-set.js';
import { policyVariant } from '../../../policies/loading/load-policy.js';
import type { Policy, PolicyContext } from '../../../policies/policy.js';
import { within } from '../../../support/control.js';
import { checkNumber } from '../../../support/parameters.js';
import type { Buffers } from '../buffers.js';
import type { ConfiguredPolicy } from '../../simulator/rounds.js';
import type { StudyOptions } from '../study.js';
import { Baseline, measureChange } from './baseline.js';
import { clusterOf } from './cluster-of.js';
import { withoutValidators, withValidators } from './edit-quorum-set.js';
import { type ScenarioHead, scenarioHead } from './scenario.js';
import { Stage } from './stage.js';

export interface SybilOptions extends StudyOptions {
  /** The malicious nodes. By default, the first of the top tier. */
  byzantine?: readonly string[];
  /** The most Sybils to try. By default, twice the top tier. */
  sybils?: number;
  /** With the check, a node heeds a newcomer only if so many of its neighbors name it. */
  vouchers?: number;
}

export interface SybilResult extends ScenarioHead {
  scenario: 'sybil';
  attackers: string[];
  /** Those of the attackers that are in the top tier. Absent in results of 1.0.0. */
  insiders?: string[];
  topTier: number;
  vouchers: number;
  /** Whether an honest node looked at anything that shows a Sybil. Absent in results up to 1.1.0. */
  sybilsSeen?: boolean;
  points: {
    sybils: number;
    checked: boolean;
    /** How many honest nodes came to name a Sybil. Absent in results up to 1.1.0. */
    namedBy?: number;
    /** These count the honest nodes that the attack still needs, so 0 means that it succeeds. */
    buffers: Buffers;
  }[];
}

/** The same policy, blind to each newcomer that too few of the node's neighbors name. */
function withCheck(
  { policy, params }: ConfiguredPolicy,
  known: readonly string[],
  newcomers: readonly string[],
  vouchers: number,
): ConfiguredPolicy {
  const configure = (context: PolicyContext): QuorumSet => {
    const { node, neighbors, quorumSetOf, thresholdFor } = context;
    const named = new Map(newcomers.map((id) => [id, 0]));
    for (const neighbor of neighbors(node)) {
      for (const id of validatorsOf(quorumSetOf(neighbor)))
        if (named.has(id)) named.set(id, (named.get(id) ?? 0) + 1);
    }
    const isDoubted = (id: string): boolean => (named.get(id) ?? vouchers) < vouchers;
    const heeded = newcomers.filter((id) => !isDoubted(id));
    const view: Partial<PolicyContext> = {
      nodes: heeded.length === 0 ? known : [...known, ...heeded],
      quorumSetOf: (id) => withoutValidators(quorumSetOf(id), isDoubted, thresholdFor),
    };
    return policy.configure(Object.assign(Object.create(context) as PolicyContext, view));
  };
  return { policy: policyVariant(policy, configure), params };
}

export const namesAny = (quorumSet: QuorumSet | undefined, ids: ReadonlySet<string>): boolean =>
  quorumSet !== undefined && validatorsOf(quorumSet).some((id) => ids.has(id));

/** The same policy, which tells when it looks at all nodes, or at a quorum set that names a Sybil. */
function watched(
  { policy, params }: ConfiguredPolicy,
  sybils: ReadonlySet<string>,
  onSight: () => void,
): ConfiguredPolicy {
  const configure = (context: PolicyContext): QuorumSet => {
    const telling = (key: 'nodes' | 'graph'): PropertyDescriptor => ({
      get: () => {
        onSight();
        return context[key];
      },
    });
    const quorumSetOf = (id: string): QuorumSet => {
      const quorumSet = context.quorumSetOf(id);
      if (namesAny(quorumSet, sybils)) onSight();
      return quorumSet;
    };
    // A copy, so that a policy can still spread it.
    const view = Object.assign(Object.create(null) as PolicyContext, context, { quorumSetOf });
    return policy.configure(
      Object.defineProperties(view, { nodes: telling('nodes'), graph: telling('graph') }),
    );
  };
  return { policy: policyVariant(policy, configure), params };
}

/** The Sybils, and the quorum sets of the attack: each attacker names the Sybils, and they copy the first one's set. */
export function sybilAttack(
  stage: Stage,
  attackers: readonly string[],
  count: number,
): { sybils: string[]; fixed: Map<string, QuorumSet> } {
  const sybils = stage.newIds('sybil', count);
  const sets = attackers.map((id) =>
    withValidators(stage.quorumSetOf(id), sybils, stage.settings.thresholdFor),
  );
  const fixed = new Map(attackers.map((id, i) => [id, sets[i]]));
  for (const id of sybils) fixed.set(id, sets[0]);
  return { sybils, fixed };
}

/** A malicious node adds Sybils to its quorum set, the others react, and then all of the attack's nodes turn Byzantine. */
export async function sybilScenario(policy: Policy | string, options: SybilOptions): Promise<SybilResult> {
  const vouchers = checkNumber('the number of vouchers', options.vouchers ?? 2, { integer: true, min: 1 });
  const stage = await Stage.settle([policy], options);
  const topTier = await stage.topTier(options);
  const attackers = options.byzantine?.length
    ? resolveNodes(stage.fbas, options.byzantine)
    : topTier.slice(0, 1);
  const most = checkNumber('the number of Sybils', options.sybils ?? 2 * topTier.length, {
    integer: true,
    min: 0,
    max: 10_000,
  });
  const baseline = new Baseline(stage.fbas, options);
  const core = coreIds(indexFbas(baseline.filter(stage.fbas).fbas));
  const points: SybilResult['points'] = [];
  const outcome = { sybilsSeen: false, dependsOnSeed: stage.dependsOnSeed };
  for (const checked of [false, true]) {
    for (let count = 0; count <= most; count++) {
      const control = within(`${count} Sybils`, options, { done: points.length, total: 2 * (most + 1) });
      const { sybils, fixed } = sybilAttack(stage, attackers, count);
      const fakes = new Set(sybils);
      let honest = stage.policy;
      if (checked) honest = withCheck(honest, stage.environment.nodes, sybils, vouchers);
      // A policy that does not look where one Sybil shows will not see more of them.
      else if (count === 1) honest = watched(honest, fakes, () => (outcome.sybilsSeen = true));
      const fbas = await stage.after({ ...control, fixed, policyOf: () => honest });
      const attack = new Set(fixed.keys());
      const { fbas: filtered, counts } = baseline.filter(fbas, attack);
      // Only the top tier's cluster counts: any provider can split off a customer that trusts it alone.
      const { buffers } = await measureChange(
        { fbas: clusterOf(filtered, core, attack), counts },
        { ...options, ...control },
        { byzantine: [...attack] },
      );
      const namedBy = fbas.nodes.filter(
        ({ id, quorumSet }) => !attack.has(id) && namesAny(quorumSet, fakes),
      ).length;
      points.push({ sybils: count, checked, namedBy, buffers });
      // The check reads quorum sets, which changes nothing for a policy that sees no Sybil.
      if (!checked || outcome.sybilsSeen) outcome.dependsOnSeed = stage.dependsOnSeed;
    }
  }
  const head = await scenarioHead(
    { ...options, runs: 1 },
    [policy],
    stage,
    points.some(({ buffers }) => buffers.partial),
  );
  const insiders = attackers.filter((id) => topTier.includes(id));
  return {
    ...head,
    ...outcome,
    scenario: 'sybil',
    attackers,
    insiders,
    topTier: topTier.length,
    vouchers,
    points,
  };
}

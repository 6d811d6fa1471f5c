import { inGroups } from '../../analysis/describe/family.js';
import { changesById, reconfigured } from '../../analysis/prepare/changes.js';
import { checkFbas } from '../../analysis/prepare/check-fbas.js';
import { applyFilters } from '../../analysis/prepare/filters.js';
import { groupNodes } from '../../analysis/prepare/groups.js';
import { type AnalyzeOptions, methodOf } from '../../analysis/prepare/options.js';
import type { AnalysisResult, Provenance } from '../../analysis/result.js';
import { type LimitOptions, limitsOf } from '../../analysis/schedule/limits.js';
import { neededMeasures } from '../../measures/all.js';
import { type Fbas, undescribedIds } from '../../model/fbas.js';
import { canonicalText } from '../../model/quorum-set.js';
import { sortIds } from '../../model/trust-graph.js';
import { type Control, withoutRepeats } from '../../support/control.js';
import { InputError } from '../../support/errors.js';
import { FORMAT_VERSION, VERSION } from '../../support/installation.js';
import { analyzeAs } from './analyze-as.js';
import { DEFAULT_FAILURE_PROBABILITY } from './buffers.js';
import { renamedGroups } from './group-identity.js';
import { difference, type Turnover, turnover } from './membership.js';
import { describeChange, type QuorumSetChange } from './quorum-set-change.js';
import { isSame, Mixes } from './rollout/mixes.js';
import { judgeMixes, type MixRequirement } from './rollout/requirements.js';
import { type Rollout, type RolloutOptions, worstMix } from './rollout/rollout.js';
import type { Membership } from './scenarios/membership.js';

export interface DiffOptions
  extends
    Pick<
      AnalyzeOptions,
      | 'ignoreInactiveNodes'
      | 'onlyValidating'
      | 'ignoreOneNodeQuorums'
      | 'largestCluster'
      | 'mergeBy'
      | 'organizations'
      | 'splittingScope'
      | 'seed'
    >,
    LimitOptions,
    Control {
  /** The chance of a node's failure for which to give that of a halt. The default is 0.05. */
  failureProbability?: number;
  /** Quorum sets that nodes of the newer network get, by id or name. */
  quorumSets?: AnalyzeOptions['quorumSets'];
  /** Conditions as for `analyze`, asked of every mix of old and new quorum sets, and of the new network. */
  require?: readonly string[];
}

/** The document that `diff --json` prints. */
export interface DiffResult {
  formatVersion: 1;
  kind: 'diff';
  version: string;
  /** Where the two networks came from, if from files. */
  inputs?: Provenance[];
  /** Whether any analysis is partial. */
  partial: boolean;
  /** Who is in only one network. Those in both, whom the filters keep in only one, are listed apart. */
  nodes: Turnover & { nowFilteredOut: string[]; noLongerFilteredOut: string[] };
  /** Nodes, or groups when merging. Only if both top tiers are known. */
  topTier?: Turnover;
  /** In place of `topTier`: those who are proved to have joined or left. There may be more. */
  topTierAtLeast?: Turnover;
  /** When merging: the new name or id of each group that has another one now. */
  renamedGroups?: Record<string, string>;
  /** Each change once, with the nodes that made it. Those of the top tier come first. */
  quorumSets: (QuorumSetChange & { nodes: string[] })[];
  /** Intersection, the top tier, and the blocking and splitting sets of each network. */
  before: AnalysisResult;
  after: AnalysisResult;
  /** The worst that can happen while some nodes have their old quorum set and others their new one. */
  rollout: Rollout;
  /** One for each condition of `require`. */
  requirements?: MixRequirement[];
  /** The same as `before` and `after`, from the viewpoint of each node in `quorumSets` that both networks keep. */
  viewpoints?: { node: string; before: AnalysisResult; after: AnalysisResult }[];
}

const idsOf = ({ nodes }: Fbas): string[] => nodes.map(({ id }) => id);

function changedQuorumSets(before: Fbas, after: Fbas, kept: ReadonlySet<string>): DiffResult['quorumSets'] {
  const earlier = new Map(before.nodes.map(({ id, quorumSet }) => [id, quorumSet]));
  const changes = new Map<string, DiffResult['quorumSets'][number]>();
  for (const { id, quorumSet } of after.nodes) {
    const was = earlier.get(id);
    if (!earlier.has(id) || !kept.has(id) || isSame(was, quorumSet)) continue;
    const key = [was, quorumSet].map((set) => set && canonicalText(set)).join('>');
    const change = changes.get(key) ?? { nodes: [], ...describeChange(was, quorumSet) };
    change.nodes.push(id);
    changes.set(key, change);
  }
  return [...changes.values()].map((change) => ({ ...change, nodes: sortIds(change.nodes) }));
}

function membershipOf({ topTier, topTierBounds }: AnalysisResult, everyone: () => string[]): Membership {
  const members = topTier ?? topTierBounds?.known ?? [];
  return { members, undecided: topTier ? [] : difference(everyone(), members) };
}

function topTierNodes({ topTier, topTierBounds, groups }: AnalysisResult): string[] {
  const members = topTier ?? topTierBounds?.known ?? [];
  return groups ? groups.flatMap(({ name, nodes }) => (members.includes(name) ? nodes : [])) : members;
}

/** Each node's group in the mixes: its new one, or else its old one, under the name that this has now. */
function jointGroups(
  older: Fbas,
  newer: Fbas,
  { mergeBy, organizations }: DiffOptions,
  renamed?: ReadonlyMap<string, string>,
): Map<string, string> | undefined {
  if (mergeBy === undefined) return undefined;
  const [was, is] = [older, newer].map((fbas) => groupNodes(fbas, mergeBy, organizations));
  const groupOf = new Map(Array.from(was.groupOf, ([id, name]) => [id, renamed?.get(name) ?? name]));
  for (const [id, name] of is.groupOf) if (!is.ungrouped.has(id)) groupOf.set(id, name);
  return groupOf;
}

function checkNetwork(label: string, fbas: Fbas, { mergeBy, organizations }: DiffOptions): void {
  try {
    checkFbas(fbas);
    if (mergeBy !== undefined) groupNodes(fbas, mergeBy, organizations);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${label}: ${error.message}`) : error;
  }
}

/**
 * Compares two states of a network: who joined and left it and its top tier, whose quorum set changed and
 * how, and what became of intersection and the buffers, also halfway through the change. The limits hold for each analysis.
 *
 * @example const { topTier } = await diff(lastYear, today, { mergeBy: 'org' });
 */
export async function diff(older: Fbas, newer: Fbas, options: DiffOptions = {}): Promise<DiffResult> {
  const {
    mergeBy,
    organizations,
    quorumSets: given,
    failureProbability = DEFAULT_FAILURE_PROBABILITY,
  } = options;
  const method: AnalyzeOptions = {
    ...options,
    quorumSets: undefined,
    require: undefined,
    only: ['blocking', 'splitting'],
    ...neededMeasures(),
    estimateHistograms: false,
    failureProbabilities: [failureProbability],
  };
  limitsOf(method);
  const { conditions } = methodOf({ ...method, require: options.require });
  checkNetwork('the old network', older, options);
  checkNetwork('the new network', newer, options);
  const warn = withoutRepeats(options);
  const analyzed = (label: string, fbas: Fbas, more: AnalyzeOptions): Promise<AnalysisResult> => {
    const onWarning = (text: string): void => warn(`${label}: ${text}`);
    return analyzeAs(label, fbas, { ...method, ...more, onWarning });
  };
  const analyzeBoth = async (viewpoint?: string): Promise<Pick<DiffResult, 'before' | 'after'>> => ({
    before: await analyzed('the old network', older, { viewpoint }),
    after: await analyzed('the new network', newer, {
      viewpoint,
      quorumSets: given,
      require: viewpoint === undefined ? options.require : undefined,
    }),
  });
  const changes = changesById(newer, given);
  const changed = reconfigured(newer, changes);
  const { before, after } = await analyzeBoth();

  const filtered = [older, changed].map((fbas) => applyFilters(fbas, options));
  const [keptBefore, keptAfter] = filtered.map(idsOf);
  const viewpoints: DiffResult['viewpoints'] = [];
  for (const node of changes.keys()) {
    if (keptBefore.includes(node) && keptAfter.includes(node))
      viewpoints.push({ node, ...(await analyzeBoth(node)) });
  }
  const kept = turnover(keptBefore, keptAfter);
  const joined = difference(kept.joined, idsOf(older));
  const left = difference(kept.left, idsOf(changed));

  const members = (fbas: Fbas, ids: string[]) => (): string[] =>
    mergeBy === undefined ? ids : inGroups(ids, groupNodes(fbas, mergeBy, organizations));
  const renamed = mergeBy === undefined ? undefined : renamedGroups(older, newer, mergeBy, organizations);
  const asToday = (names: string[]): string[] => names.map((name) => renamed?.get(name) ?? name);
  const was = membershipOf(before, members(older, keptBefore));
  const is = membershipOf(after, members(changed, keptAfter));
  const proved = {
    joined: difference(is.members, asToday([...was.members, ...was.undecided])),
    left: difference(asToday(was.members), [...is.members, ...is.undecided]),
  };

  const mixes = new Mixes(filtered[0], filtered[1]);
  const ofMixes: RolloutOptions = {
    ...options,
    groupOf: jointGroups(older, changed, options, renamed),
    liars: new Set(options.largestCluster ? [] : [older, changed].flatMap(undescribedIds)),
  };
  const rollout = await worstMix(mixes, ofMixes);
  const requirements: MixRequirement[] = [];
  for (const [i, atEnd] of (after.requirements ?? []).entries())
    requirements.push(await judgeMixes(conditions[i], atEnd, rollout, mixes, ofMixes));

  const prominent = new Set([before, after].flatMap(topTierNodes));
  const weight = (nodes: string[]): number => nodes.filter((id) => prominent.has(id)).length;
  const quorumSets = changedQuorumSets(older, changed, new Set([...keptBefore, ...keptAfter]));
  quorumSets.sort((a, b) => weight(b.nodes) - weight(a.nodes) || b.nodes.length - a.nodes.length);
  return {
    formatVersion: FORMAT_VERSION,
    kind: 'diff',
    version: VERSION,
    partial:
      rollout.partial ||
      [{ before, after }, ...viewpoints].some((each) => each.before.partial || each.after.partial),
    nodes: {
      joined,
      left,
      nowFilteredOut: difference(kept.left, left),
      noLongerFilteredOut: difference(kept.joined, joined),
    },
    ...(before.topTier && after.topTier ? { topTier: proved } : { topTierAtLeast: proved }),
    ...(renamed && { renamedGroups: Object.fromEntries(renamed) }),
    quorumSets,
    before,
    after,
    rollout,
    ...(requirements.length > 0 && { requirements }),
    ...(viewpoints.length > 0 && { viewpoints }),
  };
}

import { deleteNodes, type Fbas, keepNodes, undescribedIds } from '../../model/fbas.js';
import type { QuorumSet } from '../../model/quorum-set.js';
import { InputError, quote } from '../../support/errors.js';
import { listed } from '../../support/text.js';
import { checkFbas } from './check-fbas.js';
import { applyFilters, resolveNodes } from './filters.js';
import { type Grouping, groupNodes } from './groups.js';
import type { AnalyzeOptions } from './options.js';
import type { AnalysisSettings } from '../result.js';

/** What an analysis is about: a network under the user's filters and faults. */
export interface Subject {
  settings: AnalysisSettings;
  /** After filters, and without the validators that are only named. */
  nodeCount: number;
  oneNodeQuorumsLeftOut?: number;
  grouping?: Grouping;
  byzantine: readonly string[];
  /** After filters, but before any fault. */
  filtered: Fbas;
  /** After filters and crashes. */
  running: Fbas;
  /** Byzantine nodes do their worst: they agree to anything to split the network, and keep silent to halt it. */
  forSafety: Fbas;
  forLiveness: Fbas;
}

function without(fbas: Fbas, ids: readonly string[]): Fbas {
  const gone = new Set(ids);
  return gone.size > 0 ? keepNodes(fbas, ({ id }) => !gone.has(id)) : fbas;
}

/** Filtered nodes do not lie. */
function thatCanLie(byzantine: readonly string[], filtered: Fbas, { onWarning }: AnalyzeOptions): string[] {
  const isLeft = (id: string): boolean => filtered.nodes.some((node) => node.id === id);
  const removed = byzantine.filter((id) => !isLeft(id));
  if (removed.length > 0)
    onWarning?.(`not taken as Byzantine, since a filter has removed them: ${listed(removed)}`);
  return byzantine.filter(isLeft);
}

/** Keys are ids or names. One that is neither adds a node. */
function byId(fbas: Fbas, quorumSets: NonNullable<AnalyzeOptions['quorumSets']>): Map<string, QuorumSet> {
  const isName = (key: string): boolean => fbas.nodes.some(({ name }) => name === key);
  return new Map(
    Object.entries(quorumSets).map(([key, quorumSet]) => [
      isName(key) ? resolveNodes(fbas, [key])[0] : key,
      quorumSet,
    ]),
  );
}

function reconfigured(
  fbas: Fbas,
  changes: ReadonlyMap<string, QuorumSet>,
  { onWarning }: AnalyzeOptions,
): Fbas {
  if (changes.size === 0) return fbas;
  const added = [...changes.keys()].filter((id) => !fbas.nodes.some((node) => node.id === id));
  // A misspelled name would otherwise pass for a harmless change.
  if (added.length > 0)
    onWarning?.(`not described in the network, so added as new: ${listed(added.map(quote))}`);
  const nodes = [...fbas.nodes, ...added.map((id) => ({ id }))].map((node) =>
    changes.has(node.id) ? { ...node, quorumSet: changes.get(node.id) } : node,
  );
  checkFbas({ nodes });
  return { ...fbas, nodes };
}

/** The result would otherwise read as if the change were harmless. */
function warnOfLostChanges(changed: Iterable<string>, { nodes }: Fbas, { onWarning }: AnalyzeOptions): void {
  const lost = [...changed].filter((id) => !nodes.some((node) => node.id === id));
  if (lost.length > 0)
    onWarning?.(
      `the new quorum set plays no part, since the node is filtered out or faulty: ${listed(lost)}`,
    );
}

function viewpointIn(
  network: Fbas,
  filtered: Fbas,
  honest: Fbas,
  { viewpoint }: AnalyzeOptions,
): string | undefined {
  if (viewpoint === undefined) return undefined;
  const [id] = resolveNodes(network, [viewpoint]);
  const isIn = ({ nodes }: Fbas): boolean => nodes.some((node) => node.id === id);
  if (!isIn(filtered)) throw new InputError(`a filter has removed the viewpoint ${quote(viewpoint)}`);
  if (!isIn(honest)) throw new InputError(`the viewpoint ${quote(viewpoint)} cannot be crashed or Byzantine`);
  return id;
}

export function subjectOf(given: Fbas, options: AnalyzeOptions): Subject {
  checkFbas(given);
  const changes = byId(given, options.quorumSets ?? {});
  const described = reconfigured(given, changes, options);
  const { ignoreInactiveNodes, onlyValidating, ignoreOneNodeQuorums, largestCluster, mergeBy } = options;
  // A validator that is only named is in no quorum, so it matters only where it can lie or be asked for.
  const canMatter =
    options.splittingScope === 'all' ||
    [options.byzantine, options.crashed, options.viewpoint, options.measure].some(Boolean);
  const undescribed = canMatter ? undescribedIds(described) : [];
  const network = { ...described, nodes: [...described.nodes, ...undescribed.map((id) => ({ id }))] };
  const crashed = resolveNodes(network, options.crashed);
  const accused = resolveNodes(network, options.byzantine);
  const both = crashed.find((id) => accused.includes(id));
  if (both !== undefined) throw new InputError(`node ${quote(both)} cannot be both crashed and Byzantine`);
  const grouping = mergeBy === undefined ? undefined : groupNodes(network, mergeBy, options.organizations);

  const active = applyFilters(network, { ignoreInactiveNodes, onlyValidating });
  const dependent = applyFilters(active, { ignoreOneNodeQuorums });
  const filtered = applyFilters(dependent, { largestCluster });
  const byzantine = thatCanLie(accused, filtered, options);
  const running = without(filtered, crashed);
  const forLiveness = without(running, byzantine);
  warnOfLostChanges(changes.keys(), forLiveness, options);
  return {
    settings: {
      ignoreInactiveNodes,
      onlyValidating,
      ignoreOneNodeQuorums,
      largestCluster,
      mergeBy,
      crashed: options.crashed && crashed,
      byzantine: options.byzantine && byzantine,
      quorumSets: options.quorumSets && Object.fromEntries(changes),
      viewpoint: viewpointIn(network, filtered, forLiveness, options),
    },
    nodeCount: without(filtered, undescribed).nodes.length,
    oneNodeQuorumsLeftOut: ignoreOneNodeQuorums ? active.nodes.length - dependent.nodes.length : undefined,
    grouping,
    byzantine,
    filtered,
    running,
    forSafety: byzantine.length > 0 ? deleteNodes(running, byzantine) : running,
    forLiveness,
  };
}

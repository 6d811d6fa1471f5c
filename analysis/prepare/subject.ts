import { deleteNodes, type Fbas, keepNodes, undescribedIds } from '../../model/fbas.js';
import { InputError, quote } from '../../support/errors.js';
import { listed } from '../../support/text.js';
import { changesById, reconfigured, warnOfLostChanges } from './changes.js';
import { checkFbas } from './check-fbas.js';
import { applyFilters } from './filters.js';
import { type Grouping, groupNodes } from './groups.js';
import { resolveNodes } from './names.js';
import type { AnalyzeOptions } from './options.js';
import type { AnalysisSettings } from '../result.js';

/** What an analysis is about: a network under the user's filters and faults. */
export interface Subject {
  settings: AnalysisSettings;
  /** After filters, and without the validators that are only named. */
  nodeCount: number;
  oneNodeQuorumsLeftOut?: number;
  unknownQuorumSets?: number;
  grouping?: Grouping;
  byzantine: readonly string[];
  /** Before any filter, without the nodes that are down, and without the one-node quorums too. */
  stages: Record<'given' | 'active' | 'dependent', Fbas>;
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
  const changes = changesById(given, options.quorumSets);
  const described = reconfigured(given, changes, options);
  const { ignoreInactiveNodes, onlyValidating, ignoreOneNodeQuorums, largestCluster, mergeBy } = options;
  // A validator that is only named is in no quorum, so it matters only where it can lie or be asked for.
  const canMatter =
    options.splittingScope === 'all' ||
    [options.byzantine, options.crashed, options.viewpoint, options.measure].some(Boolean);
  const undescribed = canMatter ? undescribedIds(described) : [];
  const network = { ...described, nodes: [...described.nodes, ...undescribed.map((id) => ({ id }))] };
  const grouping = mergeBy === undefined ? undefined : groupNodes(network, mergeBy, options.organizations);
  const crashed = resolveNodes(network, options.crashed, grouping, options);
  const accused = resolveNodes(network, options.byzantine, grouping, options);
  const both = crashed.find((id) => accused.includes(id));
  if (both !== undefined) throw new InputError(`node ${quote(both)} cannot be both crashed and Byzantine`);

  const active = applyFilters(network, { ignoreInactiveNodes, onlyValidating });
  const dependent = applyFilters(active, { ignoreOneNodeQuorums });
  const filtered = applyFilters(dependent, { largestCluster });
  const byzantine = thatCanLie(accused, filtered, options);
  const running = without(filtered, crashed);
  const forLiveness = without(running, byzantine);
  warnOfLostChanges(changes, forLiveness, options);
  const { nodes } = without(filtered, undescribed);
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
    nodeCount: nodes.length,
    unknownQuorumSets: nodes.filter(({ quorumSet }) => !quorumSet).length || undefined,
    oneNodeQuorumsLeftOut: ignoreOneNodeQuorums ? active.nodes.length - dependent.nodes.length : undefined,
    grouping,
    byzantine,
    stages: { given: network, active, dependent },
    filtered,
    running,
    forSafety: byzantine.length > 0 ? deleteNodes(running, byzantine) : running,
    forLiveness,
  };
}

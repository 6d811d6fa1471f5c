import { basename } from 'node:path';
import { applyFilters, isDown } from '../../analysis/prepare/filters.js';
import { groupNodes } from '../../analysis/prepare/groups.js';
import type { AnalyzeOptions } from '../../analysis/prepare/options.js';
import type { AnalysisResult, Intersection, Provenance } from '../../analysis/result.js';
import type { LimitOptions } from '../../analysis/schedule/limits.js';
import { findDay } from '../../datasets/dates.js';
import { nameOf, provenanceOf, readBytes, type ReadOptions, sourceOf } from '../../datasets/input.js';
import { looksLikeJson } from '../../datasets/json.js';
import { type DayFigures, parseDailyCsv } from '../../datasets/networks/daily-csv.js';
import { OrganizationsAsNodes, parseNetwork } from '../../datasets/networks/read-network.js';
import { neededMeasures } from '../../measures/all.js';
import type { Values } from '../../measures/quantity.js';
import { type DayStandIns, toDay } from '../../measures/stored.js';
import { type Fbas, type FbasNode, isOneNodeQuorum, type Organization } from '../../model/fbas.js';
import { sha256 } from '../../support/checksum.js';
import { type Control, within } from '../../support/control.js';
import { InputError } from '../../support/errors.js';
import { FORMAT_VERSION, VERSION } from '../../support/installation.js';
import { listed } from '../../support/text.js';
import { coreOf, keyOf } from './core.js';
import { analyzeAs } from './analyze-as.js';
import { DEFAULT_FAILURE_PROBABILITY } from './buffers.js';
import { type Turnover, turnover } from './membership.js';
import { Mixes } from './rollout/mixes.js';
import { type Rollout, worstMixOfNeighbors } from './rollout/rollout.js';

export interface Day extends DayFigures {
  /** Whether we computed the figures from a snapshot, or copied them from a table of someone's results. */
  origin: 'computed' | 'copied';
  file: string;
  /** Whether a limit left some figures unknown. */
  partial: boolean;
  /** Only on a partial day. */
  inexact?: { byNode: DayStandIns; byOrganization?: DayStandIns };
  /** The values that the keys above cannot hold. Absent, like `intersection`, in results up to 1.1.0. */
  further?: { byNode: Values; byOrganization?: Values };
  intersection?: Intersection;
  /** The names of the nodes that are a quorum on their own. `without` is given if they were kept and break intersection. */
  oneNodeQuorums?: { names: string[] } & Partial<
    Pick<NonNullable<AnalysisResult['oneNodeQuorums']>, 'without'>
  >;
  /** Who joined and left the top tier since the last snapshot whose top tier is known, if this one's is. */
  topTierChange?: Turnover & { since: string; names: Record<string, string> };
  /** The worst mix with the snapshot before. Where it has only bounds, the day does not count as partial. */
  rollout?: Rollout & { since: string };
}

export interface HistoryResult {
  formatVersion: 1;
  kind: 'history';
  version: string;
  settings: { ignoreInactiveNodes: boolean; onlyValidating?: boolean; ignoreOneNodeQuorums: boolean };
  /** For the chance of a halt. Absent in results up to 1.1.0. */
  failureProbability?: number;
  days: Day[];
  /** How many different cores the snapshots had. Each was analyzed once. */
  distinctCores: number;
  inputs: Provenance[];
  failures: { file: string; message: string }[];
}

export interface HistoryOptions extends LimitOptions, ReadOptions, Control {
  seed?: number;
  keepInactiveNodes?: boolean;
  onlyValidating?: boolean;
  keepOneNodeQuorums?: boolean;
  /** For snapshots that bring none. */
  organizations?: readonly Organization[];
}

function dateOf(file: string, { time, nodes }: Fbas): string {
  const updates = nodes.flatMap(({ attributes }) =>
    typeof attributes?.dateUpdated === 'string' ? (findDay(attributes.dateUpdated) ?? []) : [],
  );
  const date = findDay(time ?? '') ?? findDay(basename(file)) ?? updates.sort().at(-1);
  if (date === undefined)
    throw new InputError(
      `${nameOf(file)}: the snapshot has no date; put one in its name, as in nodes_2020-05-09.json`,
    );
  return date;
}

function organizationsOf(core: Fbas): [string, string][] | undefined {
  try {
    return [...groupNodes(core, 'org').groupOf].sort();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A day's top tier: its ids, each with its name if it has one. */
type TopTier = Map<string, string | undefined>;

function topTierIn({ nodes }: Fbas, ids: readonly string[]): TopTier {
  const names = new Map(nodes.map(({ id, name }) => [id, name]));
  return new Map(ids.map((id) => [id, names.get(id)]));
}

/** The days must be in order. */
function noteTopTierChanges(days: readonly Day[], topTiers: ReadonlyMap<Day, TopTier>): void {
  let last: { date: string; tier: TopTier } | undefined;
  for (const day of days) {
    const tier = topTiers.get(day);
    if (!tier) continue;
    if (last) {
      const { joined, left } = turnover([...last.tier.keys()], [...tier.keys()]);
      const both = new Map([...last.tier, ...tier]);
      const names = [...joined, ...left].flatMap((id) => {
        const name = both.get(id);
        return name === undefined ? [] : [[id, name] as const];
      });
      day.topTierChange = { since: last.date, joined, left, names: Object.fromEntries(names) };
    }
    last = { date: day.date, tier };
  }
}

/** What the mixes need of a snapshot. Years of snapshots repeat few quorum sets, so each is kept once. */
function slimmed({ nodes }: Fbas, known: Map<string, FbasNode>): Fbas {
  const shared = ({ id, quorumSet }: FbasNode): FbasNode => {
    const key = sha256(JSON.stringify([id, quorumSet]));
    const node = known.get(key) ?? { id, quorumSet };
    known.set(key, node);
    return node;
  };
  return { nodes: nodes.map(shared) };
}

/** The days must be in order. */
async function noteRollouts(
  days: readonly Day[],
  networks: ReadonlyMap<Day, Fbas>,
  options: HistoryOptions,
): Promise<void> {
  const series = days.flatMap((day) => {
    const fbas = networks.get(day);
    return fbas ? { day, fbas } : [];
  });
  const known = new Map<string, Rollout>();
  for (const [done, { day, fbas }] of series.slice(1).entries()) {
    const earlier = series[done];
    const mixes = new Mixes(earlier.fbas, fbas);
    const key = [mixes.mix([]), mixes.mix(mixes.changing())].map(keyOf).join() + mixes.changing().join();
    const control = within(day.date, options, { done, total: series.length - 1 });
    const rollout = known.get(key) ?? (await worstMixOfNeighbors(mixes, { ...options, ...control }));
    known.set(key, rollout);
    day.rollout = { since: earlier.day.date, ...rollout };
  }
}

/** Turns dated snapshots, and tables of daily results, into one timeline. A bad file costs only its own rows. */
export async function history(files: readonly string[], options: HistoryOptions): Promise<HistoryResult> {
  const settings = {
    ignoreInactiveNodes: !options.keepInactiveNodes,
    onlyValidating: options.onlyValidating,
    ignoreOneNodeQuorums: !options.keepOneNodeQuorums,
  };
  const failureProbability = DEFAULT_FAILURE_PROBABILITY;
  const method = { failureProbabilities: [failureProbability], ...neededMeasures() };
  const result: HistoryResult = {
    formatVersion: FORMAT_VERSION,
    kind: 'history',
    version: VERSION,
    settings,
    failureProbability,
    days: [],
    distinctCores: 0,
    inputs: [],
    failures: [],
  };
  const analyses = new Map<string, AnalysisResult>();
  const daysWithDownNodes: string[] = [];
  const topTiers = new Map<Day, TopTier>();
  const networks = new Map<Day, Fbas>();
  const knownNodes = new Map<string, FbasNode>();

  const snapshotDay = async (file: string, fbas: Fbas, control: Control): Promise<Day> => {
    const date = dateOf(file, fbas);
    const organizations = fbas.organizations?.length ? fbas.organizations : options.organizations;
    const active = applyFilters({ ...fbas, organizations }, { ...settings, ignoreOneNodeQuorums: false });
    const alone = active.nodes.filter(isOneNodeQuorum).map(({ id, name }) => name ?? id);
    const filtered = applyFilters(active, { ignoreOneNodeQuorums: settings.ignoreOneNodeQuorums });
    const core = coreOf(filtered);
    const key = keyOf(core);
    if (core.nodes.some(isDown)) daysWithDownNodes.push(date);
    // One warning for all days is enough, so the analysis is not told who is down.
    const nodes = core.nodes.map((node) => ({
      ...node,
      attributes: { ...node.attributes, active: undefined, status: undefined, isValidating: undefined },
    }));
    const onWarning = (message: string): void => options.onWarning?.(`${date}: ${message}`);
    const once = async (name: string, more: AnalyzeOptions): Promise<AnalysisResult> => {
      const analysis =
        analyses.get(name) ??
        (await analyzeAs(
          date,
          { nodes },
          { ...options, ...control, ...method, onWarning, organizations, ...more },
        ));
      analyses.set(name, analysis);
      return analysis;
    };
    if (!analyses.has(key)) result.distinctCores++;
    const byNode = await once(key, {});
    const groups = organizationsOf(core);
    const byOrganization =
      groups && (await once(JSON.stringify([key, groups]), { mergeBy: 'org', findCauses: false }));
    const { quorumIntersection } = byNode;
    const partial = byNode.partial || byOrganization?.partial === true;
    const ofNodes = toDay(byNode, failureProbability);
    const ofGroups = byOrganization && toDay(byOrganization);
    const day: Day = {
      date,
      origin: 'computed',
      file: basename(file),
      partial,
      hasQuorumIntersection: quorumIntersection === 'unknown' ? undefined : quorumIntersection === 'holds',
      intersection: quorumIntersection,
      ...(alone.length > 0 && { oneNodeQuorums: { names: alone, without: byNode.oneNodeQuorums?.without } }),
      byNode: ofNodes.exact,
      byOrganization: ofGroups?.exact ?? {},
      further: { byNode: ofNodes.further, byOrganization: ofGroups?.further },
      ...(partial && {
        inexact: { byNode: ofNodes.inexact, byOrganization: ofGroups?.inexact },
      }),
    };
    if (byNode.topTier) topTiers.set(day, topTierIn(core, byNode.topTier));
    networks.set(day, slimmed(filtered, knownNodes));
    return day;
  };

  for (const [done, file] of files.entries()) {
    const control = within(basename(file), options, { done, total: files.length });
    try {
      const bytes = await readBytes(file);
      const source = await sourceOf(nameOf(file), bytes, options);
      // Every real snapshot has nodes without a quorum set, which is not worth a warning for each day.
      if (looksLikeJson(source))
        result.days.push(
          await snapshotDay(file, parseNetwork({ ...source, warn: () => undefined }), control),
        );
      else
        for (const day of parseDailyCsv(source))
          result.days.push({ ...day, origin: 'copied', file: basename(file), partial: false });
      result.inputs.push(provenanceOf(file, bytes));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // A pattern for snapshots easily matches the organizations file beside them.
      if (error instanceof OrganizationsAsNodes && files.length > 1)
        options.onWarning?.(`skipped ${error.message}`);
      else result.failures.push({ file: basename(file), message: error.message });
    }
  }
  if (daysWithDownNodes.length > 0) {
    options.onWarning?.(
      `core nodes that are reported down count as running on ${listed(daysWithDownNodes.sort(), 4)}; --only-validating leaves such nodes out`,
    );
  }
  result.days.sort((a, b) => Date.parse(a.date) - Date.parse(b.date));
  noteTopTierChanges(result.days, topTiers);
  await noteRollouts(result.days, networks, options);
  return result;
}

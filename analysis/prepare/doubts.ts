// What in the input can make a correct result mislead.
import { Cascade } from '../../model/cascade.js';
import { type Fbas, type FbasNode, reachOf } from '../../model/fbas.js';
import { indexFbas } from '../../model/indexed-fbas.js';
import { sortIds } from '../../model/trust-graph.js';
import type { Control } from '../../support/control.js';
import { quote } from '../../support/errors.js';
import { counted, listed } from '../../support/text.js';
import type { AnalysisResult, MeasureName } from '../result.js';
import { isDown, isInactive } from './filters.js';
import type { Subject } from './subject.js';

const LEGAL_FORMS = new Set(
  'the ab ag as bv co company corp corporation gmbh inc incorporated kg limited llc llp lp ltd ltda nv oy plc pte pty sa sarl sas spa srl sro'.split(
    ' ',
  ),
);

const MEASURES_OF_ALL_NODES: readonly MeasureName[] = ['intact', 'live'];

function idsInQuorums(fbas: Fbas): Set<string> {
  const indexed = indexFbas(fbas);
  return new Set(new Cascade(indexed).largestQuorum().map((node) => indexed.ids[node]));
}

function countedAsRunning(nodes: readonly FbasNode[], state: string, core: ReadonlySet<string>): string {
  const noun = nodes.every(({ id }) => core.has(id)) ? 'core node' : 'node';
  const names = nodes.map(({ id, name }) => name ?? id);
  return `${counted(nodes.length, noun)} reported ${state}, but counted as running (${listed(names, 4)})`;
}

/** Such a node is up, so no filter takes it, but it does not vote on the ledger that the others are at. */
function isOutOfStep({ attributes }: FbasNode): boolean {
  return /^(ahead|behind)$/i.test(String(attributes?.status));
}

/**
 * Warns of the nodes that a result counts on, although they may not vote: those of the core, and those in
 * reach of whatever else was asked about. Also finds the nodes that were asked about and are in no quorum.
 */
export function doubtsAboutNodes(
  { settings, running, forLiveness }: Subject,
  core: ReadonlySet<string>,
  measures: readonly MeasureName[],
  { onWarning }: Control,
): Pick<AnalysisResult, 'reportedDown' | 'inNoQuorum'> {
  const { viewpoint, quorumSets = {} } = settings;
  const asked = forLiveness.nodes
    .map(({ id }) => id)
    .filter((id) => id === viewpoint || Object.hasOwn(quorumSets, id));
  const isAboutAll = measures.some((name) => MEASURES_OF_ALL_NODES.includes(name));
  const inQuorums = isAboutAll || asked.length > 0 ? idsInQuorums(forLiveness) : new Set<string>();
  const reach = asked.length > 0 && !isAboutAll ? reachOf(running, asked) : inQuorums;
  const countedOn = running.nodes.filter(({ id }) => core.has(id) || (inQuorums.has(id) && reach.has(id)));

  const down = countedOn.filter(isDown);
  const flags = down.every(isInactive) ? '--ignore-inactive-nodes or --only-validating' : '--only-validating';
  if (down.length > 0) onWarning?.(`${countedAsRunning(down, 'down', core)}; ${flags} leaves such nodes out`);
  const outOfStep = countedOn.filter(isOutOfStep);
  if (outOfStep.length > 0)
    onWarning?.(
      `${countedAsRunning(outOfStep, 'at another ledger', core)}; --crashed shows the network without such nodes`,
    );
  const stuck = asked.filter((id) => !inQuorums.has(id));
  return {
    reportedDown: down.length > 0 ? sortIds(down.map(({ id }) => id)) : undefined,
    inNoQuorum: stuck.length > 0 ? sortIds(stuck) : undefined,
  };
}

/** What is left of a name without its case, accents, punctuation and legal form. */
function stemOf(name: string, by: string): string {
  const plain = name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}|(?<=\b\p{L})\./gu, '');
  const words = plain.split(/[^\p{L}\p{N}]+/u).filter(Boolean);
  const telling = words.filter((word) => !LEGAL_FORMS.has(word));
  if (telling.length === 0) return plain;
  // The subsidiaries of a provider share little more than its first word.
  return by === 'isp' ? telling[0] : telling.join(' ');
}

/** Groups that are counted apart although they may be one, and nodes that count as groups. Both overstate a buffer. */
export function groupWarnings(by: string, groups: readonly string[], ungrouped: readonly string[]): string[] {
  const alone = new Set(ungrouped);
  const byStem = new Map<string, string[]>();
  for (const name of groups.filter((each) => !alone.has(each))) {
    const stem = stemOf(name, by);
    byStem.set(stem, [...(byStem.get(stem) ?? []), name]);
  }
  const warnings = [...byStem.values()]
    .filter((names) => names.length > 1)
    .map((names) => `${names.map(quote).join(' and ')} look like one group, but are counted apart`);
  if (alone.size === 0) return warnings;
  const kind = by === 'org' ? 'organization' : by;
  return [
    `${counted(alone.size, 'analyzed node')} without a known ${kind}: each counts as a group of its own, so fewer groups than shown may be able to halt or split the network`,
    ...warnings,
  ];
}

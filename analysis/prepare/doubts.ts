// What in the input can make a correct result mislead.
import type { Fbas, FbasNode } from '../../model/fbas.js';
import { quote } from '../../support/errors.js';
import { counted, listed } from '../../support/text.js';
import { isDown, isInactive } from './filters.js';

const LEGAL_FORMS = new Set(
  'the ab ag as bv co company corp corporation gmbh inc incorporated kg limited llc llp lp ltd ltda nv oy plc pte pty sa sarl sas spa srl sro'.split(
    ' ',
  ),
);

export function downNodesAmong(ids: ReadonlySet<string>, { nodes }: Fbas): FbasNode[] {
  return nodes.filter((node) => ids.has(node.id) && isDown(node));
}

export function downWarning(down: readonly FbasNode[]): string {
  const flags = down.every(isInactive) ? '--ignore-inactive-nodes or --only-validating' : '--only-validating';
  const names = listed(
    down.map(({ id, name }) => name ?? id),
    4,
  );
  return `${counted(down.length, 'core node')} reported down, but counted as running (${names}); ${flags} leaves such nodes out`;
}

/** Such a node is up, so no filter takes it, but it does not vote on the ledger that the others are at. */
export function outOfStepWarning(core: ReadonlySet<string>, { nodes }: Fbas): string | undefined {
  const isOutOfStep = ({ attributes }: FbasNode): boolean =>
    /^(ahead|behind)$/i.test(String(attributes?.status));
  const ids = nodes.filter((node) => core.has(node.id) && isOutOfStep(node)).map(({ id }) => id);
  if (ids.length === 0) return undefined;
  return `${counted(ids.length, 'core node')} reported at another ledger, but counted as running (${listed(ids, 4)}); --crashed shows the network without such nodes`;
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
    `${counted(alone.size, 'analyzed node')} without a known ${kind}: each counts as a group of its own, so the buffers may be smaller than they look`,
    ...warnings,
  ];
}

import type { AnalysisResult, Family } from '../../analysis/result.js';
import { listed, readableCount } from '../../support/text.js';
import { networkText, verdictsOf } from '../verdicts.js';
import { familiesOf, namerOf } from '../wording.js';
import { labelled } from './layout.js';

const INDENT = 11;
const BAR_WIDTH = 30;
const MOST_BARS = 12;

/** Neighboring sizes share a bar where there would be too many. */
function histogramLines(histogram: Family['histogram']): string[] {
  const entries = Object.entries(histogram);
  const [first, last] = [Number(entries.at(0)?.[0]), Number(entries.at(-1)?.[0])];
  const span = entries.length > MOST_BARS ? Math.ceil((last - first + 1) / MOST_BARS) : 1;
  const bars = new Map<string, bigint>();
  for (const [size, count] of entries) {
    const from = Number(size) - ((Number(size) - first) % span);
    const to = Math.min(last, from + span - 1);
    const label = from === to ? size : `${from}–${to}`;
    bars.set(label, (bars.get(label) ?? 0n) + BigInt(count));
  }
  const most = [...bars.values()].reduce((a, b) => (a > b ? a : b), 1n);
  const labelWidth = Math.max(...Array.from(bars.keys(), (label) => label.length));
  return Array.from(
    bars,
    ([label, count]) =>
      `  size ${label.padStart(labelWidth)}  ${'█'.repeat(Number((count * BigInt(BAR_WIDTH)) / most)) || '▏'} ${readableCount(count)}`,
  );
}

function familyHeading(label: string, family: Family): string {
  if (family.complete)
    return `${label}: ${readableCount(family.count)}${family.mean === undefined ? '' : ` (mean size ${family.mean})`}`;
  const known =
    family.completeUpToSize > 0
      ? ` ${Object.keys(family.histogram).length > 0 ? 'Exact' : 'There are none'} up to size ${family.completeUpToSize}.`
      : '';
  return `${label}: PARTIAL, because ${family.reason}.${known}`;
}

export function analysisSummary(result: AnalysisResult): string {
  const nameOf = namerOf(result);
  const lines = [labelled('Network', networkText(result), INDENT)];
  for (const { topic, statement, details } of verdictsOf(result)) {
    lines.push(
      labelled(topic, statement, INDENT),
      ...details.map((detail) => labelled('', detail, INDENT + 2)),
    );
  }
  for (const { key, label, family } of result.quorumIntersection === 'no-quorum' ? [] : familiesOf(result)) {
    const scope =
      key === 'minimalSplittingSets'
        ? ` of the ${result.minimalSplittingSets?.scope === 'all' ? 'whole network' : 'core'}`
        : '';
    lines.push(
      '',
      labelled('', familyHeading(label + scope, family), 0),
      ...histogramLines(family.histogram),
    );
    const shares = family.complete && key !== 'minimalQuorums' ? family.shares : [];
    if (shares.some(({ share }) => share !== shares[0].share)) {
      lines.push(
        labelled(
          '  most often:',
          listed(
            shares
              .slice(0, 3)
              .map(({ id, share }) => `${nameOf(id)} (${Number((100 * share).toPrecision(3))}%)`),
          ),
          14,
        ),
      );
    }
  }
  return `${lines.join('\n')}\n`;
}

import type { AnalysisResult, CompleteFamily, Family } from '../../analysis/result.js';
import { listed, readableCount } from '../../support/text.js';
import { causeHint } from '../sentences/causes.js';
import { ESTIMATE_NOTE, repeatFlags } from '../sentences/estimates.js';
import { withFormerCore } from '../sentences/former-core.js';
import { requirementText } from '../sentences/requirements.js';
import { networkText, verdictsOf } from '../sentences/verdicts.js';
import { familiesOf, isEmptySetAlone, namerOf, percentText, scopeText } from '../sentences/wording.js';
import { histogramLines } from './histogram.js';
import { labelled } from './layout.js';

const INDENT = 11;
const MOST_OFTEN = 3;

function familyHeading(label: string, family: Family, isPartial: boolean): string {
  if (isEmptySetAlone(family)) return `${label}: only the empty set, since no further fault is needed`;
  if (family.complete)
    return `${label}: ${readableCount(family.count)}${family.mean === undefined ? '' : ` (mean size ${family.mean})`}`;
  const known =
    family.completeUpToSize > 0
      ? ` ${Object.keys(family.histogram).length > 0 ? 'Exact' : 'There are none'} up to size ${family.completeUpToSize}.`
      : '';
  const state = isPartial ? 'PARTIAL' : 'not counted';
  return `${label}: ${state}, because ${family.reason}.${known}`;
}

function mostOften(shares: CompleteFamily['shares'], nameOf: (id: string) => string): string[] {
  if (shares.every(({ share }) => share === shares[0].share)) return [];
  const shown = shares.slice(0, MOST_OFTEN);
  const tied = shares.slice(MOST_OFTEN).filter(({ share }) => share === shown[MOST_OFTEN - 1].share);
  const names = listed(shown.map(({ id, share }) => `${nameOf(id)} (${percentText(share)})`));
  return [labelled('  most often:', tied.length > 0 ? `${names}, tied with ${tied.length} more` : names, 14)];
}

export function analysisSummary(result: AnalysisResult): string {
  const nameOf = namerOf(result);
  const lines = [labelled('Network', networkText(result), INDENT)];
  for (const { topic, statement, causes = [], details } of verdictsOf(result)) {
    const hint = causes.length > 0 ? causeHint(result) : [];
    lines.push(
      labelled(topic, statement, INDENT),
      ...[...causes, ...hint].map((sentence) => labelled('', sentence, INDENT)),
      ...details.map((detail) => labelled('', detail, INDENT + 2)),
    );
  }
  for (const { key, label, family } of result.quorumIntersection === 'no-quorum'
    ? []
    : familiesOf(withFormerCore(result))) {
    const scope =
      key === 'minimalSplittingSets' || result.settings.viewpoint !== undefined
        ? ` of ${scopeText(result)}`
        : '';
    lines.push(
      '',
      labelled('', familyHeading(label + scope, family, result.partial), 0),
      ...histogramLines(family),
    );
    if (family.complete && key !== 'minimalQuorums') lines.push(...mostOften(family.shares, nameOf));
  }
  if (result.estimation) {
    lines.push(
      '',
      labelled('Estimates', ESTIMATE_NOTE, INDENT),
      `${' '.repeat(INDENT)}To repeat them: ${repeatFlags(result.estimation)}`,
    );
  }
  if (result.requirements) lines.push('');
  result.requirements?.forEach((each, i) =>
    lines.push(labelled(i === 0 ? 'Required' : '', requirementText(each, result), INDENT)),
  );
  return `${lines.join('\n')}\n`;
}

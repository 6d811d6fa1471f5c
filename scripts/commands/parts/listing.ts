// `analyze --list` streams, since a list can be far larger than memory.
import type { Analysis } from '../../../analysis/analyze.js';
import { withFormerCore } from '../../../reports/sentences/former-core.js';
import { familiesOf, namerOf } from '../../../reports/sentences/wording.js';
import { InputError, quote } from '../../../support/errors.js';
import { grouped, printable, toJson } from '../../../support/text.js';

type ListKey = keyof Analysis['knownSets'];

const MAX_LISTED = 100_000_000;

export function listLength(text: string): number {
  if (text !== 'all' && !/^\d+$/.test(text))
    throw new InputError(`it must be a whole number or "all", not ${quote(text)}`);
  return text === 'all' ? Infinity : Number(text);
}

/** The keys of a result under which sets are listed. */
function listsOf(analysis: Analysis): { key: ListKey; label: string }[] {
  const former = { key: 'formerCore', label: 'Minimal splitting sets of the former core' } as const;
  return [...familiesOf(analysis), ...(analysis.formerCore?.minimalSplittingSets ? [former] : [])];
}

export function checkListable(analysis: Analysis, most: number): void {
  for (const { key, label } of most > MAX_LISTED ? listsOf(analysis) : []) {
    const count = analysis.knownSets[key]?.count ?? 0n;
    if (count <= MAX_LISTED) continue;
    throw new InputError(
      `there are ${grouped(count)} ${label.toLowerCase()}, too many to list (the limit is ${grouped(MAX_LISTED)}); try --list 1000`,
    );
  }
}

function* setsOf(analysis: Analysis, key: ListKey, most: number): Generator<string[]> {
  let listed = 0;
  for (const set of analysis.knownSets[key] ?? []) {
    if (listed++ >= most) return;
    yield set;
  }
}

export function* jsonWithSets(analysis: Analysis, most: number): Generator<string> {
  const families = listsOf(analysis);
  for (const [i, [key, value]] of Object.entries(analysis).entries()) {
    const text = `${i === 0 ? '{' : ','}\n  "${key}": ${toJson(value, 2).replaceAll('\n', '\n  ')}`;
    const family = families.find((each) => each.key === key);
    if (!family) {
      yield text;
      continue;
    }
    // The former core's family lies one level deeper.
    const [indent, end] = key === 'formerCore' ? ['      ', '\n    }\n  }'] : ['    ', '\n  }'];
    yield `${text.slice(0, -end.length)},\n${indent}"sets": [`;
    let separator = '';
    for (const set of setsOf(analysis, family.key, most)) {
      yield `${separator}\n${indent}  ${toJson(set)}`;
      separator = ',';
    }
    yield `\n${indent}]${end}`;
  }
  yield '\n}\n';
}

export function* setsAsText(analysis: Analysis, most: number): Generator<string> {
  const nameOf = namerOf(analysis);
  for (const { key: own, label, family } of familiesOf(withFormerCore(analysis))) {
    const key = family === analysis[own] ? own : 'formerCore';
    const count = analysis.knownSets[key]?.count ?? 0n;
    yield `\n${label}${family.complete ? '' : ' (partial)'}${count > most ? `, the first ${grouped(most)}` : ''}:\n`;
    for (const set of setsOf(analysis, key, most)) yield printable(`  {${set.map(nameOf).join(', ')}}\n`);
  }
}

// `analyze --list` streams, since a list can be far larger than memory.
import type { Analysis } from '../analysis/analyze.js';
import type { FamilyKey } from '../analysis/result.js';
import { familiesOf, namerOf } from '../reports/wording.js';
import { InputError, quote } from '../support/errors.js';
import { grouped, printable, toJson } from '../support/text.js';

const MAX_LISTED = 100_000_000;

export function listLength(text: string): number {
  if (text !== 'all' && !/^\d+$/.test(text))
    throw new InputError(`it must be a whole number or "all", not ${quote(text)}`);
  return text === 'all' ? Infinity : Number(text);
}

export function checkListable(analysis: Analysis, most: number): void {
  for (const { key, label } of most > MAX_LISTED ? familiesOf(analysis) : []) {
    const count = analysis.knownSets[key]?.count ?? 0n;
    if (count <= MAX_LISTED) continue;
    throw new InputError(
      `there are ${grouped(count)} ${label.toLowerCase()}, too many to list (the limit is ${grouped(MAX_LISTED)}); try --list 1000`,
    );
  }
}

function* setsOf(analysis: Analysis, key: FamilyKey, most: number): Generator<string[]> {
  let listed = 0;
  for (const set of analysis.knownSets[key] ?? []) {
    if (listed++ >= most) return;
    yield set;
  }
}

export function* jsonWithSets(analysis: Analysis, most: number): Generator<string> {
  const families = familiesOf(analysis);
  for (const [i, [key, value]] of Object.entries(analysis).entries()) {
    const text = `${i === 0 ? '{' : ','}\n  "${key}": ${toJson(value, 2).replaceAll('\n', '\n  ')}`;
    const family = families.find((each) => each.key === key);
    if (!family) {
      yield text;
      continue;
    }
    yield `${text.slice(0, -'\n  }'.length)},\n    "sets": [`;
    let separator = '';
    for (const set of setsOf(analysis, family.key, most)) {
      yield `${separator}\n      ${toJson(set)}`;
      separator = ',';
    }
    yield '\n    ]\n  }';
  }
  yield '\n}\n';
}

export function* setsAsText(analysis: Analysis, most: number): Generator<string> {
  const nameOf = namerOf(analysis);
  for (const { key, label, family } of familiesOf(analysis)) {
    const count = analysis.knownSets[key]?.count ?? 0n;
    yield `\n${label}${family.complete ? '' : ' (partial)'}${count > most ? `, the first ${grouped(most)}` : ''}:\n`;
    for (const set of setsOf(analysis, key, most)) yield printable(`  {${set.map(nameOf).join(', ')}}\n`);
  }
}

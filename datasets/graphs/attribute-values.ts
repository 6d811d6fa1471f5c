import type { Attributes } from '../../model/attributes.js';
import { quote } from '../../support/errors.js';
import { listed } from '../../support/text.js';
import type { Source } from '../input.js';
import { isObject, type JsonObject } from '../json.js';

export type Value = Attributes[string];

/** A leading zero marks a code, such as a postcode. */
const NUMBER = /^[+-]?((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const MOST_LEVELS = 4;

/** A text of a format without types, as the number or truth value that it spells. A blank one has no value. */
export function valueOf(cell = '', hasDecimalComma = false): Value {
  const text = cell.trim();
  if (text === '') return undefined;
  if (/^(true|false)$/i.test(text)) return text.toLowerCase() === 'true';
  const spelled = hasDecimalComma ? text.replace(',', '.') : text;
  const number = NUMBER.test(spelled) ? Number(spelled) : NaN;
  return Number.isFinite(number) ? number : text;
}

/** As in 1.200. Where the comma is the decimal mark, as it mostly is in tables with semicolons, that means 1200. */
export function mayMarkThousands(cell = ''): boolean {
  return /^[+-]?[1-9]\d{0,2}\.\d{3}$/.test(cell.trim());
}

export function attributesFrom(entries: Iterable<readonly [string, Value]>): Attributes | undefined {
  const known = [...entries].filter(([, value]) => value !== undefined);
  return known.length > 0 ? Object.fromEntries(known) : undefined;
}

/** Nested fields get names such as `geoData.countryName`. The names of lists are added to `unread`. */
export function flattened(fields: JsonObject, unread: Set<string>): Attributes | undefined {
  function* entriesOf(object: JsonObject, prefix: string, level: number): Generator<[string, Value]> {
    for (const [key, value] of Object.entries(object)) {
      const name = prefix + key;
      if (isObject(value) && level < MOST_LEVELS) yield* entriesOf(value, `${name}.`, level + 1);
      else if (typeof value !== 'object') yield [name, value as Value];
      else if (value !== null && Object.keys(value).length > 0) unread.add(name);
    }
  }
  return attributesFrom(entriesOf(fields, '', 1));
}

export function warnOfUnread({ warn }: Source, unread: ReadonlySet<string>): void {
  if (unread.size === 0) return;
  const names = listed(Array.from(unread, (name) => quote(name)));
  warn(`an attribute is one text, number or truth value, so these were left out: ${names}`);
}

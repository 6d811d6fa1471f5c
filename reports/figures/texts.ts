// Vega turns every string of a specification into code, and data values into keys of plain objects. So users'
// text stands in one parameter, which is never parsed, and rows are told apart by number.
import { oneLine } from '../../support/text.js';
import type { Spec } from '../article.js';

const PARAMETER = 'texts';

class Reference {
  constructor(
    readonly text: string | readonly (string | readonly string[])[],
    readonly use: (expression: string) => unknown,
  ) {}
}

/** A title, or its lines, that may hold users' text. */
export function verbatim(text: string | readonly string[]): unknown {
  return new Reference(text, (expr) => ({ expr }));
}

const piecesOf = (text: string): string[] => oneLine(text).split(/(?<=[ \-_/]|,(?!\d))/);

/** At most three lines of so many characters. A longer text loses its middle, since names often differ at the end. */
export function linesOf(text: string, width: number): string[] {
  const lines = [''];
  for (const piece of piecesOf(text).flatMap((each) => (each.length > width ? Array.from(each) : each))) {
    if ((lines[lines.length - 1] + piece).trimEnd().length > width) lines.push(piece);
    else lines[lines.length - 1] += piece;
  }
  const kept = lines.length > 3 ? [lines[0], `${lines[1]}…`, lines[lines.length - 1]] : lines;
  return kept.map((line) => line.trim());
}

/** The least width in which these names take two lines, with no word broken. It leaves the room to the plot. */
export function narrowWidth(names: readonly string[], most: number): number {
  const words = names.flatMap(piecesOf).map(({ length }) => length);
  let width = words.reduce((longest, length) => Math.max(longest, length), Math.min(14, most));
  while (width < most && names.some((name) => linesOf(name, width).length > 2)) width++;
  return Math.min(width, most);
}

/** Names that a figure knows by their numbers. */
export class Categories<Name> {
  readonly domain: number[];
  /** The part of an axis or a legend that shows the names. Screen readers get them from the marks. */
  readonly labels: Spec;
  /** What an upright axis needs besides. */
  readonly centered: Spec;
  private readonly numbers: Map<Name, number>;

  /** The most lines that a name takes. */
  readonly lines: number;

  /** @param labelOf A label, or its parts that each start a line. */
  constructor(names: readonly Name[], width = 42, labelOf: (name: Name) => string | string[] = String) {
    const distinct = [...new Set(names)];
    this.numbers = new Map(distinct.map((name, i) => [name, i]));
    this.domain = [...distinct.keys()];
    const wrapped = distinct.map((name) => [labelOf(name)].flat().flatMap((part) => linesOf(part, width)));
    this.lines = wrapped.reduce((most, { length }) => Math.max(most, length), 1);
    const shown = wrapped.map((lines) => (lines.length > 1 ? lines : lines[0]));
    const labelExpr = new Reference(shown, (list) => `${list}[datum.value]`);
    this.labels = { labelExpr, aria: false };
    // Vega centers the first line of a label, and not all of them.
    const labelOffset = new Reference(wrapped, (list) => ({
      expr: `5 - 5 * length(${list}[datum.value] || [''])`,
    }));
    this.centered = { labelOffset, labelLineHeight: 10 };
  }

  /** -1 for a name that is not among them. */
  numberOf(name: Name): number {
    return this.numbers.get(name) ?? -1;
  }
}

/** A plain specification, with its references resolved and no control character left. */
export function withTexts(spec: Spec): Spec {
  const texts = new Map<Reference['text'], number>();
  const resolve = (_key: string, value: unknown): unknown => {
    if (typeof value === 'string') return oneLine(value);
    if (!(value instanceof Reference)) return value;
    const index = texts.get(value.text) ?? texts.size;
    texts.set(value.text, index);
    return value.use(`${PARAMETER}[${index}]`);
  };
  const plain = (value: unknown): unknown => JSON.parse(JSON.stringify(value, resolve));
  const resolved = plain(spec) as Spec;
  return { ...resolved, params: [{ name: PARAMETER, value: plain([...texts.keys()]) }] };
}

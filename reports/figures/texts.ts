// Vega turns every string of a specification into code, and data values into keys of plain objects. So users'
// text stands in one parameter, which is never parsed, and rows are told apart by number.
import { oneLine } from '../../support/text.js';
import type { Spec } from '../article.js';

const PARAMETER = 'texts';

class Reference {
  constructor(
    readonly text: string | readonly string[],
    readonly use: (expression: string) => unknown,
  ) {}
}

/** A title, or its lines, that may hold users' text. */
export function verbatim(text: string | readonly string[]): unknown {
  return new Reference(text, (expr) => ({ expr }));
}

/** Names that a figure knows by their numbers. */
export class Categories<Name> {
  readonly domain: number[];
  /** The part of an axis or a legend that shows the names. Screen readers get them from the marks. */
  readonly labels: Spec;
  private readonly numbers: Map<Name, number>;

  constructor(names: readonly Name[]) {
    const distinct = [...new Set(names)];
    this.numbers = new Map(distinct.map((name, i) => [name, i]));
    this.domain = [...distinct.keys()];
    const labelExpr = new Reference(distinct.map(String), (list) => `${list}[datum.value]`);
    this.labels = { labelExpr, aria: false };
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

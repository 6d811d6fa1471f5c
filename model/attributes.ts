/** What is known of a node or a link, such as its stake or its country. */
export type Attributes = Readonly<Partial<Record<string, string | number | boolean>>>;

export const NO_ATTRIBUTES: Attributes = Object.freeze({});

/** By id, and only of the nodes and links that have any. A link's are found by its start, and then its end. */
export interface GraphAttributes {
  readonly nodes: Map<string, Attributes>;
  readonly links: Map<string, Map<string, Attributes>>;
}

/** A copy that can be added to. */
export function copyAttributes(original?: GraphAttributes): GraphAttributes {
  return {
    nodes: new Map(original?.nodes),
    links: new Map(Array.from(original?.links ?? [], ([from, ends]) => [from, new Map(ends)])),
  };
}

/** Of two values under one name, the later one holds. */
export function addAttributes(known: Map<string, Attributes>, id: string, more: Attributes): void {
  if (Object.keys(more).length === 0) return;
  const earlier = known.get(id);
  known.set(id, earlier ? { ...earlier, ...more } : more);
}

export function addLinkAttributes(
  { links }: GraphAttributes,
  from: string,
  to: string,
  more: Attributes,
): void {
  const ends = links.get(from) ?? new Map<string, Attributes>();
  addAttributes(ends, to, more);
  if (ends.size > 0) links.set(from, ends);
}

export function* linkAttributesIn({ links }: GraphAttributes): Generator<Attributes> {
  for (const ends of links.values()) yield* ends.values();
}

export function namesIn(all: Iterable<Attributes>): string[] {
  const names = new Set<string>();
  for (const attributes of all) for (const name of Object.keys(attributes)) names.add(name);
  return [...names];
}

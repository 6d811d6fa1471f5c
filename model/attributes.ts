/** What is known of a node or a link, such as its stake or its country. */
export type Attributes = Readonly<Partial<Record<string, string | number | boolean>>>;

export const NO_ATTRIBUTES: Attributes = Object.freeze({});

/** A number is a weight and nothing else, which spares most large graphs an object for each link. */
export type Link = Attributes | number | undefined;

export interface GraphAttributes {
  /** By id, and only of the nodes that have any. */
  readonly nodes: Map<string, Attributes>;
  /** In the order of the graph's edges. Empty if none has any. */
  readonly links: readonly Link[];
}

export function attributesOfLink(link: Link): Attributes {
  return typeof link === 'number' ? { weight: link } : (link ?? NO_ATTRIBUTES);
}

/** Of two values under one name, the later one holds. */
export function addAttributes(known: Map<string, Attributes>, id: string, more: Attributes): void {
  if (Object.keys(more).length === 0) return;
  const earlier = known.get(id);
  known.set(id, earlier ? { ...earlier, ...more } : more);
}

/** The same rule for a link. */
export function mergeLinks(earlier: Link, later: Link): Link {
  if (later === undefined || (typeof later === 'object' && Object.keys(later).length === 0)) return earlier;
  return earlier === undefined ? later : { ...attributesOfLink(earlier), ...attributesOfLink(later) };
}

export function* linkAttributesIn({ links }: GraphAttributes): Generator<Attributes> {
  for (const link of links) if (link !== undefined) yield attributesOfLink(link);
}

export function namesIn(all: Iterable<Attributes>): string[] {
  const names = new Set<string>();
  for (const attributes of all) for (const name of Object.keys(attributes)) names.add(name);
  return [...names];
}

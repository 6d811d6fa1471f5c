import type { Attributes } from '../../../model/attributes.js';
import { attributesFrom, type Value, valueOf } from '../attribute-values.js';

type Owner = 'node' | 'edge';

/** GraphML's `key`, or GEXF's `attribute`. */
export interface Declaration {
  name: string;
  type?: string;
  /** The text for those who give none. */
  text: string;
}

function typed(text: string, type?: string): Value {
  if (/string|uri/i.test(type ?? '')) return text.trim() || undefined;
  const value = valueOf(text);
  if (type === 'boolean' && typeof value === 'number') return value !== 0;
  return type !== undefined && typeof value === 'string' && Number.isFinite(Number(value))
    ? Number(value)
    : value;
}

/** The attributes that an XML file declares. GEXF numbers those of nodes and of edges apart. */
export class Declarations {
  private readonly byId = { node: new Map<string, Declaration>(), edge: new Map<string, Declaration>() };

  declare(id: string, declaration: Declaration, owner = 'all'): void {
    if (owner === 'node' || owner === 'all') this.byId.node.set(id, declaration);
    if (owner === 'edge' || owner === 'all') this.byId.edge.set(id, declaration);
  }

  find(owner: Owner, id: string): Declaration {
    return this.byId[owner].get(id) ?? { name: id, text: '' };
  }

  /** The given values, and the defaults of the others. */
  attributesOf(owner: Owner, given: readonly Declaration[]): Attributes | undefined {
    if (given.length + this.byId[owner].size === 0) return undefined;
    const all = [...this.byId[owner].values(), ...given];
    return attributesFrom(all.map(({ name, text, type }) => [name, typed(text, type)]));
  }
}

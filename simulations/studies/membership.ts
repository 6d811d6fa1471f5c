import { sortIds } from '../../model/trust-graph.js';

export interface Turnover {
  joined: string[];
  left: string[];
}

export function difference(ids: readonly string[], others: readonly string[]): string[] {
  const excluded = new Set(others);
  return sortIds(new Set(ids.filter((id) => !excluded.has(id))));
}

export function turnover(before: readonly string[], after: readonly string[]): Turnover {
  return { joined: difference(after, before), left: difference(before, after) };
}

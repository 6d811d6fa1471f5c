import { quote } from '../../support/errors.js';
import { listed } from '../../support/text.js';

/** In a list of edges any text is a node, so a typing error silently makes a new one. This points out likely ones. */
export function suspiciousNames(nodes: readonly string[]): string | undefined {
  const names = nodes.filter((id) => !/^\d+$/.test(id));
  if (names.length > 0 && 4 * names.length <= nodes.length)
    return `most nodes are numbers, but not ${listed(names.slice(0, 100).map(quote), 3)}`;
  const remarks = names.filter((name) => /^[#%]|\s#\s/.test(name));
  if (remarks.length > 0 && 2 * remarks.length < nodes.length)
    return `${quote(remarks[0])} was read as a node; a comment needs a line of its own, and a space after the #`;
  const firstSpelling = new Map<string, string>();
  for (const name of names) {
    const key = name.normalize('NFKC').toLowerCase().replace(/\.$/, '');
    const other = firstSpelling.get(key);
    if (other !== undefined) return `${quote(other)} and ${quote(name)} look alike, but count as two nodes`;
    firstSpelling.set(key, name);
  }
  return undefined;
}

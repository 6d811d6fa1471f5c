import { type IndexedFbas, range } from '../../../model/indexed-fbas.js';

/** The nodes by how many quorum sets list them, the most listed first. */
export function byInfluence({ ids, sets }: IndexedFbas): number[] {
  const listings = new Int32Array(ids.length);
  for (const { validators } of sets) for (const node of validators) listings[node]++;
  return range(ids.length).sort((a, b) => listings[b] - listings[a]);
}

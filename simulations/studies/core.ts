import { coreIds } from '../../model/clusters.js';
import { type Fbas, keepNodes } from '../../model/fbas.js';
import { indexFbas, range, restrict } from '../../model/indexed-fbas.js';
import { withoutPeriphery } from '../../model/periphery.js';
import { sha256 } from '../../support/checksum.js';

/** The core has all minimal quorums, so it alone decides intersection, the top tier and the buffers. */
export function coreOf(fbas: Fbas): Fbas {
  const rest = withoutPeriphery(fbas);
  const core = coreIds(indexFbas(rest));
  return keepNodes(rest, ({ id }) => core.has(id));
}

/** The same however a file orders nodes and quorum sets, and whichever dead validators they name. */
export function keyOf(core: Fbas): string {
  const given = indexFbas(core);
  const byId = range(given.ids.length).sort((a, b) => (given.ids[a] < given.ids[b] ? -1 : 1));
  const { ids, sets, setOf } = restrict(given, byId);
  const keys: string[] = [];
  for (const { threshold, validators, inner } of sets)
    keys.push(sha256(JSON.stringify([threshold, validators, inner.map((set) => keys[set]).sort()])));
  return sha256(JSON.stringify([ids, setOf.map((set) => keys[set])]));
}

// Most nodes of a large network trust upwards, and no cycle of trust leads to them. They change nothing for the rest.
import { Cascade } from './cascade.js';
import { type Fbas, isOneNodeQuorum, keepNodes } from './fbas.js';
import { indexFbas } from './indexed-fbas.js';
import { Numbering } from './numbering.js';
import { innerSetsOf, type QuorumSet, validatorsOf } from './quorum-set.js';

/** A longer quorum set may be shared by all nodes, so it is read only once, and whom it names is never peeled. */
const LONGEST_READ = 200;

interface Peeled {
  numbering: Numbering;
  /** The periphery, each node before those that it names. */
  order: number[];
  rest: Fbas;
}

/** Takes away, again and again, the nodes that no other node names, unless they are a quorum on their own. */
function peel(fbas: Fbas): Peeled {
  const { nodes } = fbas;
  const numbering = new Numbering(nodes.map(({ id }) => id));
  const namers = new Int32Array(nodes.length);
  const ends = new Int32Array(nodes.length + 1);
  const named: number[] = [];
  const long = new Set<QuorumSet>();
  nodes.forEach((each, node) => {
    const { quorumSet } = each;
    const validators = quorumSet && !long.has(quorumSet) ? validatorsOf(quorumSet) : [];
    const isLong = validators.length > LONGEST_READ;
    if (quorumSet && isLong) long.add(quorumSet);
    // By index, which is several times quicker on a frozen list.
    for (let i = 0; i < validators.length; i++) {
      const other = numbering.numberOf(validators[i]);
      if (other === undefined || (other === node && !isLong)) continue;
      namers[other]++;
      if (!isLong) named.push(other);
    }
    ends[node + 1] = named.length;
    if (isOneNodeQuorum(each)) namers[node]++;
  });
  const order: number[] = [];
  namers.forEach((count, node) => count === 0 && order.push(node));
  for (const node of order)
    for (let i = ends[node]; i < ends[node + 1]; i++) if (--namers[named[i]] === 0) order.push(named[i]);
  return { numbering, order, rest: keepNodes(fbas, (_, node) => namers[node] > 0) };
}

/** A part of the network that has all of its clusters, and all nodes that these reach. */
export function withoutPeriphery(fbas: Fbas): Fbas {
  return peel(fbas).rest;
}

/**
 * The same part, and for each node of the whole a 1 if it is in some quorum, with the count of those.
 * Validators must not be listed twice.
 */
export function splitOffPeriphery(fbas: Fbas): { rest: Fbas; isInQuorum: Uint8Array; inQuorums: number } {
  const { numbering, order, rest } = peel(fbas);
  const stands = new Uint8Array(fbas.nodes.length);
  for (const node of new Cascade(indexFbas(rest)).largestQuorum())
    stands[numbering.add(rest.nodes[node].id)] = 1;
  const isSatisfied = (quorumSet: QuorumSet): boolean => {
    const { threshold, validators } = quorumSet;
    const inner = innerSetsOf(quorumSet);
    let agreeing = inner.length > 0 ? inner.filter(isSatisfied).length : 0;
    for (let i = 0; i < validators.length && agreeing < threshold; i++) {
      const node = numbering.numberOf(validators[i]);
      if (node !== undefined) agreeing += stands[node];
    }
    return agreeing >= threshold;
  };
  for (const node of order.reverse()) {
    const { quorumSet } = fbas.nodes[node];
    // It may count on itself.
    stands[node] = 1;
    stands[node] = Number(quorumSet !== undefined && isSatisfied(quorumSet));
  }
  return { rest, isInQuorum: stands, inQuorums: stands.reduce((sum, each) => sum + each, 0) };
}

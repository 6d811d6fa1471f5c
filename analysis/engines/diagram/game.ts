// The game in which a set of nodes wins if it contains a quorum.
import type { IndexedFbas } from '../../../model/indexed-fbas.js';
import { and, branch, or } from '../../kernel/bdd.js';
import { type Budget, NodeTable, ONE, type Packed, ZERO } from '../../kernel/node-table.js';
import { buildQuorumDiagram, containsQuorum, watchQuorums } from './liveness.js';
import { initialOrder } from './order.js';
import type { CostForecast } from './cost-forecast.js';

/** A monotone BDD, and the player that each level stands for. */
export interface Game<Player> {
  wins: Packed;
  players: readonly Player[];
}

export function quorumGame(fbas: IndexedFbas, forecast: CostForecast): Game<number> {
  const diagram = buildQuorumDiagram(fbas, initialOrder(fbas), forecast, watchQuorums(fbas, forecast));
  const wins = forecast.during(diagram.table.size, (tally) => containsQuorum(diagram, tally));
  return { wins: diagram.table.pack(wins), players: diagram.order };
}

/** The game in which each node is present with its owner. A node without one is always present. */
export function playedBy(
  { wins: { nodes, root }, players }: Game<number>,
  ownerOf: (node: number) => string | undefined,
  budget: Budget,
): Game<string> {
  const table = new NodeTable(budget);
  const owners = [...new Set(players.flatMap((node) => ownerOf(node) ?? []))];
  const isPresent = players.map((node) => {
    const owner = ownerOf(node);
    return owner === undefined ? ONE : branch(table, owners.indexOf(owner), ZERO, ONE);
  });
  const made = table.memo(root);
  made.set([ZERO, ONE]);
  for (let node = 2; node <= root; node++) {
    const within = and(table, isPresent[nodes[3 * node]], made[nodes[3 * node + 2]]);
    made[node] = or(table, made[nodes[3 * node + 1]], within);
  }
  return { wins: table.pack(made[root]), players: owners };
}

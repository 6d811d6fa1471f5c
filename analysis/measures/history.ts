// History loss, after python-fbas: the fewest nodes with a sound archive in any quorum.
import { Cascade } from '../../model/cascade.js';
import { sortIds } from '../../model/trust-graph.js';
import { playedBy, quorumGame } from '../engines/diagram/game.js';
import { CostForecast } from '../engines/diagram/cost-forecast.js';
import { smallestSet } from '../kernel/zdd.js';
import type { MeasureEngine } from './measure.js';

export const history: MeasureEngine = ({ fbas, groupOf, withSoundArchive = [] }, findings, allowance) => {
  const sound = new Set(withSoundArchive);
  const keeperOf = (node: number): string | undefined =>
    sound.has(node) ? (groupOf ?? fbas.ids)[node] : undefined;
  const report = (keepers: Iterable<string>, atLeast: number): boolean => {
    const example = sortIds(keepers);
    const isDone = atLeast === example.length;
    findings.measured({ results: { historyLoss: { atLeast, atMost: example.length, example } }, isDone });
    return isDone;
  };
  const cascade = new Cascade(fbas);
  if (cascade.standing === 0) return findings.measured({ results: {}, isDone: true });
  if (!cascade.isBlocking(sound)) return void report([], 0);
  const guess = cascade.minimalQuorum(sound).flatMap((node) => keeperOf(node) ?? []);
  if (report(new Set(guess), 1)) return;

  const game = quorumGame(fbas, new CostForecast(allowance));
  const { wins, players } = playedBy(game, keeperOf, allowance);
  const fewest = (smallestSet(wins) ?? []).map((level) => players[level]);
  report(fewest, fewest.length);
};

// The further measures on real networks.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { AnalysisResult } from '../../analysis/result.js';
import { type Benchmark, measureCommand, ratioText, secondsText } from './measure.js';

export const measures: Benchmark = function* ({ dataDir, folder }) {
  yield ['Task', 'Time', 'Target'];
  const stellar = join(dataDir, 'stellar', 'stellarbeat_nodes_2025-11-13.json');
  if (existsSync(stellar)) {
    const all = measureCommand(['analyze', stellar, '--measure', 'intact,critical,influence,history,live']);
    yield ['All measures and families, Stellar 2025', secondsText(all), 'under 3 s'];
  }
  const core = join(dataDir, 'cores', '2020-01.json');
  if (existsSync(core)) {
    const blocking = measureCommand(['analyze', core, '--only', 'blocking']);
    const influence = measureCommand(['analyze', core, '--only', 'intersection', '--measure', 'influence']);
    const ratio = ratioText(influence.seconds / blocking.seconds);
    yield ['Influence, core of 2020', `${secondsText(influence)}, ${ratio} its blocking sets`, 'at most 2×'];
  }
  const graph = join(dataDir, 'caida', '20200101.as-rel2.txt.bz2');
  if (existsSync(graph)) {
    const network = join(folder, 'network-2020.json');
    writeFileSync(network, measureCommand(['simulate', 'higher-tier-neighbors', '--graph', graph], 1).stdout);
    const live = measureCommand([
      'analyze',
      network,
      '--only',
      'intersection',
      '--measure',
      'live',
      '--json',
    ]);
    const { liveShare = [] } = JSON.parse(live.stdout) as AnalysisResult;
    const margin = Math.max(...liveShare.flatMap(({ value, low, high }) => [value - low, high - value]));
    yield [
      'Live share, whole network of 2020',
      `${secondsText(live)} to ±${margin.toFixed(4)}`,
      'under 10 s to ±0.01',
    ];
  }
};

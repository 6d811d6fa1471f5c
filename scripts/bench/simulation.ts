import { basename, join } from 'node:path';
import { datasetFiles } from '../../datasets/data-folder.js';
import { generateGraph } from '../../datasets/generators/generate.js';
import { formatGraph } from '../../datasets/graphs/format-graph.js';
import { readGraph } from '../../datasets/graphs/read-graph.js';
import { batched, writeAtomically } from '../../support/files.js';
import { grouped } from '../../support/text.js';
import { type Benchmark, measureCommand, memoryText, secondsText } from './measure.js';

/** Higher-Tier Neighbors from a graph file to a JSON file. Time and memory per edge show whether it is linear. */
export const simulation: Benchmark = async function* ({ folder, dataDir }) {
  yield ['Graph', 'Edges', 'Time', 'Memory', 'Time per edge'];
  const generated = [30_000, 100_000, 300_000].map((n) => {
    const file = join(folder, `internet-like-${n}.txt`);
    writeAtomically(file, batched(formatGraph(generateGraph(`internet-like:n=${n}`), file)));
    return file;
  });
  for (const file of [...datasetFiles(dataDir, 'caida', /^(2010|2015|2020|2024)0101\./), ...generated]) {
    const { edgeCount } = await readGraph(file);
    const run = measureCommand([
      'simulate',
      'higher-tier-neighbors',
      '--graph',
      file,
      '--out',
      join(folder, 'network.json'),
    ]);
    yield [
      basename(file),
      grouped(edgeCount),
      secondsText(run),
      memoryText(run),
      `${((1e6 * run.seconds) / edgeCount).toFixed(1)} µs`,
    ];
  }
};

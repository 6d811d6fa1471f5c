import { basename, join } from 'node:path';
import { datasetFiles } from '../../datasets/data-folder.js';
import { generateGraph } from '../../datasets/generators/generate.js';
import { formatGraph } from '../../datasets/graphs/format-graph.js';
import { readGraph } from '../../datasets/graphs/read-graph.js';
import { batched, writeAtomically } from '../../support/files.js';
import { grouped } from '../../support/text.js';
import { type Benchmark, measureCommand, memoryText, ratioText, secondsText } from './measure.js';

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

// All Neighbors, as a user would write it.
const OWN_POLICY = `export default {
  name: 'own',
  configure({ node, neighbors }: { node: string; neighbors(id: string): string[] }) {
    const validators = [node, ...neighbors(node)];
    return { threshold: Math.ceil((2 * validators.length + 1) / 3), validators };
  },
};`;

export const ownPolicy: Benchmark = function* ({ folder, dataDir }) {
  yield ['Graph', 'Built-in', 'TypeScript file', 'Ratio'];
  const graph = datasetFiles(dataDir, 'caida', /^20200101\./).at(0) ?? 'internet-like:n=67000';
  writeAtomically(join(folder, 'own.ts'), OWN_POLICY);
  const [builtIn, own] = ['all-neighbors', join(folder, 'own.ts')].map((policy) =>
    measureCommand(['simulate', policy, '--graph', graph]),
  );
  // The first node also records which policy made the file.
  const quorumSetsIn = ({ stdout }: typeof own): string =>
    JSON.stringify((JSON.parse(stdout) as { quorumSet: unknown }[]).map(({ quorumSet }) => quorumSet));
  if (quorumSetsIn(builtIn) !== quorumSetsIn(own))
    throw new Error('the two policies gave different networks');
  yield [basename(graph), secondsText(builtIn), secondsText(own), ratioText(own.seconds / builtIn.seconds)];
};

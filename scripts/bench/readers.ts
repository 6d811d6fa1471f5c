import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { formatGraph } from '../../datasets/graphs/format-graph.js';
import { spellings } from '../../datasets/graphs/spellings.js';
import { type TrustGraph, TrustGraphBuilder } from '../../model/trust-graph.js';
import { batched, writeAtomically } from '../../support/files.js';
import { Random } from '../../support/random.js';
import { grouped } from '../../support/text.js';
import { type Benchmark, measureCommand, memoryText, secondsText } from './measure.js';

// The size of CAIDA's graph of 2024.
const NODES = 76_351;
const LINKS = 600_000;

function randomGraph(scale: number): TrustGraph {
  const random = new Random(0, 'readers');
  const graph = new TrustGraphBuilder();
  for (let i = 0; i < scale * LINKS; i++) {
    const node = 2 + (i % (scale * NODES - 1));
    graph.addEdge(String(node), String(1 + random.below(node - 1)), i % 4 > 0);
  }
  // A second cluster settles intersection at once, so that analyzing the network only reads and reduces it.
  graph.addEdge(String(scale * NODES + 1), String(scale * NODES + 2), true);
  return graph.build();
}

/** A matrix grows with the square of its nodes, so this one has as many cells as the others have links. */
function matrixGraph(scale: number): TrustGraph {
  const nodes = Math.round(Math.sqrt(scale * LINKS));
  const graph = new TrustGraphBuilder();
  for (let node = 2; node <= nodes; node++) graph.addEdge(String(node), String(node >> 1));
  return graph.build();
}

function rowOf(format: string, size: string, file: string, run: ReturnType<typeof measureCommand>): string[] {
  return [format, size, `${Math.round(statSync(file).size / 1e6)} MB`, secondsText(run), memoryText(run)];
}

/** Every reader at the size of the 2024 graph and at ten times that, which shows whether it is linear. */
export const readers: Benchmark = function* ({ folder }) {
  yield ['Format', 'Links', 'File', 'Time', 'Memory'];
  const graphs = [1, 10].map((scale) => ({ scale, graph: randomGraph(scale) }));
  for (const ending of ['txt', 'csv', 'json', 'graphml', 'network.json']) {
    for (const { scale, graph } of graphs) {
      const file = join(folder, `${scale}.${ending}`);
      const isNetwork = ending === 'network.json';
      if (isNetwork)
        measureCommand(
          ['simulate', 'all-neighbors', '--graph', join(folder, `${scale}.txt`), '--out', file],
          1,
        );
      else writeAtomically(file, batched(formatGraph(graph, file)));
      const run = measureCommand(
        isNetwork ? ['analyze', file, '--only', 'intersection', '--json'] : ['graph', file],
        1,
      );
      yield rowOf(ending, grouped(scale * LINKS), file, run);
    }
  }
  for (const [format, spell] of Object.entries(spellings)) {
    for (const { scale, graph } of graphs) {
      const file = join(folder, `${scale}.${format}`);
      const isMatrix = format === 'adjacency-matrix';
      writeAtomically(file, batched(spell(isMatrix ? matrixGraph(scale) : graph)));
      const run = measureCommand(
        ['graph', file, ...(format === 'adjacency-list' ? ['--format', format] : [])],
        1,
      );
      yield rowOf(format, `${grouped(scale * LINKS)}${isMatrix ? ' cells' : ''}`, file, run);
      rmSync(file);
    }
  }
};

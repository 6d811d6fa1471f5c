import { generators, isGenerator } from '../../datasets/generators/generate.js';
import { describeGraph, type GraphDescription } from '../../datasets/graphs/describe-graph.js';
import { formatGraph } from '../../datasets/graphs/format-graph.js';
import { type GraphOptions, readGraph } from '../../datasets/graphs/read-graph.js';
import { catalogText } from '../../reports/terminal/catalog.js';
import { FORMAT_VERSION } from '../../support/installation.js';
import { checkNotInputs } from '../../support/overwriting.js';
import { grouped } from '../../support/text.js';
import { type Command, flag, operand } from '../command-line/command.js';
import { asOptions, graphFileFlags, type RenamedFlags, shared } from '../command-line/flags.js';
import { printJson, printOrWrite, say, terminal } from '../command-line/terminal.js';

const LABELS: Record<keyof GraphDescription, string> = {
  nodes: 'Nodes',
  customerLinks: 'One-way (customer) links',
  peerLinks: 'Two-way (peer) links',
  withoutNeighbors: 'Nodes that trust nobody',
  largestOutDegree: 'Largest out-degree',
  largestInDegree: 'Largest in-degree',
  components: 'Connected parts',
  largestStrongComponent: 'Largest strong component',
};

async function run(
  source: string,
  flags: GraphOptions & RenamedFlags & { out?: string; json?: boolean },
): Promise<void> {
  if (flags.out !== undefined)
    checkNotInputs([flags.out], [isGenerator(source) ? undefined : source, flags.attributes]);
  const graph = await readGraph(source, { ...asOptions(flags), ...terminal });
  if (flags.out !== undefined) await printOrWrite(formatGraph(graph, flags.out, terminal), flags.out);
  if (flags.out === '-') return;
  const description = describeGraph(graph);
  const lines = Object.entries(LABELS).map(
    ([key, label]) => label.padEnd(26) + grouped(description[key as keyof GraphDescription]).padStart(10),
  );
  await (flags.json
    ? printJson({ formatVersion: FORMAT_VERSION, kind: 'graph', ...description })
    : say(lines.join('\n')));
}

export const command: Command = {
  description: 'describe a trust graph, convert it, or generate one',
  operands: [
    operand('<file|generator>', 'a graph in any format under --format; - for standard input; or a generator'),
  ],
  flags: [
    flag(
      '--out <file>',
      "also write it, as .csv, .json, .graphml, .gexf or in CAIDA's format (.txt); - writes only that, to standard output",
    ),
    shared.json,
    shared.seed,
    ...graphFileFlags,
  ],
  notes: () => `Generators, written name:key=value,key=value:\n${catalogText(generators)}`,
  examples: [
    'fbas-lab graph data/caida/19980101.as-rel.txt.bz2',
    'fbas-lab graph barabasi-albert:n=200,m=3 --out graph.csv',
  ],
  run,
};

import { existsSync } from 'node:fs';
import { basename, dirname, relative, resolve } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { checkArchiveEnd } from '../../datasets/compression.js';
import { findDay } from '../../datasets/dates.js';
import { isGenerator, parseRecipe } from '../../datasets/generators/generate.js';
import { parseAttributeTable } from '../../datasets/graphs/attribute-table.js';
import { graphOfBytes } from '../../datasets/graphs/read-graph.js';
import { parseRelations } from '../../datasets/graphs/relations.js';
import { withAttributes } from '../../datasets/graphs/with-attributes.js';
import { readBytes, sourceOf } from '../../datasets/input.js';
import { sha256 } from '../../support/checksum.js';
import type { Control } from '../../support/control.js';
import { InputError } from '../../support/errors.js';
import { inNaturalOrder } from '../../support/natural-order.js';
import { recordGivenGraph } from '../simulator/graph-input.js';
import type { Experiment } from './experiment-file.js';
import type { SweepCell } from './sweep-cell.js';

// Parsing hundreds of larger graphs would keep a cluster waiting for minutes, so they are checked only for being whole.
export const PARSED_AHEAD_BYTES = 500_000;
const BYTES_PER_WEIGHT = 5000;
const EDGES_PER_WEIGHT = 2000;

export type WeightedGraph = SweepCell['graph'] & { weight: number };

function filesFor(entry: string, folder: string, dataDir: string): string[] {
  const [cwd, pattern] = entry.startsWith('$DATA/')
    ? [resolve(dataDir), entry.slice('$DATA/'.length)]
    : [folder, entry];
  if (!isDynamicPattern(pattern) || existsSync(resolve(cwd, pattern))) return [resolve(cwd, pattern)];
  const files = globSync(pattern, { cwd, absolute: true, expandDirectories: false }).filter(
    (file) => !file.endsWith('.tmp'),
  );
  if (files.length === 0) throw new InputError(`no file matches ${pattern} in ${cwd}`);
  return inNaturalOrder(files.map((file) => resolve(file)));
}

async function tableOf(
  { attributes, allowExtraIds, encoding }: Experiment,
  folder: string,
  dataDir: string,
): Promise<WeightedGraph['table']> {
  if (attributes === undefined) return undefined;
  const [source, ...others] = filesFor(attributes, folder, dataDir);
  if (others.length > 0) throw new InputError(`${attributes} matches several files; name one`);
  const bytes = await readBytes(source);
  parseAttributeTable(await sourceOf(source, bytes, { encoding }));
  return { source, sha256: sha256(bytes), allowExtraIds, encoding };
}

/** The experiment's graphs: patterns expanded, recipes checked, and files checked and hashed. */
export async function graphsOf(
  experiment: Experiment,
  dataDir: string,
  control: Control,
  checkCount: (graphs: number) => void,
): Promise<WeightedGraph[]> {
  const folder = dirname(resolve(experiment.file));
  const { directed, header, encoding, format, relations } = experiment;
  await experiment.at(['relations'], () => parseRelations(relations));
  const reading = { directed, header, encoding, format, relations };
  const table = await experiment.at(['attributes'], () => tableOf(experiment, folder, dataDir));
  const joining = { ...control, encoding, attributes: table?.source, allowExtraIds: table?.allowExtraIds };
  const graphs = new Map<string, WeightedGraph>();
  for (const [i, entry] of experiment.graphs.entries()) {
    await experiment.at(['graphs', i], async () => {
      const given = experiment.given?.graphs.get(entry);
      if (given) {
        await withAttributes(given, joining);
        graphs.set(entry, {
          label: entry,
          source: entry,
          sha256: recordGivenGraph(given).sha256,
          date: findDay(entry),
          given: () => given,
          reading: {},
          weight: given.edgeCount / EDGES_PER_WEIGHT,
        });
        return checkCount(graphs.size);
      }
      if (isGenerator(entry) || /^[a-z][a-z-]+:/.test(entry)) {
        const { generator, params } = parseRecipe(entry);
        graphs.set(entry, {
          label: entry,
          source: entry,
          reading: { directed: reading.directed },
          weight: generator.edges(params) / EDGES_PER_WEIGHT,
        });
        return checkCount(graphs.size);
      }
      if (/^\w+=/.test(entry))
        throw new InputError('put a generator with commas in quotes, as in "barabasi-albert:n=200,m=3"');
      const files = filesFor(entry, folder, dataDir).filter((file) => !graphs.has(file));
      checkCount(graphs.size + files.length);
      for (const file of files) {
        control.onProgress?.({ task: `checking ${basename(file)}` });
        const bytes = await readBytes(file);
        if (bytes.length > PARSED_AHEAD_BYTES) checkArchiveEnd(file, bytes);
        else await graphOfBytes(file, bytes, { ...reading, ...joining });
        graphs.set(file, {
          label: basename(file),
          source: file,
          sha256: sha256(bytes),
          date: findDay(basename(file)),
          reading,
          weight: bytes.length / BYTES_PER_WEIGHT,
        });
      }
    });
  }
  const all = Array.from(graphs.values(), (graph) => (table ? { ...graph, table } : graph));
  return all.map((graph) =>
    all.some((other) => other !== graph && other.label === graph.label)
      ? { ...graph, label: relative(folder, graph.source) }
      : graph,
  );
}

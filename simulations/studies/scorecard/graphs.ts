// Which graphs a scorecard has, in which order, and which of them are held out.
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { findDay } from '../../../datasets/dates.js';
import { isGenerator, parseRecipe } from '../../../datasets/generators/generate.js';
import { readGraph } from '../../../datasets/graphs/read-graph.js';
import type { TrustGraph } from '../../../model/trust-graph.js';
import { InputError } from '../../../support/errors.js';
import { checkNumber } from '../../../support/parameters.js';
import { Random } from '../../../support/random.js';
import { counted } from '../../../support/text.js';
import { type ListedGraph, nameGraphs } from '../../simulator/given.js';
import { type GraphRecord, recordGivenGraph } from '../../simulator/graph-input.js';
import { fileChecksum, isStream, type Source } from '../study-cell.js';
import type { StudyOptions } from '../study.js';
import type { ScoredGraph } from './result.js';

export interface GraphEntry extends ScoredGraph {
  graph: Source<TrustGraph>;
  record: GraphRecord;
}

async function entryOf(
  source: string,
  given: TrustGraph | undefined,
  options: StudyOptions,
): Promise<GraphEntry> {
  const isGenerated = !given && isGenerator(source);
  if (isGenerated) parseRecipe(source);
  // A pipe can be read only once, and a name that leads nowhere gets its error here, before any work.
  else if (!given && (isStream(source) || !existsSync(source))) given = await readGraph(source, options);
  const name = isGenerated ? source : basename(source);
  const sha256 = given ? recordGivenGraph(given).sha256 : await fileChecksum(source);
  return {
    name,
    source,
    date: isGenerated ? undefined : findDay(name),
    graph: given ? { source, given: () => given } : { source, sha256 },
    record: sha256 === undefined ? { name } : { name, sha256 },
  };
}

/** The same seed and names give the same choice, in whatever order they come. */
function heldOutAmong(names: readonly string[], share: number, seed = 0): Set<string> {
  const count = Math.round(checkNumber('the share to hold out', share, { min: 0, max: 1 }) * names.length);
  if (share > 0 && (count === 0 || count === names.length))
    throw new InputError(
      `to hold out ${share} of ${counted(names.length, 'graph')} leaves none ${count === 0 ? 'apart' : 'to tune on'}`,
    );
  return new Set(new Random(seed, 'hold-out').shuffled(names.toSorted()).slice(0, count));
}

export async function graphEntries(
  listed: readonly ListedGraph[],
  options: StudyOptions & { holdOut?: number },
): Promise<GraphEntry[]> {
  if (listed.length === 0) throw new InputError('name at least one graph');
  const { names, objects } = nameGraphs(listed);
  // Two folders may both have the same snapshot.
  const byContent = new Map<string, GraphEntry>();
  for (const source of new Set(names)) {
    const entry = await entryOf(source, objects.get(source), options);
    const key = JSON.stringify([entry.name, entry.record.sha256 ?? source]);
    if (!byContent.has(key)) byContent.set(key, entry);
  }
  const all = [...byContent.values()];
  const entries = all.map((entry) => {
    const isShared = all.some((other) => other !== entry && other.name === entry.name);
    return isShared
      ? { ...entry, name: entry.source, record: { ...entry.record, name: entry.source } }
      : entry;
  });
  if (entries.every(({ date }) => date !== undefined))
    entries.sort((a, b) => Date.parse(a.date ?? '') - Date.parse(b.date ?? ''));
  const heldOut = heldOutAmong(
    entries.map(({ name }) => name),
    options.holdOut ?? 0,
    options.seed,
  );
  return entries.map((entry) => (heldOut.has(entry.name) ? { ...entry, heldOut: true } : entry));
}

/** So many, spread evenly from the first to the last. */
export function spreadOver<T>(items: readonly T[], count: number): T[] {
  if (count >= items.length) return [...items];
  const gap = (items.length - 1) / Math.max(1, count - 1);
  return Array.from({ length: count }, (_, i) => items[Math.round(i * gap)]);
}

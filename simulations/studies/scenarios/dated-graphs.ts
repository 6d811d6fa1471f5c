import { basename } from 'node:path';
import { findDay } from '../../../datasets/dates.js';
import { isGenerator } from '../../../datasets/generators/generate.js';
import type { Control } from '../../../support/control.js';
import { InputError } from '../../../support/errors.js';
import { inNaturalOrder } from '../../../support/natural-order.js';
import { listed } from '../../../support/text.js';

export interface DatedGraph {
  graph: string;
  date?: string;
}

const isSameOrder = (a: readonly string[], b: readonly string[]): boolean =>
  a.every((name, i) => name === b[i]);

/** Whether these are numbered files as a shell lists them: as texts, and in some locales without their signs. */
function isFromShell(files: readonly string[]): boolean {
  const stems = new Set(files.map((file) => file.replace(/\d+/g, '0')));
  if (stems.size > 1 || new Set(files).size < files.length || files.some(isGenerator)) return false;
  const bare = files.map((file) => file.replace(/[^\p{L}\d]/gu, ''));
  return [files, bare].some((names) => isSameOrder(names, names.toSorted()));
}

/** The given order, unless it is a shell's step1, step10, step2. */
function byNumber(graphs: readonly string[], { onWarning }: Control): readonly string[] {
  const natural = inNaturalOrder(graphs);
  if (isSameOrder(graphs, natural) || !isFromShell(graphs)) return graphs;
  // Counting down may be meant.
  const order = isSameOrder(graphs, natural.toReversed()) ? graphs : natural;
  const how = order === natural ? 'by their numbers, not as given' : 'as given, against their numbers';
  onWarning?.(`the graphs are taken ${how}: ${listed(order.map((file) => basename(file)))}`);
  return order;
}

/** By the dates in their names, or as given if none has one. */
export function inOrderOfTime(graphs: readonly string[], control: Control = {}): DatedGraph[] {
  if (graphs.length < 2)
    throw new InputError(`a network evolves through two graphs or more, not ${graphs.length}`);
  const all = graphs.map((graph) => ({ graph, date: findDay(basename(graph)) }));
  if (all.every(({ date }) => date === undefined))
    return byNumber(graphs, control).map((graph) => ({ graph }));
  const graphOn = new Map<string, string>();
  for (const { graph, date } of all) {
    if (date === undefined)
      throw new InputError(`${graph}: unlike other graphs, it has no date in its name, such as 2020-05-09`);
    const other = graphOn.get(date);
    if (other !== undefined) throw new InputError(`${other} and ${graph} are both of ${date}; leave one out`);
    graphOn.set(date, graph);
  }
  return [...graphOn.keys()].sort().map((date) => ({ graph: graphOn.get(date) ?? '', date }));
}

import { basename } from 'node:path';
import { findDay } from '../../../datasets/dates.js';
import { InputError } from '../../../support/errors.js';

export interface DatedGraph {
  graph: string;
  date?: string;
}

/** By the dates in their names, or as given if none has one. */
export function inOrderOfTime(graphs: readonly string[]): DatedGraph[] {
  if (graphs.length < 2)
    throw new InputError(`a network evolves through two graphs or more, not ${graphs.length}`);
  const all = graphs.map((graph) => ({ graph, date: findDay(basename(graph)) }));
  if (all.every(({ date }) => date === undefined)) return all;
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

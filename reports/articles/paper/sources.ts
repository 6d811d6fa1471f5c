import type { PaperGraph } from '../../../simulations/paper/context.js';
import type { PolicyRun } from '../../../simulations/paper/graph-policies.js';
import type { PaperResult } from '../../../simulations/paper/run-paper.js';
import { counted } from '../../../support/text.js';

const DOWNLOAD_COMMAND = 'fbas-lab paper --download';

/** Which data a figure shows. It stands in the figure itself, which may travel without its page. */
export function sourceText(run: PolicyRun, { editions }: Pick<PaperResult, 'editions'>): string {
  const leftOut = run.graph.nodes - run.analysis.nodeCount;
  const without = leftOut > 0 ? ` Without ${counted(leftOut, 'one-node quorum')}.` : '';
  if (run.key === 'stand-in')
    return `Generated stand-in graph, not real data.${without} For CAIDA’s graphs run: ${DOWNLOAD_COMMAND}`;
  const edition = isOtherEdition(run, editions) ? ', in another edition than the paper’s' : '';
  return `CAIDA AS graph of January ${run.key}${edition}.${without}`;
}

export const isOtherEdition = ({ key }: PaperGraph, editions: readonly string[]): boolean =>
  editions.some((note) => note.startsWith(`The ${key} `));

export function graphName({ key }: PaperGraph): string {
  return key === 'stand-in' ? 'the stand-in graph' : `the ${key} graph`;
}

/** What a run is based on, and how to get what it lacks. */
export function dataNotice(graphs: readonly PaperGraph[]): string {
  const how = `\`${DOWNLOAD_COMMAND}\` (in a clone: \`npm start -- --download\`)`;
  if (graphs[0].key === 'stand-in') {
    return `No CAIDA snapshots were found, so the graph experiments use a generated stand-in, and their numbers say nothing about the Internet. ${how} gets the real ones.`;
  }
  const used = `The graph experiments use CAIDA’s real ${graphs.map(({ key }) => key).join(' and ')} data.`;
  return graphs.length > 1 ? used : `${used} ${how} gets the paper’s other snapshot.`;
}

import { parseGraph } from '../datasets/graphs/read-graph.js';
import { sourceOf } from '../datasets/input.js';
import { parseNetwork } from '../datasets/networks/read-network.js';

async function read(content, options, parse) {
  const warnings = [];
  const source = await sourceOf('file', Buffer.from(content), {
    ...options,
    onWarning: (message) => warnings.push(message),
  });
  return { ...(await parse(source)), warnings };
}

export const graphFrom = (content, options = {}) =>
  read(content, options, async (source) => ({ graph: await parseGraph(source, options) }));

export const networkFrom = (content, options = {}) => read(content, options, parseNetwork);

export const edgesOf = (graph) =>
  graph.nodes.flatMap((from) => graph.neighbors(from).map((to) => `${from}>${to}`));

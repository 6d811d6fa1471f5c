// A graph as other tools write it, for the round-trip tests and the benchmark of the readers.
import { targetsOf } from '../../model/adjacency.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import type { GraphFormatName } from './options.js';

type Lines = Generator<string>;

function* edges(graph: TrustGraph, write: (from: number, to: number) => string): Lines {
  for (const from of graph.nodes.keys())
    for (const to of targetsOf(graph.adjacency, from)) yield `${write(from, to)}\n`;
}

/** They take a graph whose nodes are the numbers from 1 up, each with a link. */
export const spellings = {
  *arrows(graph): Lines {
    yield* edges(graph, (from, to) => `${from + 1} -> ${to + 1}`);
  },
  *'adjacency-list'(graph): Lines {
    for (const id of graph.nodes) yield `${[id, ...graph.neighbors(id)].join(' ')}\n`;
  },
  *'adjacency-matrix'(graph): Lines {
    yield `,${graph.nodes.join()}\n`;
    for (const [from, id] of graph.nodes.entries())
      yield `${id},${graph.nodes.map((_, to) => Number(graph.hasEdge(from, to))).join()}\n`;
  },
  *snap(graph): Lines {
    yield '# Directed graph\n# FromNodeId\tToNodeId\tRelationship\n';
    yield* edges(graph, (from, to) =>
      graph.hasEdge(to, from)
        ? `${from + 1}\t${to + 1}\t0`
        : `${from + 1}\t${to + 1}\t-1\n${to + 1}\t${from + 1}\t1`,
    );
  },
  *konect(graph): Lines {
    yield '% asym unweighted\n';
    yield* edges(graph, (from, to) => `${from + 1} ${to + 1}`);
  },
  *'matrix-market'(graph): Lines {
    yield '%%MatrixMarket matrix coordinate pattern general\n';
    yield `${graph.nodes.length} ${graph.nodes.length} ${graph.edgeCount}\n`;
    yield* edges(graph, (from, to) => `${from + 1} ${to + 1}`);
  },
  *pajek(graph): Lines {
    yield `*Vertices ${graph.nodes.length}\n`;
    for (const id of graph.nodes) yield `${id} "${id}"\n`;
    yield '*Arcs\n';
    yield* edges(graph, (from, to) => `${from + 1} ${to + 1} 1.0`);
  },
  *gml(graph): Lines {
    yield 'graph [\ndirected 1\n';
    for (const [node, id] of graph.nodes.entries()) yield `node [ id ${node} label "${id}" ]\n`;
    yield* edges(graph, (from, to) => `edge [ source ${from} target ${to} ]`);
    yield ']\n';
  },
  *dot(graph): Lines {
    yield 'digraph {\n';
    yield* edges(graph, (from, to) => `${from + 1} -> ${to + 1};`);
    yield '}\n';
  },
  *'json-positions'(graph): Lines {
    yield `{"nodes":${JSON.stringify(graph.nodes.map((name) => ({ name })))},"links":[\n`;
    let separator = '';
    for (const link of edges(graph, (source, target) => JSON.stringify({ source, target }))) {
      yield separator + link;
      separator = ',';
    }
    yield ']}\n';
  },
} satisfies Partial<Record<GraphFormatName, (graph: TrustGraph) => Lines>>;

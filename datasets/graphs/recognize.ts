import { InputError } from '../../support/errors.js';
import { choose } from '../../support/names.js';
import { errorAt } from '../input.js';
import { refuseAsOrganizations, refuseForeign } from './foreign.js';
import { adjacencyList } from './formats/adjacency-list.js';
import { adjacencyMatrix } from './formats/adjacency-matrix.js';
import { arrows } from './formats/arrows.js';
import { caida } from './formats/caida.js';
import { dot } from './formats/dot.js';
import { edgeList, misfitOf } from './formats/edge-list.js';
import { gml } from './formats/gml.js';
import { json, jsonPositions } from './formats/json.js';
import { konect } from './formats/konect.js';
import { matrixMarket } from './formats/matrix-market.js';
import { pajek } from './formats/pajek.js';
import { snap } from './formats/snap.js';
import { gexf, graphml } from './formats/xml.js';
import type { GraphFile, GraphFormat } from './graph-file.js';
import { refuseLookalikes } from './lookalikes.js';
import { GRAPH_FORMATS, type GraphFormatName } from './options.js';

const FORMATS: Record<GraphFormatName, GraphFormat> = {
  caida,
  'edge-list': edgeList,
  arrows,
  'adjacency-list': adjacencyList,
  'adjacency-matrix': adjacencyMatrix,
  snap,
  konect,
  'matrix-market': matrixMarket,
  pajek,
  gml,
  dot,
  graphml,
  gexf,
  json,
  'json-positions': jsonPositions,
};

function candidatesFor(file: GraphFile): GraphFormatName[] {
  refuseAsOrganizations(file);
  const marked = GRAPH_FORMATS.filter((name) => FORMATS[name].isMarked?.(file));
  if (marked.length > 0) return marked;
  refuseForeign(file);
  const fitting = GRAPH_FORMATS.filter((name) => FORMATS[name].fits?.(file));
  if (fitting.length > 0 && !fitting.includes('edge-list')) return fitting;
  refuseLookalikes(file);
  // Whoever explains codes says that each row is two nodes and a code.
  return file.relations instanceof Map ? ['edge-list'] : fitting;
}

/** The format that the user names, or else the only one that the file fits. */
export function formatOf(file: GraphFile): GraphFormat {
  const { format } = file.options;
  if (format === 'caida' && file.relations === 'none') return edgeList;
  if (format !== undefined) return FORMATS[choose('graph format', format, GRAPH_FORMATS)];
  const candidates = candidatesFor(file);
  if (candidates.length === 1) return FORMATS[candidates[0]];
  if (candidates.length > 1) {
    const choices = candidates.map((name) => `${FORMATS[name].noun} (--format ${name})`);
    throw new InputError(`${file.name}: this can be ${choices.join(' or ')}; pass the one that it is`);
  }
  const { line, cause } = misfitOf(file) ?? { line: 1, cause: 'no format fits; name it with --format' };
  throw errorAt(file, `line ${line}`, cause);
}

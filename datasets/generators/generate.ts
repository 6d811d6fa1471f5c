import { type TrustGraph, TrustGraphBuilder } from '../../model/trust-graph.js';
import { InputError } from '../../support/errors.js';
import { findNamed } from '../../support/names.js';
import { parseParams, resolveParams } from '../../support/parameters.js';
import { Random } from '../../support/random.js';
import { grouped } from '../../support/text.js';
import { barabasiAlbert } from './barabasi-albert.js';
import { complete } from './complete.js';
import type { GraphGenerator } from './generator.js';
import { internetLike } from './internet-like.js';
import { tiered } from './tiered.js';
import { wattsStrogatz } from './watts-strogatz.js';

export const generators: readonly GraphGenerator[] = [
  internetLike,
  complete,
  tiered,
  barabasiAlbert,
  wattsStrogatz,
];

const MAX_EDGES = 30_000_000;

export function isGenerator(recipe: string): boolean {
  return generators.some(({ name }) => name === recipe.split(':')[0]);
}

/** Checks a recipe such as `barabasi-albert:n=200,m=3` and fills in its defaults. */
export function parseRecipe(recipe: string): { generator: GraphGenerator; params: Record<string, number> } {
  const [name, ...settings] = recipe.split(/[:,]/);
  const generator = findNamed('graph generator', name, generators);
  const params = resolveParams(name, generator.parameters, parseParams(settings.filter(Boolean))) as Record<
    string,
    number
  >;
  if (Math.max(generator.edges(params), params.n * 3) > MAX_EDGES) {
    throw new InputError(`${recipe} is beyond the limit of ${grouped(MAX_EDGES)} edges`);
  }
  generator.check?.(params);
  return { generator, params };
}

export function generateGraph(recipe: string, seed = 0): TrustGraph {
  const { generator, params } = parseRecipe(recipe);
  const graph = new TrustGraphBuilder();
  generator.generate(graph, params, new Random(seed, 'graph'));
  return graph.build();
}

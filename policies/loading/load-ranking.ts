import { existsSync } from 'node:fs';
import { toGraphology } from '../../model/graphology.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import { InputError, messageOf, quote, RunError } from '../../support/errors.js';
import { findNamed, unknownName } from '../../support/names.js';
import type { Params } from '../../support/parameters.js';
import { counted } from '../../support/text.js';
import { rankings } from '../built-in.js';
import type { Ranking, RankingContext, RankingFile } from '../rankings/ranking.js';
import { RANKING } from './current-turn.js';
import { Guard } from './guard.js';
import {
  checkParameters,
  defaultExportOf,
  evaluatorFor,
  isPolicyFile,
  nameFor,
  placeIn,
} from './user-file.js';

/** It surfaces in the turn of the policy that first asks for a rank, but is not that policy's fault. */
export class RankingFailure extends RunError {}

function contextOf(graph: TrustGraph, params: Params): RankingContext {
  const known = (caller: string, id: string): string => {
    if (graph.numberOf(id) !== undefined) return id;
    throw new RangeError(`${caller}(${quote(id)}): there is no such node (ids are strings)`);
  };
  let graphology: RankingContext['graph'] | undefined;
  return {
    nodes: graph.nodes,
    params,
    neighbors: (id) => graph.neighbors(known('neighbors', id)),
    trustedBy: (id) => graph.trustedBy(known('trustedBy', id)),
    attributesOf: (id) => graph.attributesOf(known('attributesOf', id)),
    linkAttributes: (from, to) =>
      graph.linkAttributes(known('linkAttributes', from), known('linkAttributes', to)),
    get graph() {
      return (graphology ??= toGraphology(graph));
    },
  };
}

function checkScores(file: string, returned: unknown, graph: TrustGraph): Float64Array {
  const refuse = (cause: string): InputError => new InputError(`${file}: ${cause}`);
  if (returned instanceof Promise) {
    returned.catch(() => undefined);
    throw refuse('scores must not be async');
  }
  if (!(returned instanceof Map))
    throw refuse(`scores must return a Map from id to score, not ${quote(returned)}`);
  for (const id of returned.keys() as Iterable<unknown>) {
    if (typeof id !== 'string' || graph.numberOf(id) === undefined)
      throw refuse(`the ranking has a score for ${quote(id)}, which is not a node (ids are strings)`);
  }
  const missing = graph.nodes.filter((id) => !returned.has(id));
  if (missing.length > 0)
    throw refuse(
      `the ranking has no score for ${counted(missing.length, 'node')}, first ${quote(missing[0])}`,
    );
  return Float64Array.from(graph.nodes, (id) => {
    const score: unknown = returned.get(id);
    // Tiers are ratios of ranks, which mean nothing below 0.
    if (typeof score === 'number' && Number.isFinite(score) && score >= 0) return score;
    const shown = typeof score === 'number' ? String(score) : quote(score);
    throw refuse(`the score of node ${quote(id)} must be a finite number of at least 0, not ${shown}`);
  });
}

async function loadFile(file: string): Promise<Ranking> {
  const exported = await defaultExportOf('ranking', file, await evaluatorFor('ranking', file));
  if (typeof (exported as Partial<RankingFile> | undefined)?.scores !== 'function')
    throw new InputError(`${file}: a ranking's default export must be { name, scores(context) }`);
  const given = exported as RankingFile;
  const name = nameFor(file, given.name);
  const explain = (error: unknown): string =>
    `${placeIn(file, error) ?? file}: ranking ${quote(name)} failed: ${messageOf(error)}`;
  return {
    name,
    description: given.description ?? '',
    parameters: checkParameters(file, given.parameters) ?? {},
    rank(graph, params) {
      const guard = new Guard(name, explain);
      let returned: unknown;
      try {
        returned = guard.call((context) => given.scores(context), contextOf(graph, params), '', RANKING);
      } catch (error) {
        throw new RankingFailure(explain(error), { cause: error });
      } finally {
        guard.abandon();
      }
      return { scores: checkScores(file, returned, graph) };
    },
  };
}

/** A built-in ranking by its name, or a user's by its file. */
export async function loadRanking(nameOrFile = 'paper'): Promise<Ranking> {
  if (isPolicyFile(nameOrFile)) return loadFile(nameOrFile);
  const names = rankings.map(({ name }) => name);
  const meant = names.includes(nameOrFile)
    ? undefined
    : ['.ts', '.js', '.mjs'].map((ending) => nameOrFile + ending).find(existsSync);
  if (meant !== undefined) throw unknownName('ranking', nameOrFile, [meant, ...names]);
  return findNamed('ranking', nameOrFile, rankings);
}

// Policies and graphs that a program hands over as objects. Studies know their inputs by name, so each gets one.
import type { AbstractGraph } from 'graphology-types';
import type { TrustGraph } from '../../model/trust-graph.js';
import { checkGiven } from '../../policies/loading/load-policy.js';
import type { Policy } from '../../policies/policy.js';
import { InputError, quote } from '../../support/errors.js';
import { asTrustGraph } from './graph-input.js';

/** One of several graphs: a file, a generator, a graph, or a graph with a label, which can hold a date. */
export type ListedGraph =
  string | TrustGraph | AbstractGraph | { graph: TrustGraph | AbstractGraph; label: string };

export interface Named<T> {
  names: string[];
  objects: Map<string, T>;
}

/** A policy is called by its own name, with a number if another has that. */
export function namePolicies(policies: readonly (Policy | string)[]): Named<Policy> {
  const taken = new Set(policies.filter((policy) => typeof policy === 'string'));
  const nameOf = new Map<Policy, string>();
  const objects = new Map<string, Policy>();
  for (const given of new Set(policies)) {
    if (typeof given === 'string') continue;
    const policy = checkGiven(given);
    let { name } = policy;
    for (let number = 2; taken.has(name); number++) name = `${policy.name} (${number})`;
    taken.add(name);
    nameOf.set(given, name);
    objects.set(name, policy);
  }
  const names = policies.map((policy) =>
    typeof policy === 'string' ? policy : (nameOf.get(policy) as string),
  );
  return { names, objects };
}

/** A graph without a label is called by its place in the list. */
export function nameGraphs(graphs: readonly ListedGraph[]): Named<TrustGraph> {
  const objects = new Map<string, TrustGraph>();
  const names = graphs.map((entry, i) => {
    if (typeof entry === 'string') return entry;
    const { graph = entry, label = `graph ${i + 1}` } = Object(entry) as {
      graph?: TrustGraph;
      label?: string;
    };
    if (typeof label !== 'string' || label.trim() === '')
      throw new InputError(`a graph's label is a text, not ${quote(label)}`);
    const name = label.trim();
    if (objects.has(name) || graphs.includes(name))
      throw new InputError(`two graphs are called ${quote(name)}; give each its own label`);
    const given = asTrustGraph(graph as TrustGraph);
    if (given.nodes.length === 0) throw new InputError(`${name}: the graph is empty`);
    objects.set(name, given);
    return name;
  });
  return { names, objects };
}

import { resolve } from 'node:path';
import type { Policy } from '../../policies/policy.js';
import { InputError } from '../../support/errors.js';
import type { Params } from '../../support/parameters.js';
import { type ListedGraph, nameGraphs, namePolicies } from '../simulator/given.js';
import { checkExperiment, type Experiment, type Path } from './experiment-file.js';

/** One value may stand for a list of one. */
type Several<T> = T | readonly T[];

/** A checked setting as it may be given, with any key left out. */
type Loose<T> = T extends (infer Item)[]
  ? Several<Loose<Item>>
  : T extends object
    ? { [Key in keyof T]?: Loose<T[Key]> }
    : T;

interface PolicyEntry {
  policy: Policy | string;
  params?: Record<string, Several<Params[string]>>;
  label?: string;
}

/** What an experiment file holds. Policies and graphs may be objects, and paths start at the working folder. */
export interface ExperimentObject extends Loose<
  Omit<Experiment, 'graphs' | 'policies' | 'file' | 'at' | 'given'>
> {
  graphs: Several<ListedGraph>;
  policies: Several<PolicyEntry | Policy | string>;
}

const listOf = <T>(value: Several<T> | undefined): T[] =>
  value === undefined ? [] : ([value].flat() as T[]);

function entryOf(listed: PolicyEntry | Policy | string): PolicyEntry {
  return 'policy' in Object(listed) ? (listed as PolicyEntry) : { policy: listed as Policy | string };
}

function refuse(path: Path, cause: string): InputError {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return new InputError(`experiment${steps.join('')}: ${cause}`);
}

export function experimentOf(object: ExperimentObject): Experiment {
  if (Object(object) !== object || Array.isArray(object))
    throw new InputError('an experiment is a file, or an object with graphs and policies');
  const entries = listOf(object.policies).map(entryOf);
  const policies = namePolicies(entries.map(({ policy }) => policy));
  const graphs = nameGraphs(listOf(object.graphs));
  const content = {
    ...object,
    title: object.title ?? 'Sweep',
    graphs: graphs.names,
    policies: entries.map((entry, i) => ({ ...entry, policy: policies.names[i] })),
  };
  const given = { policies: policies.objects, graphs: graphs.objects };
  return { ...checkExperiment(content, resolve('experiment'), refuse), given };
}

import { isNode, isSeq, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import { GOALS } from '../../analysis/engines/engine.js';
import { ENGINES } from '../../analysis/schedule/plan.js';
import { GRAPH_FORMATS } from '../../datasets/graphs/options.js';
import { errorAt, type ReadOptions, readSource } from '../../datasets/input.js';
import { refuseCoreConfig } from '../../datasets/secrets.js';
import type { TrustGraph } from '../../model/trust-graph.js';
import type { Policy } from '../../policies/policy.js';
import { InputError } from '../../support/errors.js';
import { unknownName } from '../../support/names.js';

/** One value may stand for a list of one. */
function listOf<T extends z.ZodType>(item: T): z.ZodType<z.output<T>[]> {
  return z.preprocess(
    (value): unknown => (Array.isArray(value) || value === undefined ? value : [value]),
    z.array(item, { error: 'a list is needed here' }).min(1, 'the list is empty'),
  );
}

/** Numbers may be written as strings. */
function numeric<T extends z.ZodType>(schema: T): z.ZodType<z.output<T>> {
  return z.preprocess(
    (value) => (typeof value === 'string' && /^\s*-?\d+(\.\d+)?\s*$/.test(value) ? Number(value) : value),
    schema,
  );
}

/** Unknown keys are refused, with the nearest known one. */
function section<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? unknownName('key', issue.keys[0], Object.keys(shape)).message
        : 'expected keys with values',
  });
}

const positive = numeric(z.number().positive());
const whole = numeric(z.int().positive());
const word = z.union([z.string().trim().min(1), z.number()]).transform(String);
const share = z.union([z.number().gt(0).max(1), z.literal('default')], {
  error: 'expected a share above 0 and at most 1, or default',
});
const seed = z.union([z.int(), z.string().regex(/^\d{1,9}\.\.\d{1,9}$/)], {
  error: 'expected a whole number, or a range such as 1..100',
});

const effort = z.union(
  [
    whole,
    section({
      halt: whole.optional(),
      quorums: whole.optional(),
      blocking: whole.optional(),
      fork: whole.optional(),
    }),
  ],
  { error: 'expected a number of runs above 0, or one for any of halt, quorums, blocking and fork' },
);

const relations = z.union([z.string(), z.record(z.string(), z.enum(['provider', 'customer', 'peer']))], {
  error: 'expected none, or codes as in 1=provider,0=peer, where a meaning is provider, customer or peer',
});

const params = z.record(z.string(), listOf(numeric(z.union([z.number(), z.string(), z.boolean()]))));

/** A name or a file alone stands for an entry with nothing else. */
const policy = z.preprocess(
  (value) => (typeof value === 'object' && value !== null ? value : { policy: value }),
  section({
    policy: z
      .union([z.string().trim().min(1), z.number()], { error: "expected a policy's name or file" })
      .transform(String),
    params: params.default({}),
    label: word.optional(),
  }),
);

const setting = z.union([z.string(), z.number(), z.boolean()]);

/** Figures or tables, each with the choices of `plot`. */
const plots = listOf(
  section({
    name: z.string().regex(/^[\w-]+$/, 'expected a name of letters, digits, - and _'),
    y: listOf(word),
    x: word.optional(),
    series: word.optional(),
    facet: listOf(word).optional(),
    over: listOf(word).optional(),
    where: z.record(z.string(), listOf(setting)).optional(),
    labels: z.record(z.string(), word).optional(),
    title: z.string().optional(),
  }),
).refine((all) => new Set(all.map(({ name }) => name)).size === all.length, 'two have the same name');

const schema = section({
  formatVersion: numeric(z.literal(1, 'this file needs a newer fbas-lab')).optional(),
  title: z.string().optional(),
  graphs: listOf(word),
  format: z.enum(GRAPH_FORMATS).optional(),
  relations: relations.optional(),
  directed: z.boolean().optional(),
  header: z.boolean().optional(),
  encoding: z.string().optional(),
  attributes: word.optional(),
  allowExtraIds: z.boolean().optional(),
  policies: listOf(policy),
  rankings: listOf(word).default(['paper']),
  thresholds: listOf(numeric(share)).default(['default']),
  seeds: listOf(numeric(seed)).default([0]),
  params: params.default({}),
  figures: plots.optional(),
  tables: plots.optional(),
  maxRounds: whole.optional(),
  cellTimeout: positive.optional(),
  analysis: section({
    only: listOf(z.enum(GOALS)).optional(),
    ignoreOneNodeQuorums: z.boolean().default(true),
    largestCluster: z.boolean().optional(),
    mergeBy: word.optional(),
    splittingScope: z.enum(['core', 'all']).optional(),
    measure: listOf(z.enum(['fork'])).optional(),
    engine: z.enum(ENGINES).optional(),
    effort: effort.optional(),
    symmetry: z.boolean().optional(),
    failureProbability: numeric(z.number().min(0).max(1)).optional(),
    timeLimit: positive.optional(),
    memoryLimit: positive.optional(),
  }).prefault({}),
  slurm: section({
    partition: word.optional(),
    account: word.optional(),
    time: word.optional(),
    memory: word.optional(),
    cpus: whole.optional(),
    cellsPerTask: whole.optional(),
  }).prefault({}),
});

export type Path = readonly PropertyKey[];

export type Experiment = z.output<typeof schema> & {
  file: string;
  /** The policies and graphs that a program gave as objects, by the names that stand for them here. */
  given?: { policies: ReadonlyMap<string, Policy>; graphs: ReadonlyMap<string, TrustGraph> };
  /** Runs a check of one entry. If that refuses it, the message gets the entry's place in the file. */
  at<T>(path: Path, check: () => T | Promise<T>): Promise<T>;
};

export async function readExperiment(file: string, options: ReadOptions): Promise<Experiment> {
  const source = await readSource(file, options);
  refuseCoreConfig(source);
  const lineCounter = new LineCounter();
  const document = parseDocument(source.text, { lineCounter, prettyErrors: false });
  const lineOf = (offset: number): string => `line ${lineCounter.linePos(offset).line}`;
  const refuse = (path: Path, cause: string): InputError => {
    const nodes = [...path.keys(), path.length].map((length) => document.getIn(path.slice(0, length), true));
    const keys = path.filter((key) => typeof key === 'string').join('.');
    return errorAt(
      source,
      `${lineOf(nodes.findLast(isNode)?.range?.[0] ?? 0)}${keys && ` (${keys})`}`,
      cause,
    );
  };
  for (const { pos, message } of document.errors)
    throw errorAt(source, lineOf(pos[0]), `not valid YAML: ${message}`);
  let content: unknown;
  try {
    content = document.toJS({
      // A key without a value, as when all below it is commented out, counts as absent.
      reviver(this: unknown, _key, value) {
        return value === null && !Array.isArray(this) ? undefined : value;
      },
    });
  } catch (error) {
    throw refuse([], `not valid YAML: ${(error as Error).message}`);
  }
  // The schema would drop this key in silence.
  const listed = document.get('policies');
  const owners = [[], ['policies'], ...(isSeq(listed) ? listed.items : []).map((_, i) => ['policies', i])];
  const reserved = owners
    .map((path) => [...path, 'params', '__proto__'])
    .find((path) => document.hasIn(path));
  if (reserved) throw refuse(reserved, 'a parameter of a sweep cannot have this name');
  return checkExperiment(content, source.name, refuse);
}

export function checkExperiment(
  content: unknown,
  file: string,
  refuse: (path: Path, cause: string) => InputError,
): Experiment {
  const parsed = schema.safeParse(content);
  if (!parsed.success) {
    // A misspelt key explains a missing one, so it comes first.
    const issue =
      parsed.error.issues.find(({ code }) => code === 'unrecognized_keys') ?? parsed.error.issues[0];
    throw refuse(
      issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path,
      issue.message,
    );
  }
  return {
    ...parsed.data,
    file,
    async at(path, check) {
      try {
        return await check();
      } catch (error) {
        throw error instanceof InputError ? refuse(path, error.message) : error;
      }
    },
  };
}

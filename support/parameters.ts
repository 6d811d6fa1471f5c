import { InputError, quote } from './errors.js';
import { unknownName } from './names.js';

export type ParameterValue = string | number | boolean;
export type Params = Readonly<Record<string, ParameterValue>>;

/** A setting of a policy, a ranking or a generator. Values must have the type of the default. */
export interface Parameter {
  default: ParameterValue;
  description: string;
  min?: number;
  max?: number;
  integer?: boolean;
}
export type Parameters = Readonly<Record<string, Parameter>>;

/** Reads KEY=VALUE texts. Values that look like numbers or booleans become such. */
export function parseParams(texts: readonly string[]): Params {
  return Object.fromEntries(
    texts.map((text): [string, ParameterValue] => {
      const [, key, value] = /^\s*([^=]+?)\s*=\s*(.*?)\s*$/s.exec(text) ?? [];
      if (!key) throw new InputError(`the parameter ${quote(text)} is not of the form KEY=VALUE`);
      if (value === 'true' || value === 'false') return [key, value === 'true'];
      return [key, /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(value) ? Number(value) : value];
    }),
  );
}

export function checkNumber(name: string, value: unknown, { min, max, integer }: Partial<Parameter>): number {
  const isValid =
    typeof value === 'number' && (integer ? Number.isSafeInteger(value) : Number.isFinite(value));
  if (isValid && value >= (min ?? -Infinity) && value <= (max ?? Infinity)) return value;
  const range = min === undefined ? '' : max === undefined ? ` of at least ${min}` : ` from ${min} to ${max}`;
  throw new InputError(`${name} must be a ${integer ? 'whole ' : ''}number${range}, not ${quote(value)}`);
}

/** Checks the given values against the declared parameters, and fills in the defaults. */
export function resolveParams(owner: string, declared: Parameters, given: Params): Params {
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(declared, key));
  if (unknown !== undefined) throw unknownName(`parameter of ${owner}:`, unknown, Object.keys(declared));
  return Object.fromEntries(
    Object.entries(declared).map(([key, parameter]): [string, ParameterValue] => {
      const value = Object.hasOwn(given, key) ? given[key] : parameter.default;
      const name = `the parameter ${key} of ${owner}`;
      if (typeof parameter.default === 'number') return [key, checkNumber(name, value, parameter)];
      if (typeof parameter.default === 'string') return [key, String(value)];
      if (typeof value !== 'boolean')
        throw new InputError(`${name} must be true or false, not ${quote(value)}`);
      return [key, value];
    }),
  );
}

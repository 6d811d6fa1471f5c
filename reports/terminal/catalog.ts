import type { Parameters } from '../../support/parameters.js';
import { labelled } from './layout.js';

const INDENT = 25;

/** Policies, rankings or generators, each with its parameters and their defaults. */
export function catalogText(
  entries: readonly { name: string; description?: string; parameters?: Parameters }[],
): string {
  return entries
    .flatMap(({ name, description = '', parameters = {} }) => [
      labelled(`  ${name}`, description, INDENT),
      ...Object.entries(parameters).map(([key, parameter]) =>
        labelled(`    ${key}=${String(parameter.default)}`, parameter.description, INDENT + 2),
      ),
    ])
    .join('\n');
}

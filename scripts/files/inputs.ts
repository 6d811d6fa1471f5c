import { isGenerator } from '../../datasets/generators/generate.js';
import { isPolicyFile } from '../../policies/loading/load-policy.js';

/** The files that a simulation reads. Built-in policies and generators are none, even if a file has their name. */
export function simulationInputs(
  policies: readonly (string | undefined)[],
  graph?: string,
  { ranking, attributes }: { ranking?: string; attributes?: string } = {},
): string[] {
  const files = [...policies, ranking].filter((policy) => policy !== undefined).filter(isPolicyFile);
  if (attributes !== undefined) files.push(attributes);
  return graph === undefined || isGenerator(graph) ? files : [...files, graph];
}

import type { TrustGraphBuilder } from '../../model/trust-graph.js';
import type { Parameter } from '../../support/parameters.js';
import type { Random } from '../../support/random.js';

/** A seeded recipe for trust graphs, written `name:key=value,key=value` on the command line. */
export interface GraphGenerator {
  name: string;
  description: string;
  parameters: Readonly<Record<string, Parameter & { default: number }>>;
  /** Roughly how many edges the graph will have, so that an absurd one is refused before it is built. */
  edges(params: Readonly<Record<string, number>>): number;
  /** Refuses parameters that do not go together. */
  check?(params: Readonly<Record<string, number>>): void;
  generate(graph: TrustGraphBuilder, params: Readonly<Record<string, number>>, random: Random): void;
}

export function whole(value: number, min: number, description: string): Parameter & { default: number } {
  return { default: value, min, integer: true, description };
}

// A second opinion on the estimates of counts, which learns nothing and shares only the test of a set with them.
import { basename } from 'node:path';
import { analyze } from '../../analysis/analyze.js';
import { minimalAmong } from '../../analysis/engines/estimate/counts/minimal.js';
import { CascadeOracle, loadMachine, type Property } from '../../analysis/engines/estimate/oracle.js';
import { type Part, partsOf } from '../../analysis/engines/estimate/parts.js';
import { Prefixes } from '../../analysis/engines/estimate/prefixes.js';
import { sumOf } from '../../analysis/engines/estimate/resample.js';
import { readNetwork } from '../../datasets/networks/read-network.js';
import { indexFbas, range } from '../../model/indexed-fbas.js';
import { Random } from '../../support/random.js';
import type { Benchmark } from './measure.js';
import { coreFiles, SECONDS } from './reach.js';

const NODES = { least: 70, most: 90 };
/** A count ends at this relative standard error, or after so many orders. */
const ENOUGH = { error: 0.05, orders: 30_000_000 };

interface Count {
  value: number;
  variance: number;
}

function binomial(n: number, k: number): number {
  return range(k).reduce((product, i) => (product * (n - i)) / (i + 1), 1);
}

/**
 * Draws random orders of the nodes, and takes the shortest prefix of each that has the property. A minimal set of
 * k nodes is that prefix with a chance of 1 in C(n, k), so it counts C(n, k).
 */
async function countPlainly({ fbas, nodes }: Part, name: Property): Promise<Count> {
  const oracle = new CascadeOracle(await loadMachine(), fbas, range(nodes.length), name, {
    spend: () => undefined,
  });
  const prefixes = new Prefixes(oracle, new Random(0, 'plain count'));
  const { sets } = prefixes;
  let [sum, squares, orders] = [0, 0, 0];
  while (orders < ENOUGH.orders && !(Math.sqrt(squares) < ENOUGH.error * sum)) {
    prefixes.draw();
    orders += sets.count;
    for (const set of minimalAmong(sets, sets.count)) {
      const weight = binomial(nodes.length, sets.sizeOf(set));
      sum += weight;
      squares += weight ** 2;
    }
  }
  const value = sum / orders;
  return { value, variance: Math.max(0, squares / orders - value ** 2) / orders };
}

function plainText(counts: readonly Count[], name: Property): string {
  const values = counts.map(({ value }) => value);
  const total = name === 'quorums' ? sumOf(values) : values.reduce((product, value) => product * value);
  const squares = counts.map(({ value, variance }) => variance / (name === 'quorums' ? total : value) ** 2);
  return `${total.toExponential(2)} ± ${Math.round(100 * Math.sqrt(sumOf(squares)))}%`;
}

export const plainCounts: Benchmark = async function* (bench) {
  yield ['Core', 'Nodes', 'Family', `Estimate in ${SECONDS} s`, 'Plain count, with its standard error'];
  for (const file of coreFiles(bench)) {
    const fbas = await readNetwork(file);
    if (fbas.nodes.length < NODES.least || fbas.nodes.length > NODES.most) continue;
    const result = await analyze(fbas, {
      only: ['quorums', 'blocking'],
      engine: 'estimate',
      timeLimit: SECONDS,
    });
    for (const name of ['quorums', 'blocking'] as const) {
      const count = result[name === 'quorums' ? 'minimalQuorums' : 'minimalBlockingSets']?.estimate?.count;
      const [value, low, high] = [count?.value, count?.low, count?.high].map((each) =>
        each?.toExponential(2),
      );
      const counts: Count[] = [];
      for (const part of partsOf(indexFbas(fbas))) counts.push(await countPlainly(part, name));
      const estimate = count && !count.rough ? `${value} (${low} to ${high})` : 'rough';
      yield [basename(file, '.json'), String(fbas.nodes.length), name, estimate, plainText(counts, name)];
    }
  }
};

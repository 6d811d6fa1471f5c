import { thresholdRule } from '../../model/threshold.js';

export function binomial(n: number, k: number): bigint {
  let result = 1n;
  for (let i = 1; i <= k; i++) result = (result * BigInt(n - k + i)) / BigInt(i);
  return result;
}

/**
 * The size of every minimal set in a flat, symmetric top tier, by the paper's theorems.
 * With a threshold of all nodes nothing splits, since deleting them all leaves no quorum.
 */
export function symmetricSizes(
  nodes: number,
  threshold = thresholdRule()(nodes),
): { quorums: number; blocking: number; splitting?: number } {
  return {
    quorums: threshold,
    blocking: nodes - threshold + 1,
    splitting: threshold < nodes ? Math.max(0, 2 * threshold - nodes) : undefined,
  };
}

/**
 * The threshold for a quorum set of n entries: ⌈(2n+1)/3⌉, as in a 3f+1 system, or max(1, ⌈share·n⌉).
 * The share counts as the decimal that it prints as, so 0.55 of 100 is 55, where floats give 56.
 */
export function thresholdRule(share?: number): (entries: number) => number {
  if (share === undefined) return (entries) => Math.ceil((2 * entries + 1) / 3);
  const [mantissa, exponent] = share.toExponential().split('e');
  const digits = mantissa.replace('.', '');
  const denominator = 10n ** BigInt(digits.length - 1 - Number(exponent));
  const numerator = BigInt(digits);
  return (entries) => Math.max(1, Number((numerator * BigInt(entries) + denominator - 1n) / denominator));
}

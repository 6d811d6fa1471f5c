const LOWEST_BITS = 0x01010101;

/** For each of the 128 bits of these vectors, how many have it clear. */
export function countClearBits(vectors: Int32Array): Int32Array {
  const counts = new Int32Array(128);
  // Binary counters of four digits, for 32 bits at once. They are emptied before they overflow, into a count a byte.
  const [FEW, MANY] = [4 * 15, 4 * 15 * 8];
  const bytes = new Int32Array(8);
  for (let word = 0; word < 4; word++) {
    for (let from = word; from < vectors.length; from += MANY) {
      bytes.fill(0);
      for (let at = from; at < Math.min(vectors.length, from + MANY);) {
        let ones = 0;
        let twos = 0;
        let fours = 0;
        let eights = 0;
        for (const end = Math.min(vectors.length, at + FEW); at < end; at += 4) {
          const carry = ones & ~vectors[at];
          ones ^= ~vectors[at];
          eights ^= fours & twos & carry;
          fours ^= twos & carry;
          twos ^= carry;
        }
        for (let bit = 0; bit < 8; bit++) {
          const low = ((ones >> bit) & LOWEST_BITS) + 2 * ((twos >> bit) & LOWEST_BITS);
          bytes[bit] += low + 4 * ((fours >> bit) & LOWEST_BITS) + 8 * ((eights >> bit) & LOWEST_BITS);
        }
      }
      for (let bit = 0; bit < 32; bit++) counts[32 * word + bit] += (bytes[bit & 7] >> (bit & 24)) & 255;
    }
  }
  return counts;
}

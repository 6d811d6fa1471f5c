// In the page's bundle this stands in for `support/installation`, `support/memory`, `support/cores` and `node:util`.

/** Set by the bundler, from `support/installation`. */
declare const BUNDLED_FORMAT_VERSION: number;
export const FORMAT_VERSION = BUNDLED_FORMAT_VERSION;

/** All threads run one script. */
export const builtFile = (path: string): string => path;

export const inspect = String;

/** Threads cannot pause without shared memory, so one that waited for a core might never get it. */
export const allowedCores = (): number => Infinity;

/** Several diagrams grow at once, each by doubling, so one reservation gets a small share of the device. */
export function allowedMemory(): number {
  const { deviceMemory = 4 } = navigator as { deviceMemory?: number };
  return (Math.min(8, deviceMemory) * 2 ** 30) / 8;
}

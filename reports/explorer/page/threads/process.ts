// In the page's bundle this stands in for Node's global.

export const process = {
  /** A browser does not tell what a thread holds, so the memory limit applies to each single reservation. */
  memoryUsage: { rss: (): number => 0 },
  /** A thread of the page is ended from outside, once its script is through. */
  exit: (): void => undefined,
};

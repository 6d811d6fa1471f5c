// In the page's bundle this stands in for Node's global.

/** A browser does not tell what a thread holds, so the memory limit applies to each single reservation. */
export const process = { memoryUsage: { rss: (): number => 0 } };

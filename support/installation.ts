import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export const VERSION = (require('#package') as { version: string }).version;

/** The version of every file that we store. Raising it takes a migration for the earlier ones. */
export const FORMAT_VERSION = 1;

/** The built form of one of our modules, for threads and processes, which cannot run TypeScript. */
export function builtFile(path: string): string {
  return require.resolve(`#dist/${path}`);
}

export function dependencyFile(path: string): string {
  return require.resolve(path);
}

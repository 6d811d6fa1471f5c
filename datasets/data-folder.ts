import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

export function dataFolder(given?: string): string {
  return given ?? (process.env.FBAS_LAB_DATA || 'data');
}

/** The files of one dataset in the data folder whose names match, in order. */
export function datasetFiles(folder: string, dataset: 'caida' | 'stellar', pattern: RegExp): string[] {
  const path = join(folder, dataset);
  const names = existsSync(path) ? readdirSync(path).sort() : [];
  return names.filter((name) => pattern.test(name) && !name.endsWith('.tmp')).map((name) => join(path, name));
}

import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

export const onPath = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

export const ROOT = join(import.meta.dirname, '..');
export const DATA = process.env.FBAS_LAB_DATA ? resolve(process.env.FBAS_LAB_DATA) : undefined;
export const BROWSER = process.env.FBAS_LAB_BROWSER || onPath('chromium') || onPath('google-chrome');
export const SLURM = Boolean(process.env.FBAS_LAB_SLURM);
export const INSTALL = Boolean(process.env.FBAS_LAB_INSTALL);

export const input = (name) => join(ROOT, 'testing/inputs', name);

/** The path of a real data file, or nothing if this machine lacks it. */
export const dataFile = (name) => (DATA && existsSync(join(DATA, name)) ? join(DATA, name) : undefined);

import { totalmem } from 'node:os';
import { join } from 'node:path';
import { cgroupFolders, readIfPresent } from './cgroup.js';

/** The tightest limit, in bytes, on this process's group under cgroup v2 and on all groups above it. */
export function cgroupLimit(root = '/'): number {
  const files = cgroupFolders(root).flatMap((group) => [
    join(group, 'memory.max'),
    join(group, 'memory.high'),
  ]);
  // A group without a limit says "max".
  return Math.min(...files.map((file) => Number(readIfPresent(file)) || Infinity));
}

/** In bytes. Containers and batch systems allow less than the machine has. */
export function allowedMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity, cgroupLimit());
}

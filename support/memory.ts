import { readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';

function textOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/**
 * The tightest limit, in bytes, on this process's group under cgroup v2 and on all groups above it. Node looks only at
 * the group itself, while Slurm and systemd put the limit on a parent.
 */
export function cgroupLimit(root = '/'): number {
  const path = /^0::(\/.*)$/m.exec(textOf(join(root, 'proc/self/cgroup')))?.[1];
  if (path === undefined) return Infinity;
  let group = join(root, 'sys/fs/cgroup');
  let limit = Infinity;
  for (const name of path.split('/')) {
    group = join(group, name);
    // A group without a limit says "max".
    for (const file of ['memory.max', 'memory.high'])
      limit = Math.min(limit, Number(textOf(join(group, file))) || Infinity);
  }
  return limit;
}

/** In bytes. Containers and batch systems allow less than the machine has. */
export function allowedMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity, cgroupLimit());
}

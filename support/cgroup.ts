import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The text of a file, or none if the system has no such file. */
export function readIfPresent(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch {
    return '';
  }
}

/**
 * The folders of this process's group and of all groups above it: under cgroup v2, or under one controller of v1.
 * Node looks only at the group itself, while Slurm and systemd put limits on a parent.
 */
export function cgroupFolders(root: string, controller = ''): string[] {
  const entries = readIfPresent(join(root, 'proc/self/cgroup')).matchAll(/^\d+:([^:\n]*):(\/.*)$/gm);
  const path = [...entries].find(([, controllers]) => controllers.split(',').includes(controller))?.[2];
  const names = path?.split('/') ?? [];
  return names.map((_, depth) => join(root, 'sys/fs/cgroup', controller, ...names.slice(0, depth + 1)));
}

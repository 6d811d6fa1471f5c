// A network file system may show a file up to a minute after another machine wrote it.
import { existsSync, opendirSync, statfsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Control } from '../../../support/control.js';
import { counted } from '../../../support/text.js';
import type { Cell } from '../cell.js';
import { cellFile } from '../store.js';

// NFS, SMB in its three kinds, and FUSE, as statfs names them.
const CACHING_SYSTEMS = [0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x65735546];
const GRACE_SECONDS = { caching: 65, other: 3 };

/** The cells that have no file yet. */
export function withoutFile(folder: string, cells: readonly Cell[]): Cell[] {
  // Opening a folder makes NFS ask its server again, and forget which names were absent.
  for (const path of [folder, join(folder, 'cells')]) if (existsSync(path)) opendirSync(path).closeSync();
  return cells.filter((cell) => !existsSync(join(folder, cellFile(cell))));
}

/** Gives the files of these cells, whose tasks have ended, time to appear. It ends early once `isOver` says so. */
export async function awaitLateFiles(
  folder: string,
  cells: readonly Cell[],
  { signal, onProgress }: Control,
  isOver: () => boolean,
): Promise<void> {
  const isCaching = CACHING_SYSTEMS.includes(statfsSync(folder).type);
  const deadline = Date.now() + 1000 * GRACE_SECONDS[isCaching ? 'caching' : 'other'];
  let late = withoutFile(folder, cells);
  while (late.length > 0 && Date.now() < deadline && !signal?.aborted && !isOver()) {
    onProgress?.({ task: `all tasks have ended; waiting for the files of ${counted(late.length, 'cell')}` });
    await setTimeout(500);
    late = withoutFile(folder, late);
  }
}

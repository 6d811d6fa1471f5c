import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { sha256 } from '../../support/checksum.js';
import { within } from '../../support/control.js';
import { InputError } from '../../support/errors.js';
import { writeAtomically, writeJson } from '../../support/files.js';
import { FORMAT_VERSION } from '../../support/installation.js';
import { sourceOf } from '../input.js';
import { download, DownloadError, type DownloadOptions } from './download.js';
import type { Wanted } from './sources.js';

export type Fetched = { path: string } & (
  { outcome: 'downloaded' | 'kept' } | { outcome: 'missing' | 'failed'; message: string }
);

/** A file without a record is the user's own and is left alone. One that differs from its record is damaged. */
function isPresent(path: string, record: string): boolean {
  if (!existsSync(path) || statSync(path).size === 0) return false;
  return !existsSync(record) || readFileSync(record, 'utf8').includes(sha256(readFileSync(path)));
}

async function check(wanted: Wanted, bytes: Buffer): Promise<void> {
  try {
    wanted.check(await sourceOf('the reply', bytes));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new DownloadError(
      error.message.includes('cut off') ? 'passing' : 'bad-content',
      error.message.replace(/; download or copy it again$/, ''),
    );
  }
}

/** Downloads what the data folder lacks, and records each file's source and checksum under `sources/`. */
export async function* fetchFiles(
  files: readonly Wanted[],
  folder: string,
  options: DownloadOptions,
): AsyncGenerator<Fetched> {
  for (const [done, wanted] of files.entries()) {
    let { url } = wanted;
    if (!/^https?:/.test(url) || !URL.canParse(url))
      throw new InputError(`${url} is not a web address; it must start with http:// or https://`);
    const [path, record] = [join(folder, wanted.path), join(folder, 'sources', `${wanted.path}.json`)];
    if (isPresent(path, record)) {
      yield { path, outcome: 'kept' };
      continue;
    }
    try {
      const control = within(
        wanted.path,
        options,
        files.length > 1 ? { done, total: files.length } : undefined,
      );
      const get = (): Promise<Buffer> =>
        download(url, (body) => check(wanted, body), { ...options, ...control });
      const bytes = await get().catch((error: unknown) => {
        const isGap = error instanceof DownloadError && error.trouble === 'gap';
        if (!isGap || wanted.afterGap === undefined) throw error;
        url = wanted.afterGap;
        return get();
      });
      writeJson(record, {
        formatVersion: FORMAT_VERSION,
        url,
        sha256: sha256(bytes),
        bytes: bytes.length,
        fetchedAt: new Date().toISOString(),
      });
      writeAtomically(path, bytes);
      yield { path, outcome: 'downloaded' };
    } catch (error) {
      if (!(error instanceof DownloadError)) throw error;
      const isMissing = error.trouble === 'not-found';
      const isHopeless = error.trouble === 'unreachable' || error.retryAfter > 0;
      const untried = isHopeless ? files.length - done - 1 : 0;
      let message = `${url}: ${error.message}`;
      if (isMissing && wanted.ifMissing) message += `; ${wanted.ifMissing}`;
      if (untried > 0)
        message += `${message.endsWith('?') ? '' : '.'} The other ${untried === 1 ? 'file was' : `${untried} were`} not tried.`;
      yield { path, outcome: isMissing ? 'missing' : 'failed', message };
      if (untried > 0) return;
    }
  }
}

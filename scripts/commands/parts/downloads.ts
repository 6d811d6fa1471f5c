import type { DownloadOptions } from '../../../datasets/downloads/download.js';
import { fetchFiles } from '../../../datasets/downloads/fetch-files.js';
import type { Wanted } from '../../../datasets/downloads/sources.js';
import { note, terminal } from '../../command-line/terminal.js';

/** Fetches files, with a line for each. Returns whether all went well; gaps within a series are no failure. */
export async function fetchAndTell(
  files: readonly Wanted[],
  folder: string,
  options: DownloadOptions = {},
): Promise<boolean> {
  const outcomes = new Set<string>();
  for await (const file of fetchFiles(files, folder, { ...options, ...terminal })) {
    outcomes.add(file.outcome);
    if ('message' in file)
      note(`${file.outcome === 'missing' && files.length > 1 ? 'warning' : 'error'}: ${file.message}`);
    else note(`${file.path}: ${file.outcome === 'kept' ? 'already there' : 'downloaded'}`);
  }
  return !outcomes.has('failed') && (outcomes.has('kept') || outcomes.has('downloaded'));
}

// Many files cannot be replaced at once. So the page first says that the report is unfinished, then the old
// files go, then the new ones come, and the real page comes last. No moment mixes two reports.
import { lstatSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, InputError, quote, RunError } from '../../support/errors.js';
import { writeAtomically } from '../../support/files.js';
import { VERSION } from '../../support/installation.js';
import { type Article, blocksOf } from '../article.js';
import { filesOfArticle, filesOfPage } from './folder-contents.js';

/** Like a finished page, it names the figures and tables that are ours, for the next run to replace. */
function unfinishedPage(files: readonly string[]): string {
  const ids = new Set(files.map((file) => file.replace(/^(figure|table)s\/([\w-]+)\..*$/, '$1-$2')));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Unfinished report</title>
<h1>This report is unfinished</h1>
<p>It is still being written, or the writing was stopped. Files may be missing, and result.json may still be that of an earlier run.</p>
<p>Run the command again. To draw what result.json holds, run this in the folder: <code>fbas-lab report . --out .</code></p>
<dl><dt>Drawn by</dt><dd>fbas-lab ${VERSION}</dd></dl>
<div hidden>${Array.from(ids, (id) => `<figure id="${id}"></figure>`).join('')}</div>
</html>
`;
}

export function removeFiles(folder: string, files: Iterable<string>): void {
  for (const file of files) {
    const path = join(folder, file);
    try {
      if (lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === false) rmSync(path, { force: true });
    } catch (error) {
      throw new RunError(`cannot replace ${path}: ${causeOf(error)}`, { cause: error });
    }
  }
}

/**
 * Marks a folder as unfinished, and clears it of figures and tables to make room for an article's.
 *
 * @param earlier Files of earlier figures and tables that the folder's page may not name.
 */
export function markUnfinished(folder: string, article: Article, earlier: readonly string[] = []): void {
  // Names come partly from saved results, and become paths.
  const blocks = [...blocksOf(article, 'figure'), ...blocksOf(article, 'table')];
  const odd = blocks.find(({ name }) => !/^[\w-]+$/.test(name));
  if (odd)
    throw new InputError(`the result is damaged: ${quote(odd.name)} is no name for a figure or a table`);
  const plain = earlier.filter((file) => /^(figure|table)s\/[\w-]+\.[a-z.]+$/.test(file));
  const files = [...filesOfPage(folder), ...plain, ...filesOfArticle(article)];
  writeAtomically(join(folder, 'index.html'), unfinishedPage(files));
  removeFiles(folder, new Set(files));
}

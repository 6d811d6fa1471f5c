// Which files of a folder a report takes, and which of those fbas-lab wrote. They are told by their content,
// so that a folder stays ours when it is copied, and whichever release wrote it.
import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Article, blocksOf } from '../article.js';
import type { SavedResult } from '../saved-result.js';

/** What a folder is to hold: the report of one result, or of several. */
export type ReportKind = SavedResult['kind'] | 'combined';

const ENDINGS = { figure: ['svg', 'png', 'pdf', 'vl.json', 'csv'], table: ['tex', 'csv'] };

// The names that figures and tables can have, which lets a clash be found before there is a result.
const BLOCK_NAMES: Record<ReportKind, RegExp> = {
  analysis: /^(histograms|shares|influence|families|trust-graph)$/,
  paper:
    /^(claims|examples|super-safe|ideal-open|closed-forms|theorems|(example|scalability)-.+|(all-neighbors|higher-tier|mirroring|stellar)(-.+)?)$/,
  history: /^history(-(redrawn|risks|mixes))?$/,
  comparison: /^(comparison|buffers|structure|everyone|quorums|blocking-sets|splitting-sets)$/,
  refutation: /^(counterexample|validators|quorum-sets)$/,
  scenario:
    /^(capture|cascade|adoption|sybil|theorems|newcomer|removal|evolve(-(members|turnover|buffers|mixes|rounds))?)$/,
  scorecard: /^(scorecard|outcomes|graphs|sybil|capture|(fresh|carried)-(core|everyone|mixes|turnover))$/,
  sweep: /^(cases|by-.+)$/,
  combined: /^\d+-/,
};

// The files beside the figures and tables, each with what every release has put into it.
const PAGE_MARK = /<dt>Drawn by<\/dt><dd>fbas-lab /;
const MARKS: { name: RegExp; mark: RegExp; kind?: ReportKind }[] = [
  { name: /^index\.html$/, mark: PAGE_MARK },
  { name: /^result\.json$/, mark: /^\{\s*"formatVersion": ?\d+,\s*"kind":/ },
  { kind: 'paper', name: /^claims\.json$/, mark: /^\[\s*(\]\s*$|\{\s*"id":.*,\s*"claim":)/ },
  { kind: 'paper', name: /^experiments\/[a-z-]+\.json$/, mark: /^\{\s*"formatVersion":/ },
  { kind: 'history', name: /^history\.csv$/, mark: /^date,origin,partial,/ },
  { kind: 'comparison', name: /^comparison\.csv$/, mark: /^policy,seed,partial,/ },
  {
    kind: 'refutation',
    name: /^counterexample\.csv$/,
    mark: /^source,target,type\s+(\S[^\r\n]*,(un)?directed(\r?\n)+)+$/,
  },
  { kind: 'sweep', name: /^results\.csv$/, mark: /^graph,date,policy,ranking,/ },
];

export function canBeNamed(kind: ReportKind, block: string): boolean {
  return BLOCK_NAMES[kind].test(block);
}

function filesOfBlock(kind: keyof typeof ENDINGS, name: string): string[] {
  return ENDINGS[kind].map((ending) => `${kind}s/${name}.${ending}`);
}

/** The files of an article's figures and tables. Like all paths here, they are relative to the folder. */
export function filesOfArticle(article: Pick<Article, 'sections'>): string[] {
  const blocks = [...blocksOf(article, 'figure'), ...blocksOf(article, 'table')];
  return blocks.flatMap(({ kind, name }) => filesOfBlock(kind, name));
}

function textOf(path: string): string | undefined {
  return existsSync(path) && statSync(path).isFile() ? readFileSync(path, 'utf8') : undefined;
}

/** The files of the figures and tables on the folder's page, if that is ours. */
export function filesOfPage(folder: string): string[] {
  const page = textOf(join(folder, 'index.html')) ?? '';
  if (!PAGE_MARK.test(page)) return [];
  const blocks = [...page.matchAll(/<figure id="(figure|table)-([\w-]+)">/g)];
  return blocks.flatMap(([, kind, name]) => filesOfBlock(kind as keyof typeof ENDINGS, name));
}

/** The files of ours that stand beside the page for this kind of result, such as `history.csv`. */
export function filesBesidePage(folder: string, kind: ReportKind): string[] {
  const marks = MARKS.filter((each) => each.kind === kind);
  return filesAtStake(folder, kind)
    .filter((file) => !file.includes('/'))
    .filter((file) =>
      marks.some(({ name, mark }) => name.test(file) && mark.test(textOf(join(folder, file)) ?? '')),
    );
}

/** The files now in a folder whose names a report of this kind can take. */
export function filesAtStake(folder: string, kind: ReportKind): string[] {
  const namesIn = (part: string): string[] => {
    const path = join(folder, part);
    return existsSync(path) && statSync(path).isDirectory() ? readdirSync(path).sort() : [];
  };
  const marks = MARKS.filter((each) => each.kind === undefined || each.kind === kind);
  const others = [...namesIn('.'), ...namesIn('experiments').map((name) => `experiments/${name}`)];
  const files = others.filter((file) => marks.some(({ name }) => name.test(file)));
  for (const block of ['figure', 'table'] as const) {
    for (const file of namesIn(`${block}s`)) {
      const [name] = file.split('.');
      const path = `${block}s/${file}`;
      if (canBeNamed(kind, name) && filesOfBlock(block, name).includes(path)) files.push(path);
    }
  }
  // Several results are drawn together, but not saved together.
  return kind === 'combined' ? files.filter((file) => file !== 'result.json') : files;
}

/** Those of the files that exist and that fbas-lab did not write. `drawn` lists its figures and tables. */
export function foreignFiles(folder: string, files: readonly string[], drawn: readonly string[]): string[] {
  return files.filter((file) => {
    const path = join(folder, file);
    if (!existsSync(path)) return false;
    // Nothing is lost with an empty file, such as one that the shell has just made for standard output.
    if (statSync(path).isFile() && statSync(path).size === 0) return false;
    const mark = MARKS.find(({ name }) => name.test(file))?.mark;
    if (mark) return !mark.test(textOf(path) ?? '');
    // We make no links, and writing would follow one to somebody's file.
    return !drawn.includes(file) || !lstatSync(path).isFile();
  });
}

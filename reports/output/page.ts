import { VERSION } from '../../support/installation.js';
import { escapeControls, shellQuote } from '../../support/text.js';
import { type Article, type Block, blocksOf, type Figure, type Section, type Table } from '../article.js';
import { figureToLatex } from './latex.js';
import { PAGE_STYLE } from './page-style.js';

const escape = (text: string): string =>
  escapeControls(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

function rowsHtml({ columns, verdicts }: Table, rows: readonly string[][]): string {
  const align = (i: number): string => (columns[i].align ? ' class="right"' : '');
  const content = (cell: string, i: number): string => {
    if (i !== verdicts?.column) return escape(cell);
    const tone = cell === verdicts.good ? 'good' : cell === verdicts.bad ? 'bad' : 'open';
    return `<span class="status ${tone}">${escape(cell)}</span>`;
  };
  // On a phone, rows of sentences or of many columns read better stacked than scrolled.
  const isWordy = columns.length > 4 || rows.some((row) => row.some((cell) => cell.length > 40));
  const head = columns.map(({ label }, i) => `<th scope="col"${align(i)}>${escape(label)}</th>`).join('');
  const body = rows.map(
    (row) =>
      `<tr>${row.map((cell, i) => `<td${align(i) || (cell.length <= 16 ? ' class="short"' : '')} data-label="${escape(columns[i].label)}">${content(cell, i)}</td>`).join('')}</tr>`,
  );
  return `<div class="scroll"><table${isWordy && rows.length <= 60 ? ' class="wordy"' : ''}><thead><tr>${head}</tr></thead><tbody>\n${body.join('\n')}\n</tbody></table></div>`;
}

function tableHtml(table: Table): string {
  const { rows, verdicts } = table;
  const isFolded = (row: string[]): boolean =>
    verdicts !== undefined && row[verdicts.column] === verdicts.folded;
  if (!verdicts || !rows.some(isFolded)) return rowsHtml(table, rows);
  const shown = rows.filter((row) => !isFolded(row));
  const fold = `<details><summary>${escape(verdicts.fold)}</summary>${rowsHtml(table, rows.filter(isFolded))}</details>`;
  return (shown.length > 0 ? rowsHtml(table, shown) : '') + fold;
}

function listHtml(items: readonly string[]): string {
  return items.length > 0 ? `<ul>\n${items.map((item) => `<li>${escape(item)}</li>`).join('\n')}\n</ul>` : '';
}

/** One file that needs nothing else: the figures are inline, and its policy forbids any request or script. */
export function toHtml(article: Article, svgs: ReadonlyMap<Figure, string>): string {
  const figures = blocksOf(article, 'figure');
  const main = figures.find(({ name }) => name === article.mainFigure) ?? figures.at(0);
  const lead = blocksOf(article, 'table').filter(({ name }) => name === article.mainTable);
  const numbered: Record<'figure' | 'table', Block[]> = {
    figure: main ? [main, ...figures.filter((figure) => figure !== main)] : [],
    table: blocksOf(article, 'table'),
  };
  const caption = (block: Figure | Table): string => {
    const number = numbered[block.kind].indexOf(block) + 1;
    const label = `<b>${block.kind === 'figure' ? 'Figure' : 'Table'} ${number}.</b>`;
    const latex =
      block.kind === 'figure'
        ? `<details class="latex"><summary>LaTeX</summary><pre>${escape(figureToLatex(block))}</pre></details>`
        : '';
    const { result, flags } = (block.kind === 'figure' && block.plotted) || {};
    const command =
      result === undefined
        ? ''
        : `fbas-lab plot ${shellQuote(result)} ${flags ?? ''} --out ${block.name}.pdf`;
    const where = result === '.' ? ', in this folder' : '';
    const plotted =
      command &&
      `<details class="latex" open><summary>To change it, start from this command${where}</summary><pre>${escape(command)}</pre></details>`;
    return `<figcaption>${label} ${escape(block.caption)}${plotted}${latex}</figcaption>`;
  };
  const figureHtml = (figure: Figure): string =>
    `<figure id="figure-${figure.name}">${svgs.get(figure) ?? ''}${caption(figure)}</figure>`;
  const blockHtml = (block: Block, i: number, blocks: Block[]): string => {
    if (block.kind === 'text') return `<p>${escape(block.text)}</p>`;
    if (block.kind === 'command') return `<pre>${escape(block.text)}</pre>`;
    if (block.kind === 'table')
      return `<figure id="table-${block.name}">${tableHtml(block)}${caption(block)}</figure>`;
    const opens = i === 0 || blocks[i - 1].kind !== 'figure' ? '<div class="figures">' : '';
    const closes = blocks.at(i + 1)?.kind === 'figure' ? '' : '</div>';
    return opens + figureHtml(block) + closes;
  };
  const sectionHtml = ({ title, blocks }: Section, i: number): string =>
    `<section id="section-${i + 1}"><h2>${escape(title)}</h2>\n${blocks.map(blockHtml).join('\n')}\n</section>`;
  const sections = article.sections
    .map(({ title, blocks }) => ({
      title,
      blocks: blocks.filter((block) => block !== main && block !== lead.at(0)),
    }))
    .filter(({ blocks }) => blocks.length > 0);
  const verdict = article.findings.slice(0, 1).map((finding) => `<p class="verdict">${escape(finding)}</p>`);
  const links = sections.map(({ title }, i) => `<a href="#section-${i + 1}">${escape(title)}</a>`);
  const record = [['Drawn by', `fbas-lab ${VERSION}`], ...article.record].map(
    ([label, text]) => `<dt>${escape(label)}</dt><dd>${escape(text)}</dd>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${escape(article.title)}</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<header><h1>${escape(article.title)}</h1><p class="subtitle">${escape(article.subtitle)}</p></header>
<main>
${lead.map(blockHtml).join('')}<div class="${main ? 'opening' : 'plain'}">
${verdict.join('')}
${main ? figureHtml(main) : ''}
${listHtml(article.findings.slice(1))}
</div>
${links.length > 3 ? `<nav>${links.join('')}</nav>` : ''}
${sections.map(sectionHtml).join('\n')}
</main>
<footer><h2>Record</h2><dl>\n${record.join('\n')}\n</dl></footer>
</body>
</html>
`;
}

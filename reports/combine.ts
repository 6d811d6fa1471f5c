import type { Article } from './article.js';

/** Several articles as one, with numbers before the names of their figures and tables so that no file is lost. */
export function combine(articles: readonly { article: Article; source: string }[]): Article {
  if (articles.length === 1) return articles[0].article;
  return {
    title: `${articles.length} results`,
    subtitle: articles.map(({ source }) => source).join(', '),
    findings: articles.flatMap(({ article, source }) =>
      article.findings.map((finding) => `${source}: ${finding}`),
    ),
    sections: articles.flatMap(({ article, source }, i) =>
      article.sections.map(({ title, blocks }) => ({
        title: `${source}: ${title}`,
        blocks: blocks.map((block) =>
          'name' in block
            ? {
                ...block,
                name: `${i + 1}-${block.name}`,
                ...('plotted' in block && block.plotted && { plotted: { ...block.plotted, result: source } }),
              }
            : block,
        ),
      })),
    ),
    record: articles.flatMap(({ article, source }) =>
      article.record.map(([label, text]): [string, string] => [`${source}: ${label}`, text]),
    ),
  };
}

// For `node --import`: a report gets its results and tables of data, but no page and no figures.
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

export function load(url, context, next) {
  if (!url.endsWith('/write-article.js')) return next(url, context);
  const source = 'export const writeArticle = async (_, folder) => `${folder}/index.html`;';
  return { format: 'module', source, shortCircuit: true };
}

if (isMainThread) register(import.meta.url);

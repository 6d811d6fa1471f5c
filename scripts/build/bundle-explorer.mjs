// The explorer's page and threads, made of the same model and analysis as the command. Only what ties those
// to Node is replaced, and any other import of Node's fails the build.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { FORMAT_VERSION } from '../../dist/support/installation.js';

const PAGE = 'reports/explorer/page';
const OUT = 'dist/reports/explorer/bundle';

const SUBSTITUTES = [
  [/^node:worker_threads$/, `${PAGE}/threads/worker-threads.ts`],
  [/^node:util$|\/support\/(installation|memory|cores)\.js$/, `${PAGE}/threads/platform.ts`],
  [/^node:module$/, `${PAGE}/threads/solver.ts`],
  [/\/lanes-binary\.js$/, 'dist/analysis/engines/estimate/lanes-binary.js'],
  [/^clingo-wasm$/, 'node_modules/clingo-wasm/src/run.ts'],
];

const forBrowsers = {
  name: 'for-browsers',
  setup(bundler) {
    for (const [filter, file] of SUBSTITUTES) bundler.onResolve({ filter }, () => ({ path: resolve(file) }));
    bundler.onResolve({ filter: /./ }, ({ path, importer }) => {
      // The page writes stellarbeat's format and never reads it, and the solver has branches for Node.
      const isOfReader =
        /networks.stellarbeat\.ts$/.test(importer) && !/\/(model|support)\/|origin\.js$/.test(path);
      const isOfOtherHost = importer.includes('clingo-wasm') && /^node:|^(fs|path|crypto)$/.test(path);
      return isOfReader || isOfOtherHost ? { external: true, sideEffects: false } : undefined;
    });
    bundler.onResolve({ filter: /clingo-mt/ }, ({ path }) => ({ path, namespace: 'threaded-solver' }));
    bundler.onLoad({ filter: /./, namespace: 'threaded-solver' }, () => ({ contents: 'export let Module;' }));
  },
};

const shared = {
  bundle: true,
  minify: true,
  target: 'es2022',
  plugins: [forBrowsers],
  inject: [`${PAGE}/threads/process.ts`],
  define: { BUNDLED_FORMAT_VERSION: String(FORMAT_VERSION), 'import.meta.url': '""' },
};

/** Whoever passes a page on passes on these packages, whose licenses ask for their notices. */
function notices({ inputs }) {
  const folders = Object.keys(inputs).flatMap(
    (path) => /node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? [],
  );
  return [...new Set(folders)].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.slice('node_modules/'.length)}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
  });
}

const [page, threads] = await Promise.all([
  build({
    ...shared,
    entryPoints: [
      { in: `${PAGE}/main.tsx`, out: 'page' },
      { in: `${PAGE}/style.css`, out: 'page' },
    ],
    outdir: OUT,
    metafile: true,
  }),
  build({
    ...shared,
    entryPoints: [`${PAGE}/threads/main.ts`],
    // The scheduler's worker awaits at its top level, but a page from a file cannot start a module as a thread.
    format: 'esm',
    banner: { js: '"use strict";(async () => {' },
    footer: { js: '})();' },
    outfile: `${OUT}/threads.js`,
    metafile: true,
  }),
]);
const missing = page.metafile.outputs[`${OUT}/page.js`].imports.find(({ external }) => external);
if (missing) throw new Error(`the explorer's page needs ${missing.path}, which a browser cannot load`);
const licenses = notices({ inputs: { ...page.metafile.inputs, ...threads.metafile.inputs } });
writeFileSync(`${OUT}/licenses.txt`, licenses.join('\n\n'));

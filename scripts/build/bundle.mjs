// Most of the time that yargs takes to load goes into its many files, and into the Unicode tables with which it
// lays out help. Our own modules stay unbundled, so that the command, its threads and the library share them.
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { lanesBinary } from '../../dist/analysis/engines/estimate/lanes-binary.js';

const withoutLayout = {
  name: 'without-layout',
  setup(bundler) {
    bundler.onResolve({ filter: /^(cliui|string-width)$/ }, ({ path }) => ({ path, namespace: 'absent' }));
    bundler.onLoad({ filter: /./, namespace: 'absent' }, () => ({
      contents: `export default () => { throw new Error('the bundled yargs cannot lay out help'); };`,
    }));
  },
};

await build({
  entryPoints: ['scripts/command-line/quick-yargs.ts'],
  outdir: 'dist/scripts/command-line',
  bundle: true,
  platform: 'node',
  format: 'esm',
  target: 'node20',
  plugins: [withoutLayout],
  banner: {
    js: '// yargs and its dependencies. Their licenses are in their packages, which are installed with this one.',
  },
});

writeFileSync(
  'dist/analysis/engines/estimate/lanes-binary.js',
  `export const lanesBinary = async () => new Uint8Array([${(await lanesBinary()).join()}]);\n`,
);

await import('./bundle-explorer.mjs');

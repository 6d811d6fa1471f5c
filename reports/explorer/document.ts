import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { builtFile, dependencyFile } from '../../support/installation.js';
import { oneLine } from '../../support/text.js';
import type { Contents } from './contents.js';

// With this the browser itself refuses any request.
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval'; worker-src blob:; style-src 'unsafe-inline'; img-src data:";

const bundled = (name: string): Buffer => readFileSync(builtFile(`reports/explorer/bundle/${name}`));

/** As base64, nothing in a user's text can end the element. */
const attachment = (id: string, content: string | Buffer): string =>
  `<script type="application/gzip" id="${id}">${gzipSync(content).toString('base64')}</script>`;

/** The explorer as one HTML file. */
export function explorerDocument(contents: Contents): string {
  const title = oneLine(contents.title).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="fbas-lab">
<link rel="icon" href="data:,">
<title>${title} · FBAS explorer</title>
<style>${bundled('page.css').toString()}</style>
</head>
<body>
<div id="explorer"><p class="waiting">Opening the network. This page needs JavaScript.</p></div>
${attachment('contents', JSON.stringify(contents))}
${attachment('threads', bundled('threads.js'))}
${attachment('solver', readFileSync(dependencyFile('clingo-wasm/dist/clingo.wasm')))}
<script>${bundled('page.js').toString()}</script>
<script type="text/plain" id="licenses">
${bundled('licenses.txt').toString()}</script>
</body>
</html>
`;
}

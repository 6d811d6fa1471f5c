import { render } from 'preact';
import { messageOf } from '../../../support/errors.js';
import type { Contents } from '../contents.js';
import { Analyst } from './analyst.js';
import { App } from './app.js';
import { gunzip } from './gunzip.js';

function attachment(id: string): Blob {
  const text = atob(document.getElementById(id)?.textContent ?? '');
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Blob([bytes]);
}

async function open(root: HTMLElement): Promise<void> {
  const gzipped = attachment('contents');
  const contents = (await gunzip(gzipped).json()) as Contents;
  const script = new Blob([await gunzip(attachment('threads')).blob()], { type: 'text/javascript' });
  const analyst = new Analyst(contents, gzipped, { script, solver: attachment('solver') });
  root.replaceChildren();
  render(<App contents={contents} analyst={analyst} />, root);
}

const root = document.getElementById('explorer') ?? document.body;
open(root).catch(
  (error: unknown) => (root.textContent = `This page could not be opened: ${messageOf(error)}`),
);

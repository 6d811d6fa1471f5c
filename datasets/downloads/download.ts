import pRetry from 'p-retry';
import type { Control } from '../../support/control.js';
import { codeOf, messageOf, RunError } from '../../support/errors.js';
import { VERSION } from '../../support/installation.js';
import { MAX_BYTES } from '../compression.js';

export type Trouble = 'not-found' | 'unreachable' | 'passing' | 'refused' | 'bad-content';

export class DownloadError extends RunError {
  constructor(
    readonly trouble: Trouble,
    message: string,
  ) {
    super(message);
  }
}

export interface DownloadOptions extends Control {
  /** How often to try again, waiting twice as long each time. */
  retries?: number;
  /** The seconds of silence after which a server is given up on. */
  patience?: number;
}

async function receive(url: string, { onProgress, patience = 60 }: DownloadOptions): Promise<Buffer> {
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(), patience * 1000);
  const chunks: Uint8Array[] = [];
  let received = 0;
  let response: Response | undefined;
  try {
    response = await fetch(url, { signal: silence.signal, headers: { 'user-agent': `fbas-lab/${VERSION}` } });
    const { status, headers } = response;
    if (status === 404) throw new DownloadError('not-found', 'the server has no such file (404)');
    if (!response.ok)
      throw new DownloadError(
        status >= 500 || status === 429 || status === 408 ? 'passing' : 'refused',
        `the server answered with error ${status}`,
      );
    const total = headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      timer.refresh();
      chunks.push(chunk);
      if ((received += chunk.length) > MAX_BYTES)
        throw new DownloadError('bad-content', `the reply exceeds the limit of ${MAX_BYTES / 1e6} MB`);
      onProgress?.({
        task: `${(received / 1e6).toFixed(1)} MB`,
        ...(total > 0 && { done: received, total }),
      });
    }
    return Buffer.concat(chunks);
  } catch (error) {
    if (error instanceof DownloadError) throw error;
    if (silence.signal.aborted) throw new DownloadError('passing', `the server was silent for ${patience} s`);
    if (response) throw new DownloadError('passing', `the download was cut off after ${received} bytes`);
    const { cause = error } = error as Error;
    throw new DownloadError(
      'unreachable',
      `cannot reach the server (${codeOf(cause) ?? messageOf(cause)}); is there a network connection?`,
    );
  } finally {
    clearTimeout(timer);
    silence.abort();
  }
}

/** The body at an address, once it has passed the check. Troubles that may pass are tried again. */
export async function download(
  url: string,
  check: (bytes: Buffer) => Promise<void>,
  options: DownloadOptions,
): Promise<Buffer> {
  const attempt = async (): Promise<Buffer> => {
    const bytes = await receive(url, options);
    if (bytes.length === 0) throw new DownloadError('bad-content', 'the reply is empty');
    if (/^\s*<(!doctype|html|head|body|h1|\?xml)/i.test(bytes.toString('utf8', 0, 500))) {
      throw new DownloadError(
        'bad-content',
        'the reply is an HTML page instead of data, perhaps an error or a login page',
      );
    }
    await check(bytes);
    return bytes;
  };
  return pRetry(attempt, {
    retries: options.retries ?? 3,
    minTimeout: 500,
    shouldRetry({ error, retriesLeft }) {
      const mayPass =
        error instanceof DownloadError && (error.trouble === 'passing' || error.trouble === 'unreachable');
      if (mayPass && retriesLeft > 0)
        options.onWarning?.(`${url}: ${error.message}`.replace(/(; is there.*)?$/, '; trying again'));
      return mayPass;
    },
  });
}

import { setTimeout as sleep } from 'node:timers/promises';
import pRetry from 'p-retry';
import type { Control } from '../../support/control.js';
import { codeOf, messageOf, RunError } from '../../support/errors.js';
import { VERSION } from '../../support/installation.js';
import { MAX_BYTES } from '../compression.js';
import { type Reply, routeTo } from './proxy.js';

export type Trouble = 'not-found' | 'unreachable' | 'passing' | 'refused' | 'bad-content' | 'gap';

// In seconds. Rather than wait for longer, the command ends and says when to come back.
const LONGEST_WAIT = 600;

export class DownloadError extends RunError {
  constructor(
    readonly trouble: Trouble,
    message: string,
    /** The seconds for which the server wants to be left alone. */
    readonly retryAfter = 0,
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

/** Retry-After holds seconds or a date. A date is read on the server's clock, since ours may be off. */
function secondsToWait({ headers }: Reply): number {
  const value = headers.get('retry-after')?.trim() ?? '';
  if (/^\d+$/.test(value)) return Number(value);
  // The oldest form of an HTTP date leaves out its zone.
  const then = /\d\d:\d\d/.test(value) ? Date.parse(value.replace(/( GMT)?$/, ' GMT')) : NaN;
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  return then > now ? Math.ceil((then - now) / 1000) : 0;
}

function errorOf(response: Reply): DownloadError {
  const { status } = response;
  if (status === 404) return new DownloadError('not-found', 'the server has no such file (404)');
  const answer = `the server answered with error ${status}`;
  const seconds = secondsToWait(response);
  if (seconds > 0) return new DownloadError('passing', `${answer}, and asks to wait ${seconds} s`, seconds);
  return new DownloadError(status >= 500 || status === 429 || status === 408 ? 'passing' : 'refused', answer);
}

function unreachable(error: unknown, proxyVariable?: string): DownloadError {
  let cause = error;
  while (cause instanceof Error && cause.cause instanceof Error) cause = cause.cause;
  const reason = codeOf(cause) ?? messageOf(cause);
  if (/SELF_SIGNED_CERT|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/.test(reason))
    return new DownloadError(
      'unreachable',
      `the certificate is not trusted (${reason}); if your network signs with its own, name that file in NODE_EXTRA_CA_CERTS`,
    );
  if (proxyVariable === undefined)
    return new DownloadError(
      'unreachable',
      `cannot reach the server (${reason}); is there a network connection?`,
    );
  const status = /^Proxy .*\((\d{3})\)/.exec(messageOf(cause))?.[1];
  const proxy = `the proxy in ${proxyVariable}`;
  if (status === '407')
    return new DownloadError(
      'unreachable',
      `${proxy} wants a valid login (407), as in http://USER:PASSWORD@HOST:PORT`,
    );
  if (status !== undefined) return new DownloadError('unreachable', `${proxy} answered with error ${status}`);
  return new DownloadError(
    'unreachable',
    `cannot reach the server (${reason}); is ${proxy} right, and NO_PROXY?`,
  );
}

async function receive(url: string, { onProgress, patience = 60 }: DownloadOptions): Promise<Buffer> {
  const route = await routeTo(url);
  const silence = new AbortController();
  const timer = setTimeout(() => silence.abort(), patience * 1000);
  const chunks: Uint8Array[] = [];
  let received = 0;
  let response: Reply | undefined;
  try {
    response = await route.fetch({
      signal: silence.signal,
      headers: { 'user-agent': `fbas-lab/${VERSION}` },
    });
    if (!response.ok) throw errorOf(response);
    const { headers } = response;
    const total = headers.has('content-encoding') ? 0 : Number(headers.get('content-length'));
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      timer.refresh();
      chunks.push(chunk);
      received += chunk.length;
      if (received > MAX_BYTES)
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
    throw unreachable(error, route.variable);
  } finally {
    clearTimeout(timer);
    silence.abort();
    await route.close();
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
    // This is asked only while there are retries left.
    async shouldRetry({ error }) {
      if (!(error instanceof DownloadError) || error.retryAfter > LONGEST_WAIT) return false;
      if (error.trouble !== 'passing' && error.trouble !== 'unreachable') return false;
      options.onWarning?.(`${url}: ${error.message.replace(/; is .*\?$/, '')}; trying again`);
      await sleep(1000 * error.retryAfter, undefined, { signal: options.signal });
      return true;
    },
  });
}

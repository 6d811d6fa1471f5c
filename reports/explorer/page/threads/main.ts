// The script of all threads.
import { analyze } from '../../../../analysis/analyze.js';
import { messageOf } from '../../../../support/errors.js';
import { type Contents, unpack } from '../../contents.js';
import { gunzip } from '../gunzip.js';
import type { Reply, Request, Start } from './messages.js';
import { emit, equip } from './worker-threads.js';

const reply = (message: Reply): void => postMessage(message);

function serveAnalyses(gzipped: Blob): void {
  const contents = gunzip(gzipped).json() as Promise<Contents>;
  let running: AbortController | undefined;
  let latest = 0;
  const serve = async (
    { ticket, stage, options }: Exclude<Request, 'stop'>,
    signal: AbortSignal,
  ): Promise<void> => {
    const { network } = await contents;
    // Clicks that came in the meantime get their turn, since preparing a large network cannot be interrupted.
    await new Promise((resolve) => setTimeout(resolve));
    if (ticket !== latest) return;
    const warnings: string[] = [];
    const result = await analyze(unpack(network, stage), {
      ...options,
      signal,
      onProgress: ({ task }) => reply({ ticket, task }),
      onWarning: (warning) => warnings.push(warning),
    });
    reply({ ticket, result, warnings });
  };
  onmessage = ({ data }: MessageEvent<Request>) => {
    running?.abort();
    if (data === 'stop') return;
    running = new AbortController();
    latest = data.ticket;
    serve(data, running.signal).catch((error: unknown) =>
      reply({ ticket: data.ticket, error: messageOf(error) }),
    );
  };
}

onmessage = ({ data }: MessageEvent<Start>) => {
  equip(data);
  if ('contents' in data) serveAnalyses(data.contents);
  else
    import('../../../../analysis/schedule/worker.js').then(
      () => emit('exit', 0),
      (error: unknown) => emit('error', new Error(messageOf(error))),
    );
};

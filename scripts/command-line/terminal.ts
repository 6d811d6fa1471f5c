// The one place that talks to the terminal: results to standard output, all else to standard error.
import { fstatSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as CliProgress from 'cli-progress';
import type { Control, Progress } from '../../support/control.js';
import { causeOf, RunError } from '../../support/errors.js';
import { batched, writeAtomically } from '../../support/files.js';
import { isClosedPipe } from '../../support/pipes.js';
import { printable, toJson } from '../../support/text.js';

export const EXIT = { failure: 1, badInput: 2, partial: 3, unmet: 4 };

const QUIET_START_MS = 500;
const LOG_EVERY_MS = 5000;

const started = Date.now();
let bar: CliProgress.SingleBar | undefined;
let latest: Progress | undefined;
let counting = { total: 0, done: 0, since: started };
let logged = { at: started, step: '' };
let ticker: NodeJS.Timeout | undefined;

function duration(milliseconds: number): string {
  const seconds = Math.round(milliseconds / 1000);
  return seconds < 120
    ? `${seconds} s`
    : seconds < 7200
      ? `${Math.round(seconds / 60)} min`
      : `${(seconds / 3600).toFixed(1)} h`;
}

function progressText({ task, done, total, deadline = Infinity }: Progress): string {
  if (done === undefined || !total) {
    const limit =
      deadline < Infinity ? `time limit in ${duration(Math.max(0, deadline - Date.now()))}: ` : '';
    return limit + printable(task);
  }
  const perItem = (Date.now() - counting.since) / (done - counting.done);
  const left =
    done > counting.done && done < total ? `, about ${duration(perItem * (total - done))} left` : '';
  return `${Math.floor((100 * done) / total)}%${left}: ${printable(task)}`;
}

function showProgress(): void {
  const now = Date.now();
  if (!latest || now - started < QUIET_START_MS) return;
  const text = progressText(latest);
  const step = `${latest.done} ${latest.task}`;
  if (process.stderr.isTTY) {
    if (!bar) {
      const { SingleBar, Format } = createRequire(import.meta.url)('cli-progress') as typeof CliProgress;
      const format: CliProgress.GenericFormatter = (
        options,
        { progress, total },
        payload: { text: string },
      ) => (total > 1 ? `${Format.BarFormat(progress, options)} ` : '') + payload.text;
      bar = new SingleBar({
        format,
        barsize: 20,
        barCompleteChar: '█',
        barIncompleteChar: '░',
        clearOnComplete: true,
        linewrap: true,
        gracefulExit: false,
      });
      bar.start(1, 0, { text: '' });
    }
    bar.setTotal(latest.total ?? 1);
    bar.update(latest.done ?? 0, { text: `[${duration(now - started)}] ${text}` });
  } else if (now - logged.at >= LOG_EVERY_MS * (step === logged.step ? 6 : 1)) {
    logged = { at: now, step };
    process.stderr.write(`[${duration(now - started)}] ${text}\n`);
  }
}

export function endProgress(): void {
  clearInterval(ticker);
  bar?.stop();
  bar = latest = ticker = undefined;
}

/** A line for the user that is no result. */
export function note(message: string): void {
  endProgress();
  process.stderr.write(`${printable(message)}\n`);
}

export const terminal = {
  onWarning: (message: string): void => note(`warning: ${message}`),
  onProgress(progress: Progress): void {
    latest = progress;
    const { total = 0, done = 0 } = progress;
    if (total !== counting.total || done < counting.done) counting = { total, done, since: Date.now() };
    ticker ??= setInterval(showProgress, 250).unref();
    showProgress();
  },
} satisfies Control;

/** For a file, `process.stdout` takes a write that was cut short for a whole one. This goes on, and so meets the error. */
function printToFile(chunk: string): void {
  try {
    writeFileSync(process.stdout.fd, chunk);
  } catch (error) {
    throw new RunError(`cannot write to standard output: ${causeOf(error)}`, { cause: error });
  }
}

/** Whether anyone still reads. */
async function printToStream(chunk: string): Promise<boolean> {
  const error = await new Promise((resolve) => process.stdout.write(chunk, resolve));
  if (!error || isClosedPipe(error)) return !error;
  throw new RunError(`cannot write to standard output: ${causeOf(error)}`, { cause: error });
}

/** A closed pipe ends the printing, and nothing else. */
export async function print(output: string | Iterable<string>): Promise<void> {
  endProgress();
  const isFile = fstatSync(process.stdout.fd).isFile();
  for (const chunk of typeof output === 'string' ? [output] : batched(output)) {
    if (isFile) printToFile(chunk);
    else if (!(await printToStream(chunk))) return;
  }
}

/** Prints text for people, which may hold names from a user's file. */
export function say(text: string): Promise<void> {
  return print(`${printable(text.trimEnd())}\n`);
}

export function printJson(value: unknown): Promise<void> {
  return print(`${toJson(value, 2)}\n`);
}

/** Runs work that Ctrl-C asks to wrap up, instead of killing it. A second Ctrl-C kills it. */
export async function interruptible<T>(work: (control: Control) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let first = Infinity;
  const interrupt = (): void => {
    // npm passes on the signal that the terminal has already sent.
    if (Date.now() - first > 500) process.exit(130);
    first = Math.min(first, Date.now());
    controller.abort();
  };
  process.on('SIGINT', interrupt).on('SIGTERM', interrupt);
  try {
    return await work({ ...terminal, signal: controller.signal });
  } finally {
    if (!controller.signal.aborted) process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}

export async function printOrWrite(output: Iterable<string>, file?: string): Promise<void> {
  if (file === undefined || file === '-') await print(output);
  else writeAtomically(file, batched(output));
}

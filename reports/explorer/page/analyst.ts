// Gets the analyses that a view needs from a thread, one at a time, and remembers them.
import type { AnalysisResult } from '../../../analysis/result.js';
import type { Contents } from '../contents.js';
import type { Equipment, Reply, Request, Start } from './threads/messages.js';
import { hasFaults, keyOf, plainView, type View, withoutFaults } from './view.js';

export interface Answer {
  result?: AnalysisResult;
  warnings: string[];
  error?: string;
  /** How long was spent on it. */
  seconds: number;
  /** Whether no more is done unless the reader asks. */
  isFinal: boolean;
}

export interface Work {
  view: View;
  timeLimit: number;
  startedAt: number;
  task?: string;
  isStopped?: boolean;
}

// A short try gives bounds to look at while a longer one runs.
const SECONDS = { first: 4, second: 60, longest: 300 };
// On a device with few cores, an analysis would hold up the frame that shows the click.
const HEAD_START_MS = 60;

export class Analyst {
  work?: Work;
  onChange = (): void => undefined;
  private readonly answers = new Map<string, Answer>();
  private thread?: Worker;
  private wanted: View[] = [];
  private ticket = 0;

  constructor(
    private readonly contents: Contents,
    private readonly gzipped: Blob,
    private readonly equipment: Equipment,
  ) {
    contents.stages.forEach(({ result }, stage) => {
      if (result)
        this.answers.set(keyOf(plainView(stage)), { result, warnings: [], seconds: 0, isFinal: true });
    });
  }

  answerFor(view: View): Answer | undefined {
    return this.answers.get(keyOf(view));
  }

  /** Turns to this view. After it come the same without faults, for the nodes' sizes, and the network as given. */
  attend(view: View): void {
    this.wanted = [view, withoutFaults(view), plainView(view.stage)];
    this.proceed();
  }

  /** Ends the work, and keeps what is proved by then. */
  stop(): void {
    if (this.work) this.work.isStopped = true;
    this.send('stop');
  }

  goOn(view: View): void {
    this.start(view, SECONDS.longest);
  }

  private startThread(): Worker {
    const thread = new Worker(URL.createObjectURL(this.equipment.script));
    thread.onmessage = ({ data }: MessageEvent<Reply>) => this.receive(data);
    thread.onerror = ({ message }) => this.receive({ ticket: this.ticket, error: message });
    thread.postMessage({ equipment: this.equipment, contents: this.gzipped } satisfies Start);
    return thread;
  }

  private send(request: Request): void {
    setTimeout(() => {
      this.thread ??= this.startThread();
      this.thread.postMessage(request);
    }, HEAD_START_MS);
  }

  private proceed(): void {
    const missing = this.wanted.find((view) => !this.answerFor(view));
    const [shown] = this.wanted;
    if (missing) return this.start(missing, SECONDS.first);
    if (!this.answerFor(shown)?.isFinal) return this.start(shown, SECONDS.second);
    if (this.work) this.send('stop');
    this.work = undefined;
    this.onChange();
  }

  private start(view: View, timeLimit: number): void {
    const { filters, seed } = this.contents;
    const unlessEmpty = (ids: readonly string[]): readonly string[] | undefined =>
      ids.length > 0 ? ids : undefined;
    this.ticket++;
    this.work = { view, timeLimit, startedAt: Date.now() };
    this.send({
      ticket: this.ticket,
      stage: view.stage,
      options: {
        ...filters,
        seed,
        timeLimit,
        crashed: unlessEmpty(view.crashed),
        byzantine: unlessEmpty(view.byzantine),
        quorumSets: view.edits.length > 0 ? Object.fromEntries(view.edits) : undefined,
        welcomesFork: true,
        measure: hasFaults(view) ? undefined : ['influence'],
      },
    });
    this.onChange();
  }

  private receive(reply: Reply): void {
    const { work } = this;
    if (!work || reply.ticket !== this.ticket) return;
    if ('task' in reply) {
      work.task = reply.task;
      return;
    }
    const seconds = (Date.now() - work.startedAt) / 1000;
    const earlier = this.answerFor(work.view);
    let answer: Answer;
    if ('error' in reply) answer = { ...earlier, warnings: [], error: reply.error, seconds, isFinal: true };
    else if (
      work.isStopped &&
      earlier?.result &&
      reply.result.partial &&
      seconds < (earlier.seconds || SECONDS.second)
    )
      // A try that was cut short is likely to know less than the one before it.
      answer = { ...earlier, isFinal: true };
    else {
      const isFinal = !reply.result.partial || work.isStopped === true || work.timeLimit > SECONDS.first;
      answer = { result: reply.result, warnings: reply.warnings, seconds, isFinal };
    }
    this.answers.set(keyOf(work.view), answer);
    this.work = undefined;
    if (work.isStopped) this.onChange();
    else this.proceed();
  }
}

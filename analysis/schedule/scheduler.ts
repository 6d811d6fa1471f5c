import type { Control } from '../../support/control.js';
import { messageOf } from '../../support/errors.js';
import { EngineThread, sharedTurns, type ThreadListener } from './engine-thread.js';
import type { Fact } from './facts.js';
import { type Job, runJob } from './job.js';
import type { Knowledge } from './knowledge.js';
import {
  allowanceOf,
  CRASHED,
  DECIDED,
  INTERRUPTED,
  type Limits,
  OUT_OF_MEMORY,
  OUT_OF_STACK,
  OUT_OF_TIME,
  OutOfSteps,
} from './limits.js';
import { taskText } from './task-text.js';

// About a tenth of a second, which is when a worker's start-up stops mattering.
const INLINE_STEPS = 1_000_000;
const POLL_MS = 10;
const PROGRESS_MS = 500;
// What a worker takes before it can be stopped, and for how long that may not show in the process's size.
const STARTUP = { bytes: 15e6, samplerBytes: 35e6, ms: 500 };
// Shares of the size that the process may have: beyond the first one job is ended at a time, beyond the second all at once.
const OVERDRAWN = { slightly: 0.99, badly: 1.03 };
// Jobs that hold less than this share of the memory limit are not why a diagram ran out of it.
const TELLING_SHARE = 0.1;

const startupBytesOf = ({ engine }: Job): number =>
  engine.endsWith('Sampling') || engine === 'live' ? STARTUP.samplerBytes : STARTUP.bytes;
const startupBytesOfAll = (jobs: readonly Job[]): number =>
  jobs.reduce((sum, job) => sum + startupBytesOf(job), 0);

/**
 * Runs jobs until their goals are settled or a limit is reached. Long jobs get a thread each, and take turns at
 * the cores, so none can starve another. Any can be stopped at once, which also frees its memory.
 */
export class Scheduler {
  private readonly running = new Map<Job, EngineThread>();
  private readonly ending = new Set<Promise<unknown>>();
  /** The fallbacks that were asked for, each with whether it can still wait for an idle core. */
  private readonly calledFor = new Map<Job, () => boolean>();
  private readonly retried = new Set<Job>();
  /** When each waiting job is due. Infinity means: once no other exact job holds memory. */
  private readonly waiting = new Map<Job, number>();
  /** Waiting jobs that were short of memory, and start again once nothing else runs. */
  private readonly crowdedOut = new Set<Job>();
  private hasStartedAny = false;
  private reportedAt = 0;
  private wake = (): void => undefined;

  constructor(
    private readonly knowledge: Knowledge,
    private readonly limits: Limits,
    private readonly control: Control,
    private readonly isEnough: () => boolean = () => false,
  ) {}

  /** Resolves to the reason if it had to stop the jobs. */
  async run(planned: readonly Job[]): Promise<string | undefined> {
    const jobs = planned.flatMap((job) => (job.fallback ? [job, job.fallback] : job));
    for (const job of planned)
      if (job.start !== 'inline') this.waiting.set(job, Date.now() + 1000 * job.start);
    let stop: string | undefined;
    try {
      for (const job of jobs) {
        if (this.control.signal?.aborted || this.isEnough()) break;
        // Only exact jobs start before the main thread is through, which may settle what the others seek.
        this.startDueJobs(jobs.filter(({ isExact }) => isExact));
        if (job.start === 'inline' && this.isNeeded(job)) await this.runInline(job);
      }
      for (;;) {
        stop = this.reasonToStop();
        if (stop) break;
        this.startDueJobs(jobs);
        if (this.running.size + this.waiting.size === 0) break;
        this.reportProgress([...this.running.keys(), ...this.waiting.keys()]);
        this.guardMemory();
        sharedTurns().rotate();
        await this.nextEvent();
      }
    } finally {
      for (const job of this.running.keys()) this.end(job);
      await Promise.all(this.ending);
    }
    for (const family of Object.values(this.knowledge.families)) {
      // An interruption also cuts short the bounds and estimates that went on after a diagram gave up.
      if (stop === INTERRUPTED) family.reason = stop;
      family.reason ??= stop;
    }
    return stop;
  }

  private reasonToStop(): string | undefined {
    if (this.control.signal?.aborted) return INTERRUPTED;
    if (this.isEnough()) return DECIDED;
    return Date.now() >= this.limits.deadline ? OUT_OF_TIME : undefined;
  }

  private nextEvent(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, POLL_MS);
      this.wake = (): void => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  private isNeeded({ problem, isAnswered, outlastsGoals = false }: Job): boolean {
    if (problem.measure) return !this.knowledge.measures.get(problem.measure)?.isDone;
    if (isAnswered?.(this.knowledge)) return false;
    return outlastsGoals || problem.goals.some((goal) => !this.knowledge.isSettled(goal));
  }

  private withOpenGoals({ engine, problem }: Job): Pick<Job, 'engine' | 'problem'> {
    const goals = problem.goals.filter((goal) => !this.knowledge.isSettled(goal));
    return { engine, problem: { ...problem, goals } };
  }

  private hasExactWork(): boolean {
    return [...this.running.keys()].some(({ isExact }) => isExact);
  }

  private learn(job: Job, fact: Fact): void {
    const { fallback } = job;
    if (fact.kind !== 'needsFallback') this.knowledge.learn(fact);
    else if (fallback && !this.calledFor.has(fallback)) {
      const equalAt = Date.now() + 1000 * fallback.equalAfter;
      this.calledFor.set(fallback, () => this.running.has(job) && Date.now() < equalAt);
      this.waiting.set(fallback, Date.now() + 1000 * fallback.start);
    }
  }

  private reportProgress(jobs: readonly Job[]): void {
    if (Date.now() - this.reportedAt < PROGRESS_MS) return;
    this.reportedAt = Date.now();
    const task = taskText(jobs.map((job) => this.withOpenGoals(job).problem));
    this.control.onProgress?.({ task, deadline: this.limits.deadline });
  }

  private async runInline(job: Job): Promise<void> {
    this.reportProgress([job]);
    try {
      const reason = await runJob(this.withOpenGoals(job), allowanceOf(this.limits, INLINE_STEPS), (fact) =>
        this.learn(job, fact),
      );
      // A worker has a far deeper stack.
      if (reason === OUT_OF_STACK) this.waiting.set(job, 0);
      else if (reason !== undefined) this.recordReason(job, reason);
    } catch (error) {
      if (error instanceof OutOfSteps) this.waiting.set(job, 0);
      else this.crash(job, messageOf(error));
    }
  }

  private isDue(job: Job): boolean {
    const due = this.waiting.get(job);
    if (due === undefined) return false;
    if (job.after?.some((other) => this.running.has(other) || this.waiting.has(other))) return false;
    if (this.crowdedOut.has(job)) return this.running.size + this.ending.size === 0;
    return due === Infinity ? !this.hasExactWork() && this.ending.size === 0 : due <= Date.now();
  }

  private startDueJobs(jobs: readonly Job[]): void {
    for (const job of this.running.keys()) if (!this.isNeeded(job)) this.end(job);
    for (const job of this.waiting.keys()) if (!this.isNeeded(job)) this.waiting.delete(job);
    for (const job of jobs) {
      if (!this.isDue(job)) continue;
      const isAlone = this.running.size + this.ending.size === 0;
      // The memory of another job may yet come free.
      if (!isAlone && !this.hasRoomFor(job)) return;
      this.waiting.delete(job);
      this.crowdedOut.delete(job);
      // The process keeps much of what an ended thread held, and gives it to the next.
      const reusable = this.hasStartedAny ? startupBytesOf(job) : 0;
      if (!isAlone || this.hasRoomFor(job, reusable)) this.startWorker(job);
      else this.recordReason(job, OUT_OF_MEMORY);
    }
  }

  private hasRoomFor(job: Job, reusable = 0): boolean {
    const isYoung = (other: Job): boolean =>
      Date.now() - (this.running.get(other)?.startedAt ?? 0) < STARTUP.ms;
    const promised = startupBytesOfAll([...this.running.keys()].filter(isYoung)) + startupBytesOf(job);
    return process.memoryUsage.rss() + promised - reusable <= this.limits.maxResidentBytes;
  }

  private startWorker(job: Job): void {
    const listener: ThreadListener = {
      onFact: (fact) => {
        this.learn(job, fact);
        this.wake();
      },
      onGiveUp: (reason) => this.giveUp(job, reason),
      onCrash: (cause) => this.crash(job, cause),
      onDone: () => this.end(job),
    };
    const thread = new EngineThread(this.withOpenGoals(job), this.limits, listener, this.calledFor.get(job));
    this.hasStartedAny = true;
    this.running.set(job, thread);
    sharedTurns().enqueue(thread);
  }

  private end(job: Job): void {
    const ended = this.running.get(job)?.end();
    this.running.delete(job);
    this.wake();
    if (!ended) return;
    this.ending.add(ended);
    void ended.finally(() => this.ending.delete(ended));
  }

  private giveUp(job: Job, reason: string): void {
    this.end(job);
    if (reason !== OUT_OF_MEMORY || this.retried.has(job)) return this.recordReason(job, reason);
    // Other jobs may have taken the memory, so this one gets a second try without them.
    const others = [...this.running.keys()];
    const helpersHold = startupBytesOfAll(others.filter(({ isExact }) => !isExact));
    const isCrowdedOut = job.isExact ? helpersHold > TELLING_SHARE * this.limits.bytes : others.length > 0;
    if (!isCrowdedOut && !this.hasExactWork()) return this.recordReason(job, reason);
    this.retried.add(job);
    this.waiting.set(job, Infinity);
    if (isCrowdedOut) this.crowdedOut.add(job);
    this.hasten(job);
  }

  /** What an engine has proved so far stands, and the others go on. */
  private crash(job: Job, cause: string): void {
    const [firstLine] = cause.split('\n');
    this.control.onWarning?.(
      `the engine ${job.engine} crashed, and the others go on without it: ${firstLine} (this is a fault in fbas-lab)`,
    );
    this.giveUp(job, `${CRASHED} (${firstLine})`);
  }

  private recordReason(job: Job, reason: string): void {
    if (!job.isExact) return;
    if (job.problem.measure) this.knowledge.measureReasons.set(job.problem.measure, reason);
    for (const goal of job.problem.goals)
      if (goal !== 'intersection') this.knowledge.families[goal].reason = reason;
    this.hasten(job);
  }

  /** Fallbacks, bounds and estimates were waiting in case an exact job made them needless. */
  private hasten({ isExact, problem }: Job): void {
    for (const [job, due] of this.waiting) {
      const sharesGoal = job.problem.goals.some((goal) => problem.goals.includes(goal));
      if (isExact && sharesGoal && due < Infinity) this.waiting.set(job, 0);
    }
  }

  /** Diagrams ask before they take memory. The solver and the JavaScript heap do not, so they are watched. */
  private guardMemory(): void {
    const usage = process.memoryUsage.rss() / this.limits.maxResidentBytes;
    const youngestFirst = [...this.running.keys()].reverse();
    const helper = this.running.size > 1 && youngestFirst.find(({ isExact }) => !isExact);
    if (usage > OVERDRAWN.badly) for (const job of youngestFirst) this.giveUp(job, OUT_OF_MEMORY);
    else if (usage > OVERDRAWN.slightly && helper && this.ending.size === 0)
      this.giveUp(helper, OUT_OF_MEMORY);
  }
}

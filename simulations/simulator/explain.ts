import { innerSetsOf, type QuorumSet } from '../../model/quorum-set.js';
import { CONTEXT_FUNCTIONS, type Policy, type PolicyContext } from '../../policies/policy.js';
import { counted, grouped, listed, oneLine } from '../../support/text.js';
import type { Environment } from './environment.js';
import { type Observer, UNCONFIGURED } from './rounds.js';

const MOST_IDS = 30;
/** Of each of the context's functions, in one turn. */
const MOST_CALLS = 30;

type Read = (typeof CONTEXT_FUNCTIONS)[number];

const rounded = (value: number): string =>
  String(Number.isInteger(value) ? value : Number(value.toPrecision(6)));

function quorumSetText(quorumSet: QuorumSet): string {
  if (quorumSet === UNCONFIGURED) return 'none yet';
  const inner = innerSetsOf(quorumSet).map((each) => `(${quorumSetText(each)})`);
  const entries = [...quorumSet.validators, ...inner];
  return `${quorumSet.threshold} of ${entries.length}: ${listed(entries, MOST_IDS)}`;
}

/** Tells, line by line, what one node read in each of its turns and what it chose. */
export class Explanation implements Observer {
  constructor(
    readonly node: string,
    private readonly environment: Environment,
    private readonly say: (line: string) => void,
  ) {}

  watched(policy: Policy, round: number): Policy['configure'] {
    return (context: PolicyContext): QuorumSet => {
      const reads = new Map<Read, Map<string, unknown>>();
      const whole = new Set<string>();
      try {
        return policy.configure(this.noting(context, reads, whole));
      } finally {
        // Also if the policy throws, since what it read may be the cause.
        this.say(oneLine(`Round ${round}, node ${this.withRank(this.node)}`));
        for (const name of whole) this.say(`  read ${name}: all ${counted(context.nodes.length, 'node')}`);
        for (const [name, calls] of reads) this.tell(name, calls);
      }
    };
  }

  afterTurn(after: QuorumSet, hasChanged: boolean): void {
    this.say(oneLine(`  ${hasChanged ? 'chose' : 'kept'} ${quorumSetText(after)}`));
  }

  private noting(
    context: PolicyContext,
    reads: Map<Read, Map<string, unknown>>,
    whole: Set<string>,
  ): PolicyContext {
    const get = (target: PolicyContext, key: keyof PolicyContext): unknown => {
      if (key === 'nodes' || key === 'graph') whole.add(key);
      const name = CONTEXT_FUNCTIONS.find((each) => each === key);
      if (name === undefined) return target[key];
      return (...given: string[]): unknown => {
        const value = (target[name] as (...all: string[]) => unknown)(...given);
        const calls = reads.get(name) ?? new Map<string, unknown>();
        const call =
          name === 'random' ? `draw ${calls.size + 1}` : given.slice(0, target[name].length).join(', ');
        // The policy may go on to sort or shorten a list.
        reads.set(name, calls.set(call, Array.isArray(value) ? value.slice() : value));
        return value;
      };
    };
    return new Proxy(context, { get });
  }

  /** Only ranks that a policy has asked for are shown, so that explaining changes nothing in a run. */
  private withRank(id: string): string {
    return this.environment.usedRanking ? `${id} (rank ${rounded(this.environment.rank(id))})` : id;
  }

  private tell(name: Read, calls: Map<string, unknown>): void {
    for (const [given, value] of [...calls].slice(0, MOST_CALLS))
      this.say(oneLine(`  ${name}(${given}) = ${this.textOf(name, value)}`));
    if (calls.size > MOST_CALLS) this.say(`  and ${grouped(calls.size - MOST_CALLS)} more calls of ${name}`);
  }

  private textOf(name: Read, value: unknown): string {
    if (typeof value === 'number') return rounded(value);
    if (name === 'quorumSetOf') return quorumSetText(value as QuorumSet);
    if (!Array.isArray(value)) return JSON.stringify(value);
    return (
      listed(
        (value as string[]).map((id) => this.withRank(id)),
        MOST_IDS,
      ) || 'nobody'
    );
  }
}

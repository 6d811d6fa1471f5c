// Each failure of a policy: its cause in a sentence, and the command that repeats it.
import type {
  GraphRun,
  PolicyScore,
  ScorecardResult,
  Trial,
} from '../../../simulations/studies/scorecard/result.js';
import { distinct, groupBy } from '../../../support/groups.js';
import { counted, grouped, listed, shellQuote } from '../../../support/text.js';
import { causeText, sizeText } from '../refutation.js';
import { hostagesText, worstCapture } from '../scenarios/capture.js';

export interface Failure {
  policy: string;
  trial: Trial | 'looks-at';
  sentence: string;
  command: string;
}

type Flags = Record<string, string | number | boolean | undefined>;

function flagsText(flags: Flags): string[] {
  return Object.entries(flags).flatMap(([name, value]) => {
    if (value === undefined || value === false) return [];
    return value === true ? `--${name}` : `--${name} ${shellQuote(String(value))}`;
  });
}

/** Writes the commands of one policy, with the flags that shaped its runs. */
class Commands {
  constructor(
    private readonly result: ScorecardResult,
    private readonly score: PolicyScore,
  ) {}

  /** For a failure of the policy, `analyze` has nothing to read. */
  fresh(graph: string, seed?: number, analyzes = true): string {
    const { seed: first = 0 } = this.result.settings.options;
    // The seed also makes a generated graph, which was that of the first seed in all runs.
    const isGenerated = this.result.inputs.some(({ name, sha256 }) => name === graph && !sha256);
    if (isGenerated && seed !== undefined && seed !== first)
      return this.line(['compare', this.policy], [graph], { runs: seed - first + 1, ...this.filter });
    const simulate = this.line(['simulate', this.policy], [graph], { seed: (seed ?? first) || undefined });
    const filter = this.result.settings.ignoreOneNodeQuorums ? ' --ignore-one-node-quorums' : '';
    return analyzes ? `${simulate} | fbas-lab analyze -${filter} --only intersection` : simulate;
  }

  /** Through all graphs up to this one. */
  carried(graph?: string): string {
    const names = this.result.graphs.map(({ name }) => name);
    const end = Math.max(2, graph === undefined ? names.length : names.indexOf(graph) + 1);
    const files = this.result.graphs.slice(0, end).map(({ source }) => shellQuote(source));
    return this.line(['scenario evolve', ...files, '--policy', this.policy], [], this.filter);
  }

  capture(graph: string, more: Flags): string {
    return this.line(['scenario capture --policy', this.policy], [graph], { ...more, ...this.filter });
  }

  trial(trial: string, graph: string, more: Flags = {}): string {
    return this.line(['compare', this.policy], [graph], { trial, ...more, ...this.filter });
  }

  refute(condition: string, directed: boolean): string {
    const flags = { require: condition, directed, runs: this.result.settings.seeds.length, ...this.filter };
    return this.line(['refute', this.policy], undefined, flags);
  }

  private get policy(): string {
    return shellQuote(this.score.source);
  }

  private get filter(): Flags {
    return { 'keep-one-node-quorums': !this.result.settings.ignoreOneNodeQuorums };
  }

  /** Without `graphs`, the command reads no graph file. */
  private line(words: string[], graphs: string[] | undefined, more: Flags): string {
    const { threshold, ranking, maxRounds, seed, directed, header, format, relations, encoding, attributes } =
      this.result.settings.options as Flags;
    const reading = {
      format,
      relations,
      encoding,
      attributes,
      'allow-extra-ids': this.result.settings.options.allowExtraIds,
      directed,
      undirected: directed === false,
      header,
      'no-header': header === false,
    };
    const sources = (graphs ?? []).map(
      (graph) => this.result.graphs.find(({ name }) => name === graph)?.source,
    );
    return [
      'fbas-lab',
      ...words,
      ...sources.flatMap((graph) => flagsText({ graph })),
      ...flagsText({ threshold, ranking, 'max-rounds': maxRounds, seed, ...(graphs && reading), ...more }),
      ...Object.entries(this.score.params).flatMap(([key, value]) =>
        flagsText({ param: `${key}=${String(value)}` }),
      ),
    ].join(' ');
  }
}

function membersText({ size, members }: GraphRun['clusters'][number]): string {
  return size > members.length
    ? `${members.join(', ')} and ${grouped(size - members.length)} more`
    : members.join(', ');
}

function forkText({ clusterCount, clusters, disjointQuorums = [[], []] }: GraphRun): string {
  if (clusterCount < 2)
    return `one cluster holds two quorums that share no node: {${listed(disjointQuorums[0])}} and {${listed(disjointQuorums[1])}}`;
  const [main, second] = clusters;
  const who = second.size === 1 ? `node ${membersText(second)} forms` : `nodes ${membersText(second)} form`;
  const others =
    clusterCount > 2
      ? `, and there ${clusterCount === 3 ? 'is 1 more' : `are ${grouped(clusterCount - 2)} more`}`
      : '';
  return `${who} a second cluster beside the main one of ${counted(main.size, 'node')}${others}`;
}

function causeOf(run: GraphRun): string | undefined {
  const { intersection, oneNodeQuorumsLeftOut: leftOut } = run.buffers;
  const { settled, period, rounds } = run.simulation;
  const why = period
    ? `the quorum sets come back every ${counted(period, 'round')}`
    : `nodes still change in round ${rounds}`;
  const causes = [
    intersection === 'broken' && `a fork: ${forkText(run)}`,
    intersection === 'no-quorum' &&
      `no quorum${leftOut ? ` but for ${counted(leftOut, 'one-node quorum')}` : ": no set of nodes satisfies its members' quorum sets"}`,
    !settled && `it does not settle: ${why}`,
  ];
  return causes.filter(Boolean).join('; ') || undefined;
}

/** In the order of the trials. */
export function failuresOf(result: ScorecardResult, score: PolicyScore): Failure[] {
  const { policy, fresh, carried, sybil, capture, refute } = score;
  const commands = new Commands(result, score);
  const heldOut = new Set(result.graphs.filter((graph) => graph.heldOut).map(({ name }) => name));
  const on = (graph: string): string => `${graph}${heldOut.has(graph) ? ' (held out)' : ''}`;
  const found: Failure[] = [];
  const add = (trial: Failure['trial'], sentence: string, command: string): void =>
    void found.push({ policy, trial, sentence, command });
  for (const runs of groupBy(fresh?.runs ?? [], ({ graph }) => graph)) {
    const run = runs.find(causeOf);
    if (!run) continue;
    const { seed } = run.simulation;
    add(
      'fresh',
      `On ${on(run.graph)}${runs.length > 1 ? ` with seed ${seed}` : ''}, ${causeOf(run) ?? ''}.`,
      commands.fresh(run.graph, seed),
    );
  }
  for (const run of (carried?.runs ?? []).filter(causeOf))
    add('carried', `Carried over to ${on(run.graph)}, ${causeOf(run) ?? ''}.`, commands.carried(run.graph));
  for (const { graph, attacker, sybils, buffers, sybilsInCluster } of sybil?.points ?? []) {
    const harm = [
      buffers.blocking?.atMost === 0 && 'halts',
      buffers.splitting?.atMost === 0 && 'splits',
    ].filter(Boolean);
    if (harm.length === 0 && sybilsInCluster === 0) continue;
    const effect =
      harm.length > 0
        ? `${harm.join(' or ')} the main cluster`
        : `gets ${grouped(sybilsInCluster)} of them into the main cluster`;
    add(
      'sybil',
      `On ${graph}, node ${attacker} with ${counted(sybils, 'Sybil')} ${effect}.`,
      commands.trial('sybil', graph, { byzantine: attacker, sybils }),
    );
  }
  for (const points of groupBy(capture?.points ?? [], ({ graph }) => graph)) {
    const worst = worstCapture(points);
    if (!worst?.hostages) continue;
    add(
      'capture',
      `On ${worst.graph}, ${hostagesText(worst)}.`,
      commands.capture(worst.graph, { byzantine: worst.attacker, sybils: capture?.sybils }),
    );
  }
  const smallest = refute?.counterexample;
  if (smallest) {
    const edges = smallest.edges.map((edge) => edge.join(smallest.directed ? '→' : '–'));
    add(
      'refute',
      `On a graph of ${sizeText(smallest)} (${edges.join(', ')}), ${causeText(smallest)}.`,
      commands.refute(smallest.condition, smallest.directed),
    );
  }
  const errors = result.failures.filter((failure) => failure.policy === policy);
  for (const same of groupBy(errors, ({ graph, message }) => [graph, message])) {
    const [{ trial, graph, message }] = same;
    const trials = distinct(
      same.map((each) => (each.trial === 'looks-at' ? 'what it looks at' : each.trial)),
    );
    let command = commands.refute('intersection,settles', false);
    if (trial === 'carried') command = commands.carried(graph);
    else if (graph !== undefined)
      command =
        trial === 'sybil' || trial === 'capture'
          ? commands.trial(trial, graph)
          : commands.fresh(graph, undefined, false);
    add(
      trial,
      `No result${graph === undefined ? '' : ` on ${on(graph)}`} (${trials.join(', ')}): ${message}`,
      command,
    );
  }
  return found;
}

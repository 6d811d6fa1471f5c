// The work of `explore`: get the network, analyze it once, and write the page.
import { basename } from 'node:path';
import { analyze } from '../../../analysis/analyze.js';
import { type LimitOptions, limitsOf } from '../../../analysis/schedule/limits.js';
import { nameOf, provenanceOf, readBytes, sourceOf } from '../../../datasets/input.js';
import { parseNetwork, readOrganizationsFile } from '../../../datasets/networks/read-network.js';
import type { Fbas } from '../../../model/fbas.js';
import { type Contents, type Filters, pack } from '../../../reports/explorer/contents.js';
import { explorerDocument } from '../../../reports/explorer/document.js';
import { causesOf, hidesClusters } from '../../../reports/sentences/causes.js';
import { runText } from '../../../reports/sentences/wording.js';
import { replayRounds } from '../../../simulations/simulator/replay.js';
import {
  type SimulateOptions,
  simulateWithin,
  startingGraph,
} from '../../../simulations/simulator/simulate.js';
import { InputError } from '../../../support/errors.js';
import { VERSION } from '../../../support/installation.js';
import { checkNotInputs } from '../../../support/overwriting.js';
import { counted } from '../../../support/text.js';
import { asOptions, type RenamedFlags } from '../../command-line/flags.js';
import { simulationInputs } from '../../files/inputs.js';
import { EXIT, interruptible, note, printOrWrite, terminal } from '../../command-line/terminal.js';

export interface ExploreFlags extends SimulateOptions, RenamedFlags, Filters, LimitOptions {
  out: string;
  title?: string;
  policy?: string;
  graph?: string;
  organizations?: string;
  keepOneNodeQuorums?: boolean;
}

interface Origin extends Pick<Contents, 'title' | 'sources'> {
  stages: { network: Fbas; round?: number }[];
}

// A browser must hold the network twice: for the picture and for the analysis.
const MOST_VALIDATORS = 30_000_000;
const MOST_EARLIER_ROUNDS = 30;

async function fromFile(file: string, { encoding }: ExploreFlags): Promise<Origin> {
  const bytes = await readBytes(file);
  const network = parseNetwork(await sourceOf(nameOf(file), bytes, { ...terminal, encoding }));
  const { name, sha256 } = provenanceOf(file, bytes);
  return { title: name, sources: [`${name}, SHA-256 ${sha256}`], stages: [{ network }] };
}

async function fromPolicy(policy: string, flags: ExploreFlags): Promise<Origin> {
  const options = { ...asOptions(flags), ...terminal };
  const graph = await startingGraph(options);
  const loaded = typeof graph === 'number' ? {} : { graph, nodes: undefined };
  const run = await simulateWithin(MOST_VALIDATORS, policy, { ...options, ...loaded });
  const earlier = await replayRounds(policy, graph, options, Math.min(run.rounds - 1, MOST_EARLIER_ROUNDS));
  const where = flags.graph === undefined ? counted(run.nodes.length, 'node') : basename(nameOf(flags.graph));
  const ending = `${run.settled ? 'settled' : 'NOT settled'} after ${counted(run.rounds, 'round')}`;
  if (!run.settled) process.exitCode = EXIT.partial;
  return {
    title: `${run.policy} on ${where}${run.settled ? '' : ' (not settled)'}`,
    sources: [`${runText(run)}, seed ${run.seed}, on ${where}: ${ending}`],
    stages: [
      ...earlier.map((network, i) => ({ network, round: i + 1 })),
      { network: run, round: run.rounds },
    ],
  };
}

function originOf(file: string | undefined, flags: ExploreFlags): Promise<Origin> {
  if (file !== undefined) return fromFile(file, flags);
  if (flags.policy !== undefined) return fromPolicy(flags.policy, flags);
  throw new InputError('say what to explore: a network file, or --policy POLICY --graph FILE');
}

export async function explore(
  file: string | undefined,
  flags: ExploreFlags & { timeLimit: number },
): Promise<void> {
  const { out, timeLimit, memoryLimit, seed = 0 } = flags;
  limitsOf(flags);
  if (out !== '-')
    checkNotInputs(
      [out],
      [file, flags.organizations, ...simulationInputs([flags.policy], flags.graph, flags)],
    );
  const organizations =
    flags.organizations === undefined
      ? undefined
      : await readOrganizationsFile(flags.organizations, { ...terminal, encoding: flags.encoding });
  const origin = await originOf(file, flags);
  const networks = origin.stages.map(({ network }) => ({
    ...network,
    organizations: organizations ?? network.organizations,
  }));
  const { ignoreInactiveNodes, onlyValidating, largestCluster } = flags;
  // A file is taken as by analyze, and a simulation as by compare.
  const ignoreOneNodeQuorums = file === undefined ? !flags.keepOneNodeQuorums : flags.ignoreOneNodeQuorums;
  const filters = { ignoreInactiveNodes, onlyValidating, ignoreOneNodeQuorums, largestCluster };
  const stages: Contents['stages'] = origin.stages.map(({ round }) => ({ round }));
  const last = stages.length - 1;
  await interruptible(async (control) => {
    for (let stage = last; stage >= 0 && !control.signal?.aborted; stage--) {
      // The earlier rounds share one time limit.
      const limits = { timeLimit: stage === last ? timeLimit : timeLimit / last, memoryLimit };
      stages[stage].result = await analyze(networks[stage], {
        welcomesFork: true,
        ...filters,
        ...limits,
        ...control,
        seed,
        measure: ['influence'],
      });
    }
  });
  const sources = [...origin.sources, `Made by fbas-lab ${VERSION}`];
  const title = flags.title ?? origin.title;
  await printOrWrite(
    [explorerDocument({ title, sources, network: pack(networks), stages, filters, seed })],
    out,
  );
  const { result } = stages[last];
  if (result && hidesClusters(result)) terminal.onWarning(causesOf(result).join(' '));
  if (out !== '-') note(`Explorer: ${out}`);
  if (result?.partial) {
    note('Its first results are partial, and marked so. A higher --time-limit may complete them.');
    process.exitCode = EXIT.partial;
  }
}

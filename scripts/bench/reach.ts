// How much of an answer each network gets within a time limit.
import { existsSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { analyze } from '../../analysis/analyze.js';
import type { AnalysisResult, Family, Range } from '../../analysis/result.js';
import { datasetFiles } from '../../datasets/data-folder.js';
import { readNetwork } from '../../datasets/networks/read-network.js';
import { simulate } from '../../simulations/simulator/simulate.js';
import { histograms } from './analysis.js';
import {
  type Benchmark,
  measure,
  measureCommand,
  memoryText,
  ratioText,
  secondsText,
  type Workbench,
} from './measure.js';

export const SECONDS = 30;
const POLICIES = [
  'all-neighbors',
  'higher-tier-neighbors',
  'symmetry-mirroring',
  'random',
  'fame-weighted',
  'global-rank',
  'quality-tiers',
];

export function coreFiles({ dataDir, every, first }: Workbench): string[] {
  const folder = join(dataDir, 'cores');
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  return names
    .slice(first - 1)
    .filter((_, i) => i % every === 0)
    .map((name) => join(folder, name));
}

export const shareText = (part: number, whole: number): string =>
  `${part} of ${whole} (${Math.floor((100 * part) / Math.max(1, whole))}%)`;

const isClosed = (family?: Family): boolean => family?.smallest?.atLeast === family?.smallest?.atMost;
const isVouched = (range?: Range): boolean => range !== undefined && !range.rough;
const hasHistogram = (family?: Family): boolean =>
  family?.complete === true || isVouched(family?.estimate?.count);
const isWithinTenth = ({ value, low, high }: Range): boolean => low >= 0.9 * value && high <= 1.1 * value;

const QUESTIONS: Record<string, (result: AnalysisResult) => boolean> = {
  'Intersection proved': (result) => result.quorumIntersection !== 'unknown',
  'Top tier proved': (result) => result.topTier !== undefined,
  'Three smallest sizes proved': (result) =>
    [result.minimalQuorums, result.minimalBlockingSets, result.minimalSplittingSets].every(isClosed),
  'Both histograms, exact or estimated': (result) =>
    hasHistogram(result.minimalQuorums) && hasHistogram(result.minimalBlockingSets),
  'Chance of a halt to ±10%': (result) =>
    result.haltProbability !== undefined || result.haltEstimate?.every(isWithinTenth) === true,
};

export const cores: Benchmark = async function* (bench) {
  yield [`Within ${SECONDS} s`, 'Cores', 'Not these'];
  const results: { name: string; result: AnalysisResult }[] = [];
  for (const file of coreFiles(bench)) {
    const name = basename(file, '.json');
    // The copy leaves the diagrams behind.
    const result = { ...(await analyze(await readNetwork(file), { timeLimit: SECONDS })) };
    const open = Object.keys(QUESTIONS).filter((question) => !QUESTIONS[question](result));
    console.error(`${name}: ${result.partial ? 'partial' : 'exact'}; lacks: ${open.join(', ') || 'nothing'}`);
    results.push({ name, result });
  }
  const all = (result: AnalysisResult): boolean => Object.values(QUESTIONS).every((holds) => holds(result));
  for (const [question, holds] of Object.entries({ ...QUESTIONS, 'All of these': all })) {
    const missed = results.filter(({ result }) => !holds(result)).map(({ name }) => name);
    yield [question, shareText(results.length - missed.length, results.length), missed.join(', ')];
  }
  const exact = results.filter(({ result }) => !result.partial);
  yield ['Everything exact', shareText(exact.length, results.length), ''];
};

const RARE_FORK = 0.001;

function forkAnswer({ forkProbability, forkEstimate }: AnalysisResult): string {
  if (forkProbability) return 'Exact';
  const estimate = forkEstimate?.at(0);
  if (estimate && !estimate.rough && isWithinTenth(estimate)) return 'Estimated to ±10%';
  return estimate && estimate.high <= RARE_FORK ? `At most ${RARE_FORK}` : 'None of these';
}

export const forks: Benchmark = async function* (bench) {
  yield [`Chance of a fork at p = 0.05, within ${SECONDS} s`, 'Cores', 'Slowest'];
  const runs: { name: string; answer: string; seconds: number }[] = [];
  for (const file of coreFiles(bench)) {
    const network = await readNetwork(file);
    const start = performance.now();
    const result = await analyze(network, {
      only: ['intersection'],
      measure: ['fork'],
      smallestOnly: true,
      failureProbabilities: [0.05],
      timeLimit: SECONDS,
    });
    const run = {
      name: basename(file, '.json'),
      answer: forkAnswer(result),
      seconds: (performance.now() - start) / 1000,
    };
    console.error(`${run.name}: ${run.answer}, in ${run.seconds.toFixed(1)} s`);
    runs.push(run);
  }
  runs.sort((a, b) => b.seconds - a.seconds);
  for (const answer of new Set(runs.map((run) => run.answer))) {
    const these = runs.filter((run) => run.answer === answer);
    yield [
      answer,
      shareText(these.length, runs.length),
      `${these[0].name}, ${these[0].seconds.toFixed(1)} s`,
    ];
  }
};

function boundsText({ atLeast, atMost }: { atLeast: number; atMost?: number }): string {
  return atLeast === atMost ? String(atLeast) : `${atLeast} to ${atMost ?? '?'}`;
}

function haltText({ haltProbability, haltEstimate }: AnalysisResult): string {
  if (haltProbability) return haltProbability[0].probability.toPrecision(2);
  const estimate = haltEstimate?.at(0);
  if (!estimate || estimate.rough) return 'no estimate';
  const [value, low, high] = [estimate.value, estimate.low, estimate.high].map((x) => x.toPrecision(2));
  return `≈${value} (${low} to ${high})`;
}

/** What `compare` asks of each policy. */
export const largeNetworks: Benchmark = async function* ({ dataDir }) {
  yield [
    'Graph',
    'Policy',
    'Limit',
    'Largest cluster',
    'Top tier',
    'Smallest blocking set',
    'Halt at p = 0.05',
  ];
  for (const graph of datasetFiles(dataDir, 'caida', /^(1998|2000|2020)0101\./)) {
    const year = basename(graph).slice(0, 4);
    const isWhole = year === '2020';
    for (const policy of isWhole ? ['all-neighbors'] : POLICIES) {
      const timeLimit = isWhole ? 2 * SECONDS : SECONDS;
      const result = await analyze(await simulate(policy, { graph }), {
        only: isWhole ? ['blocking'] : ['blocking', 'splitting'],
        ignoreOneNodeQuorums: true,
        largestCluster: isWhole,
        failureProbabilities: [0.05],
        estimateHistograms: false,
        timeLimit,
      });
      const { clusters, topTier, topTierBounds, minimalBlockingSets } = result;
      yield [
        year,
        policy,
        `${timeLimit} s`,
        String(clusters.at(0)?.largestQuorum ?? 0),
        topTierBounds ? boundsText(topTierBounds) : String(topTier?.length),
        boundsText(minimalBlockingSets?.smallest ?? { atLeast: 0 }),
        haltText(result),
      ];
    }
  }
};

/** All three families, exactly, by this build and by the one that `--release` names. */
export const againstRelease: Benchmark = function* ({ dataDir, release }) {
  yield ['Core', 'This build', 'Memory', 'The release', 'Memory', 'Ratio'];
  const files = ['2015', '2019', '2020', '2021'].map((year) => join(dataDir, 'cores', `${year}-01.json`));
  if (release === undefined || !files.every(existsSync)) return;
  let product = 1;
  for (const file of files) {
    const args = ['analyze', file, '--json', '--time-limit', '590'];
    const ours = measureCommand(args, 1);
    const theirs = measure([release, ...args], 600, 1);
    if (!theirs || histograms(theirs) !== histograms(ours)) throw new Error(`the two disagree on ${file}`);
    const ratio = theirs.seconds / ours.seconds;
    product *= ratio;
    const figures = [ours, theirs].flatMap((run) => [secondsText(run), memoryText(run)]);
    yield [basename(file, '.json'), ...figures, ratioText(ratio)];
  }
  yield ['Geometric mean', '', '', '', '', ratioText(product ** (1 / files.length))];
};

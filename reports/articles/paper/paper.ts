import type { PolicyRun } from '../../../simulations/paper/graph-policies.js';
import type { PaperResult } from '../../../simulations/paper/run-paper.js';
import {
  CAIDA_CITATION,
  DAILY_CITATION,
  PAPER_CITATION,
  STELLAR_CITATION,
} from '../../../support/citations.js';
import type { Article } from '../../article.js';
import { inputRecords, runText } from '../../sentences/wording.js';
import { oneSeedNote, roundingNote, seededPolicies } from '../run-notes.js';
import { claimsChapter } from './claims.js';
import { allNeighborsChapter, closedFormsChapter, higherTierChapter, mirroringChapter } from './policies.js';
import { dataNotice } from './sources.js';
import { stellarChapter } from './stellar.js';
import { examplesChapter, scalabilityChapter, theoremsChapter } from './theory.js';

const runsIn = (data: PaperResult['experiments']): PolicyRun[] =>
  [data['all-neighbors'], data['higher-tier'], data.mirroring].flatMap((each): PolicyRun[] => each ?? []);

function recordOf({ experiments: data, graphs, version, seed, full }: PaperResult): Article['record'] {
  const runs = runsIn(data);
  const { days = [], inputs = [] } = data.stellar?.history ?? {};
  const citations = [
    graphs[0].key !== 'stand-in' && CAIDA_CITATION,
    days.some(({ origin }) => origin === 'computed') && STELLAR_CITATION,
    days.some(({ origin }) => origin === 'copied') && DAILY_CITATION,
  ];
  return [
    ['Computed by', `fbas-lab ${version}, seed ${seed}${full ? ', --full' : ''}`],
    ...runs.map((run): [string, string] => [`Run on ${run.key}`, runText(run.simulation)]),
    ...inputRecords([
      ...graphs.map(({ input }) => input),
      ...inputs,
      ...[data.stellar?.mobileCoin?.input ?? []].flat(),
    ]),
    ['Paper', PAPER_CITATION],
    ...citations.filter((each) => each !== false).map((citation): [string, string] => ['Data', citation]),
  ];
}

export function paperArticle(result: PaperResult): Article {
  const { experiments: data, graphs, failures } = result;
  const simulations = runsIn(data).map(({ simulation }) => simulation);
  const chapters = [
    claimsChapter(result),
    data.examples && examplesChapter(data.examples),
    data['closed-forms'] && closedFormsChapter(data['closed-forms']),
    data.scalability && scalabilityChapter(data.scalability),
    data['all-neighbors'] && allNeighborsChapter(data['all-neighbors'], result),
    data['higher-tier'] && higherTierChapter(data['higher-tier'], result),
    data.mirroring && mirroringChapter(data.mirroring, result),
    data.theorems && theoremsChapter(data.theorems),
    data.stellar && stellarChapter(data.stellar),
  ].filter((chapter) => chapter !== undefined);
  return {
    title: 'The Sum of Its Parts, recomputed',
    subtitle: dataNotice(graphs).replace(/`([^`]*)`/g, '“$1”'),
    findings: [
      ...failures.map(
        ({ experiment, message }) => `The experiment ${experiment} failed, and is missing here: ${message}`,
      ),
      ...chapters.flatMap(({ findings }) => findings),
      ...oneSeedNote([result.seed], seededPolicies(simulations), '--seed gives another.'),
      ...roundingNote(simulations),
    ],
    // The paper's central result is the histograms under Higher-Tier Neighbors.
    mainFigure: chapters
      .flatMap(({ blocks }) => blocks)
      .filter((block) => block.kind === 'figure')
      .find(({ name }) => name.startsWith('higher-tier'))?.name,
    sections: chapters,
    record: recordOf(result),
  };
}

import type { PaperResult } from '../../../simulations/paper/run-paper.js';
import { CAIDA_CITATION, PAPER_CITATION } from '../../../support/citations.js';
import type { Article } from '../../article.js';
import { inputRecords, runText } from '../../wording.js';
import { allNeighborsChapter, closedFormsChapter, higherTierChapter, mirroringChapter } from './policies.js';
import { dataNotice } from './sources.js';

export function paperArticle(result: PaperResult): Article {
  const { experiments: data, graphs, failures } = result;
  const chapters = [
    data['closed-forms'] && closedFormsChapter(data['closed-forms']),
    data['all-neighbors'] && allNeighborsChapter(data['all-neighbors']),
    data['higher-tier'] && higherTierChapter(data['higher-tier']),
    data.mirroring && mirroringChapter(data.mirroring),
  ].filter((chapter) => chapter !== undefined);
  const runs = [data['all-neighbors'], data['higher-tier'], data.mirroring].flatMap((each) => each ?? []);
  return {
    title: 'The Sum of Its Parts, recomputed',
    subtitle: dataNotice(graphs).replaceAll('`', '"'),
    findings: [
      ...failures.map(
        ({ experiment, message }) => `The experiment ${experiment} failed, and is missing here: ${message}`,
      ),
      ...chapters.flatMap(({ findings }) => findings),
    ],
    sections: chapters,
    record: [
      ['Computed by', `fbas-lab ${result.version}, seed ${result.seed}${result.full ? ', --full' : ''}`],
      ...runs.map((run): [string, string] => [`Run on ${run.key}`, runText(run.simulation)]),
      ...inputRecords(graphs.map(({ input }) => input)),
      ['Paper', PAPER_CITATION],
      ...(graphs[0].key === 'stand-in' ? [] : [['Data', CAIDA_CITATION] as [string, string]]),
    ],
  };
}

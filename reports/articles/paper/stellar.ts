import type { StellarStudy } from '../../../simulations/paper/stellar.js';
import { command, text } from '../../article.js';
import { AUTHORS_TABLE } from '../../table/studies.js';
import { timelineBlocks } from '../history.js';
import type { Chapter } from './chapter.js';

export function stellarChapter({ history }: StellarStudy): Chapter {
  const { findings, blocks } = timelineBlocks(history, 'stellar', 'The Stellar network', AUTHORS_TABLE);
  const has = (origin: string): boolean => history.days.some((day) => day.origin === origin);
  return {
    title: 'The Stellar network',
    findings: has('computed') ? [`Stellar. ${findings[0]}`] : [],
    blocks: [
      text(
        'The paper follows the live network from July 2019 to January 2022, without inactive nodes and one-node quorums. Sets are merged by organization after the analysis.',
      ),
      ...blocks,
      ...history.failures.map(({ file }) => text(`${file} could not be read, and is missing here.`)),
      ...(has('computed')
        ? []
        : [
            text('The data folder has no snapshots. This gets enough for the claims on the whole study:'),
            command('fbas-lab fetch stellar 2019-07-01..2022-01-31 --every 63'),
          ]),
      ...(has('copied')
        ? []
        : [
            text('This gets the authors’ own daily results, to set beside them:'),
            command('fbas-lab fetch stellar daily'),
          ]),
    ],
  };
}

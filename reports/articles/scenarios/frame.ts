import type { Buffers } from '../../../measures/stored.js';
import type { ScenarioHead } from '../../../simulations/studies/scenarios/scenario.js';
import { counted } from '../../../support/text.js';
import type { Article, Block, Figure } from '../../article.js';
import { BOUNDS_NOTE } from '../../table/cells.js';
import { withReleasedNames } from '../../table/released-columns.js';
import { scenarioText } from '../../table/scenarios.js';
import { leftOutNote, studyRecord, unsettledNote } from '../buffers.js';
import { oneSeedNote, roundingNote } from '../run-notes.js';

/** Which one-node quorums were left out of the changed networks, and which were not. */
function filterNotes({ filtered }: ScenarioHead, runs: readonly Buffers[]): string[] {
  if (filtered) {
    const affected = runs.filter(({ newOneNodeQuorums = 0 }) => newOneNodeQuorums > 0).length;
    const made = `In ${affected} of ${counted(runs.length, 'network')}, the change made some node a quorum on its own. The filter spares such nodes.`;
    return [
      ...leftOutNote(runs, 'were a quorum on their own both before and after the change'),
      ...(affected > 0 ? [made] : []),
    ];
  }
  const notes = leftOutNote(runs);
  if (notes.length === 0) return [];
  return [
    ...notes,
    'This result is from a release that also left out the nodes which the change itself made a quorum on their own. That can hide a loss of intersection, so run the scenario again before citing it.',
  ];
}

/** The figure of a scenario that has one series, which its CSV file calls by this name. */
export const withSeries = (series: string, figure: Figure): Figure =>
  withReleasedNames(figure, { series: { Measured: series } });

export function scenarioArticle(
  result: ScenarioHead & { points?: readonly { buffers: Buffers }[] },
  title: string,
  findings: string[],
  blocks: Block[],
): Article {
  const runs = result.simulation ? [result.simulation] : [];
  const isSeeded = result.dependsOnSeed ?? result.simulation?.dependsOnSeed;
  return {
    title,
    subtitle: scenarioText(result),
    findings: [
      ...findings,
      ...filterNotes(result, result.points?.map(({ buffers }) => buffers) ?? []),
      ...unsettledNote(result.unsettled),
      ...oneSeedNote(result.settings.seeds, isSeeded ? ['this scenario'] : [], '--seed gives another.'),
      ...roundingNote(runs),
      ...(result.partial ? [`This result is partial. ${BOUNDS_NOTE}`] : []),
    ],
    sections: [{ title: 'Experiment', blocks }],
    record: studyRecord(result, runs),
  };
}

import type { Buffers } from '../../../simulations/buffers.js';
import type { ScenarioHead } from '../../../simulations/scenarios/scenario.js';
import type { Article, Block } from '../../article.js';
import { BOUNDS_NOTE, graphText, leftOutNote, studyRecord, unsettledNote } from '../buffers.js';

export function settingText({ simulation, inputs }: ScenarioHead): string {
  return simulation ? `${simulation.policy} on ${graphText(inputs)}.` : `The network ${inputs[0].name}.`;
}

export function scenarioArticle(
  result: ScenarioHead & { points?: readonly { buffers: Buffers }[] },
  title: string,
  findings: string[],
  blocks: Block[],
): Article {
  return {
    title,
    subtitle: settingText(result),
    findings: [
      ...findings,
      ...leftOutNote(result.points?.map(({ buffers }) => buffers) ?? []),
      ...unsettledNote(result.unsettled),
      ...(result.partial ? [`This result is partial. ${BOUNDS_NOTE}`] : []),
    ],
    sections: [{ title: 'Experiment', blocks }],
    record: studyRecord(result, result.simulation ? [result.simulation] : []),
  };
}

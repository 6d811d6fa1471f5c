import type { ScenarioHead } from '../../../simulations/scenarios/scenario.js';
import type { Article, Block } from '../../article.js';
import { BOUNDS_NOTE, graphText, studyRecord } from '../buffers.js';

export function settingText({ simulation, inputs }: ScenarioHead): string {
  return simulation ? `${simulation.policy} on ${graphText(inputs)}.` : `The network ${inputs[0].name}.`;
}

export function scenarioArticle(
  result: ScenarioHead,
  title: string,
  findings: string[],
  blocks: Block[],
): Article {
  return {
    title,
    subtitle: settingText(result),
    findings: [...findings, ...(result.partial ? [`This result is partial. ${BOUNDS_NOTE}`] : [])],
    sections: [{ title: 'Experiment', blocks }],
    record: studyRecord(result, result.simulation ? [result.simulation] : []),
  };
}

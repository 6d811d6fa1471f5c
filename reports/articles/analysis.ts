import type { AnalysisResult } from '../../analysis/result.js';
import { counted } from '../../support/text.js';
import { type Article, tableOf, text } from '../article.js';
import { ESTIMATE_NOTE, repeatFlags } from '../sentences/estimates.js';
import { histogramFigure } from '../figures/histograms.js';
import { influenceFigure, sharesFigure } from '../figures/shares.js';
import { trustGraphFigure } from '../figures/trust-graph.js';
import { withFormerCore } from '../sentences/former-core.js';
import { requirementText } from '../sentences/requirements.js';
import { assumptionsOf, networkText, verdictsOf } from '../sentences/verdicts.js';
import {
  countText,
  familiesOf,
  inputRecords,
  marksNote,
  meanText,
  namerOf,
  paramsText,
  partialNote,
  runText,
  scopeText,
  smallestText,
  topTierText,
  unitOf,
} from '../sentences/wording.js';

function tierText(result: AnalysisResult): string {
  if (result.topTier) return `top tier of ${counted(result.topTier.length, ...unitOf(result))}`;
  return result.topTierBounds
    ? `top tier of ${topTierText(result)} ${unitOf(result)[1]}`
    : 'top tier unknown';
}

function subtitleOf(result: AnalysisResult): string {
  const name = result.title ?? result.input?.name;
  return name ? [`${name.replace(/\.$/, '')}.`, ...assumptionsOf(result)].join(' ') : networkText(result);
}

function settingsText({ settings }: AnalysisResult): string {
  const texts = Object.entries(settings).map(
    ([key, value]) => `${key}=${key === 'quorumSets' ? JSON.stringify(value) : String(value)}`,
  );
  return texts.join(', ') || 'the defaults';
}

function definitionsFor(viewpoint?: string): string {
  return viewpoint === undefined
    ? 'A quorum can decide on its own. A blocking set halts the network if it fails, and a splitting set can fork it if it lies.'
    : `Here a quorum is one that holds ${viewpoint}. A blocking set leaves ${viewpoint} stuck if it fails, and a splitting set can part it from another quorum if it lies. The network as a whole may go on.`;
}

function repeatRecords({ version, estimation, method }: AnalysisResult): Article['record'] {
  const record: Article['record'] = [['Computed by', version ? `fbas-lab ${version}` : 'not recorded']];
  if (estimation) record.push(['Estimates', repeatFlags(estimation)]);
  if (method)
    record.push([
      'Method',
      `--engine ${method.engine} --time-limit ${method.timeLimit} --memory-limit ${method.memoryLimit}. What a limit cuts short also depends on the machine.`,
    ]);
  return record;
}

function originRecords({ origin }: AnalysisResult): Article['record'] {
  if (!origin) return [];
  const { version, seed, grow, reading, settled, rounds, inputs } = origin;
  const parts = [
    runText(origin),
    `seed ${seed}`,
    grow && `grown by ${counted(grow, 'node')}`,
    reading && `graph read with ${paramsText(reading)}`,
    `${settled ? 'settled' : 'not settled'} after ${counted(rounds, 'round')}`,
    `fbas-lab ${version}`,
  ];
  return [
    ['Simulation, as the file says', parts.filter(Boolean).join(', ')],
    ...inputRecords(inputs).map(([, input]): [string, string] => ['Simulated from', input]),
  ];
}

export function analysisArticle(stored: AnalysisResult): Article {
  const result = withFormerCore(stored);
  const { input, topTierGraph, settings, estimation, minimalSplittingSets: splitting } = result;
  const families = familiesOf(result);
  const tier = tierText(result);
  const subtitle = subtitleOf(result);
  const name = result.title ?? input?.name;
  const viewpoint = settings.viewpoint === undefined ? undefined : scopeText(result);
  const whose = viewpoint === undefined ? splitting && 'Splitting sets are' : 'All sets are';
  const scope = whose ? ` ${whose} those of ${scopeText(result)}.` : '';
  const sets = [
    text(`${definitionsFor(viewpoint)} Only minimal sets are counted: those with no member to spare.`),
    histogramFigure(result, {
      name: 'histograms',
      title:
        settings.viewpoint === undefined ? `Minimal sets, ${tier}` : `Minimal sets of ${scopeText(result)}`,
      subtitle,
      caption: `How many minimal sets there are of each size.${scope}${partialNote(result)}`,
    }),
    ...sharesFigure(result, subtitle),
    tableOf(
      'families',
      `Minimal sets of ${subtitle} Sizes are in ${unitOf(result)[1]}.${scope}${partialNote(result)}${marksNote([result])}`,
      families,
      {
        Minimal: ({ label }) => label.replace('Minimal ', ''),
        Count: ({ family }) => countText(family),
        Smallest: ({ family }) => smallestText(family),
        'Mean size': ({ family }) => meanText(family),
      },
    ),
  ];
  const graph =
    topTierGraph &&
    trustGraphFigure(topTierGraph, namerOf(result), {
      name: 'trust-graph',
      title: `Trust within the ${tier}`,
      subtitle,
      caption: 'Who names whom in a quorum set.',
    });
  // Influence is the whole network's, whatever the viewpoint.
  const influence = influenceFigure(
    result,
    subtitleOf({ ...result, settings: { ...settings, viewpoint: undefined } }),
  );
  return {
    title: `Analysis of ${name ?? 'a network'}`,
    subtitle: networkText(result),
    findings: [
      ...verdictsOf(result).map(({ topic, statement, causes = [] }) =>
        [topic.endsWith('?') ? topic : `${topic}:`, statement, ...causes].join(' '),
      ),
      ...(result.requirements ?? []).map((each) => `Required: ${requirementText(each, result)}`),
      ...(estimation ? [ESTIMATE_NOTE] : []),
    ],
    sections: [
      ...(families.length > 0 ? [{ title: 'Minimal sets', blocks: sets }] : []),
      ...(graph ? [{ title: 'The top tier', blocks: [graph] }] : []),
      ...(influence.length > 0 ? [{ title: 'Influence', blocks: influence }] : []),
    ],
    record: [
      ['Settings', settingsText(result)],
      ...repeatRecords(result),
      ...inputRecords(input ? [input] : []),
      ...originRecords(result),
    ],
  };
}

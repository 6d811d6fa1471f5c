import type { AnalysisResult } from '../../analysis/result.js';
import { counted } from '../../support/text.js';
import { type Article, tableOf, text } from '../article.js';
import { histogramFigure } from '../figures/histograms.js';
import { sharesFigure } from '../figures/shares.js';
import { trustGraphFigure } from '../figures/trust-graph.js';
import { assumptionsOf, networkText, verdictsOf } from '../verdicts.js';
import { countText, familiesOf, inputRecords, namerOf, smallestText, unitOf } from '../wording.js';

export function analysisArticle(result: AnalysisResult): Article {
  const { input, topTier, topTierGraph, settings, minimalSplittingSets: splitting } = result;
  const families = familiesOf(result);
  const tier = topTier ? `top tier of ${counted(topTier.length, ...unitOf(result))}` : 'top tier unknown';
  const subtitle = input ? [`${input.name}.`, ...assumptionsOf(result)].join(' ') : networkText(result);
  const scope = splitting
    ? ` Splitting sets are those of the ${splitting.scope === 'all' ? 'whole network' : 'core'}.`
    : '';
  const sets = [
    text(
      'A quorum can decide on its own. A blocking set halts the network if it fails, and a splitting set can fork it if it lies. Only minimal sets are counted: those with no member to spare.',
    ),
    histogramFigure(result, {
      name: 'histograms',
      title: `Minimal sets, ${tier}`,
      subtitle,
      caption: `How many minimal sets there are of each size.${scope}`,
    }),
    ...sharesFigure(result, subtitle),
    tableOf(
      'families',
      `Minimal sets of ${subtitle} Sizes are in ${unitOf(result)[1]}.${scope}${result.partial ? ' A range is a pair of proven bounds.' : ''}`,
      families,
      {
        Minimal: ({ label, family }) =>
          label.replace('Minimal ', '') + (family.complete ? '' : ` (partial: ${family.reason})`),
        Count: ({ family }) => countText(family),
        Smallest: ({ family }) => smallestText(family),
        'Mean size': ({ family }) => family.mean ?? '–',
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
  return {
    title: input ? `Analysis of ${input.name}` : 'Analysis of a network',
    subtitle: networkText(result),
    findings: verdictsOf(result).map(
      ({ topic, statement }) => `${topic}${topic.endsWith('?') ? '' : ':'} ${statement}`,
    ),
    sections: [
      ...(families.length > 0 ? [{ title: 'Minimal sets', blocks: sets }] : []),
      ...(graph ? [{ title: 'The top tier', blocks: [graph] }] : []),
    ],
    record: [
      [
        'Settings',
        Object.entries(settings)
          .map(([key, value]) => `${key}=${String(value)}`)
          .join(', ') || 'the defaults',
      ],
      ...inputRecords(input ? [input] : []),
    ],
  };
}

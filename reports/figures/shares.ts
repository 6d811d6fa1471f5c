import type { AnalysisResult } from '../../analysis/result.js';
import type { Figure } from '../article.js';
import { byInfluence } from '../sentences/measures.js';
import { familiesOf, namerOf, unitOf } from '../sentences/wording.js';
import { Categories } from './texts.js';
import { FAMILY_COLORS, TEXT_SIZE } from './theme.js';

const MOST_ROWS = 30;
const ESTIMATES_KEY = 'All values are estimates. A line is a 95% interval.';

interface Dots extends Pick<Figure, 'name' | 'title' | 'subtitle' | 'caption'> {
  /** An estimate has the ends of its interval too. */
  data: { member: string; share: number; low?: number; high?: number }[];
  /** The column of the data that tells its two series apart. */
  series: string;
  colors: string[];
  axis: string;
  isEstimated?: boolean;
}

/** One row a member, with a dot for each series. */
function dotPlot({ data, series, colors, axis, caption, isEstimated, ...texts }: Dots): Figure[] {
  const members = [...new Set(data.map(({ member }) => member))];
  const shown = new Categories(members.slice(0, MOST_ROWS));
  if (members.length === 0) return [];
  const legend = { field: series, type: 'nominal', legend: { direction: 'vertical', symbolSize: 36 } };
  const selection =
    members.length > MOST_ROWS ? `The first ${MOST_ROWS} of ${members.length} are shown.` : undefined;
  const shape = { ...legend, scale: { range: ['square', 'triangle-up'] } };
  const intervals = { x: { field: 'low', type: 'quantitative' }, x2: { field: 'high' } };
  const figure: Figure = {
    kind: 'figure',
    ...texts,
    key: [isEstimated && ESTIMATES_KEY, selection].filter(Boolean).join(' ') || undefined,
    caption: selection ? `${caption} ${selection} The CSV file has all.` : caption,
    data,
    draw: ({ width, height, figureWidth = width }) => ({
      width,
      height: shown.domain.length * Math.max(TEXT_SIZE + 1, (12 * height) / 128),
      data: { values: data.map((row) => ({ ...row, row: shown.numberOf(row.member) })) },
      transform: [
        { filter: 'datum.row >= 0' },
        {
          calculate: `datum.member + ', ' + datum.${series} + ': ' + format(datum.share, '.1%')`,
          as: 'spoken',
        },
      ],
      ...(isEstimated
        ? {
            layer: [
              { mark: 'rule', encoding: intervals },
              { mark: { type: 'point' }, encoding: { shape } },
            ],
          }
        : { mark: { type: 'point' } }),
      encoding: {
        description: { field: 'spoken' },
        x: {
          field: 'share',
          type: 'quantitative',
          scale: { domainMin: 0, nice: true },
          axis: { title: axis, format: '~%', tickCount: 4, grid: true, labelFlush: false },
        },
        y: {
          field: 'row',
          type: 'nominal',
          scale: { domain: shown.domain },
          axis: {
            title: null,
            ...shown.labels,
            labelFontSize: TEXT_SIZE - 1,
            labelLimit: 0.35 * figureWidth,
            labelPadding: 6,
            ticks: false,
            grid: true,
          },
        },
        color: { ...legend, scale: { range: colors } },
        ...(!isEstimated && { shape }),
      },
    }),
  };
  return [figure];
}

/** How much of the blocking and splitting sets each member is in. Nothing, if neither family is complete. */
export function sharesFigure(result: AnalysisResult, subtitle: string): Figure[] {
  const nameOf = namerOf(result);
  const shownFamilies = familiesOf(result).flatMap(({ key, label, family }) =>
    key === 'minimalQuorums' || !family.complete || family.shares.length === 0
      ? []
      : { key, label, shares: family.shares },
  );
  const data = shownFamilies.flatMap(({ label, shares }) =>
    shares.map(({ id, share }) => ({ member: nameOf(id), family: label, share })),
  );
  const [unit] = unitOf(result);
  return dotPlot({
    name: 'shares',
    title: `How often each ${unit} is in a minimal set`,
    subtitle,
    caption: `The share of the minimal sets that each ${unit} is in.`,
    data,
    series: 'family',
    colors: shownFamilies.map(({ key }) => FAMILY_COLORS[key]),
    axis: 'Share of the sets',
  });
}

/** Both power indices of each member of the top tier. Nothing, if they were not measured. */
export function influenceFigure(result: AnalysisResult, subtitle: string): Figure[] {
  const nameOf = namerOf(result);
  const [unit, units] = unitOf(result);
  const exact = byInfluence(result).flatMap(({ id, shapleyShubik, banzhaf }) => [
    { member: nameOf(id), index: 'Shapley-Shubik', share: shapleyShubik },
    { member: nameOf(id), index: 'Banzhaf', share: banzhaf },
  ]);
  const estimated = Object.entries(result.influenceEstimate ?? {})
    .sort(([, a], [, b]) => b.shapleyShubik.value - a.shapleyShubik.value)
    .flatMap(([id, { shapleyShubik, banzhaf }]) =>
      Object.entries({ 'Shapley-Shubik': shapleyShubik, Banzhaf: banzhaf }).map(
        ([index, { value, low, high }]) => ({
          member: nameOf(id),
          index: `${index} (estimate)`,
          share: value,
          low,
          high,
        }),
      ),
    );
  const isEstimated = !result.influence && estimated.length > 0;
  return dotPlot({
    name: 'influence',
    title: `How often each ${unit} completes a quorum`,
    subtitle,
    caption: `The share of the orders of all ${units} (Shapley-Shubik), and of the sets of other ${units} (Banzhaf), in which it is the one that makes a quorum possible.${isEstimated ? ` ${ESTIMATES_KEY}` : ''}`,
    data: isEstimated ? estimated : exact,
    isEstimated,
    series: 'index',
    colors: [FAMILY_COLORS.minimalBlockingSets, FAMILY_COLORS.minimalQuorums],
    axis: isEstimated ? 'Estimated influence' : 'Influence',
  });
}

import type { AnalysisResult } from '../../analysis/result.js';
import type { Figure } from '../article.js';
import { familiesOf, namerOf, unitOf } from '../wording.js';
import { Categories, verbatim } from './texts.js';
import { FAMILY_COLORS, TEXT_SIZE } from './theme.js';

const MOST_ROWS = 30;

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
  const members = [...new Set(data.map(({ member }) => member))];
  const shown = new Categories(members.slice(0, MOST_ROWS));
  if (members.length === 0) return [];
  const [unit] = unitOf(result);
  const family = { field: 'family', type: 'nominal', legend: { direction: 'vertical', symbolSize: 36 } };
  const figure: Figure = {
    kind: 'figure',
    name: 'shares',
    title: `How often each ${unit} is in a minimal set`,
    subtitle,
    caption: `The share of the minimal sets that each ${unit} is in.${members.length > MOST_ROWS ? ` The first ${MOST_ROWS} of ${members.length} are shown; the CSV file has all.` : ''}`,
    data,
    draw: ({ width, height }) => ({
      width,
      height: shown.domain.length * Math.max(TEXT_SIZE + 1, (12 * height) / 128),
      data: { values: data.map((row) => ({ ...row, row: shown.numberOf(row.member) })) },
      transform: [
        { filter: 'datum.row >= 0' },
        { calculate: "datum.member + ', ' + datum.family + ': ' + format(datum.share, '.1%')", as: 'spoken' },
      ],
      mark: { type: 'point' },
      encoding: {
        description: { field: 'spoken' },
        x: {
          field: 'share',
          type: 'quantitative',
          scale: { domainMin: 0 },
          axis: { title: 'Share of the sets', format: '~%', tickCount: 4, grid: true, labelFlush: false },
        },
        y: {
          field: 'row',
          type: 'nominal',
          scale: { domain: shown.domain },
          axis: {
            title: verbatim(unit[0].toUpperCase() + unit.slice(1)),
            ...shown.labels,
            labelLimit: 140,
            grid: true,
          },
        },
        color: { ...family, scale: { range: shownFamilies.map(({ key }) => FAMILY_COLORS[key]) } },
        shape: { ...family, scale: { range: ['square', 'triangle-up'] } },
      },
    }),
  };
  return [figure];
}

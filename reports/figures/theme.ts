import type { Spec } from '../article.js';
import { linesOf, verbatim } from './texts.js';

/** Arimo ships with the package and has Arial's widths, so a viewer that lacks it keeps the layout. */
const FONT = 'Arimo, Arial, Helvetica, sans-serif';
export const TEXT_SIZE = 10;
export const TITLE_SIZE = 11.5;
export const INK = '#1a1a1a';
export const MUTED = '#595959';
export const FAINT = '#e4e4e4';

// Okabe and Ito's hues, darkened until thin marks have a contrast of 3 to 1 on white, as print in grey needs.
// Neighbors differ in lightness. Shape and dash repeat what colour says, and text is never coloured.
export const COLORS = [
  '#0067a3',
  '#cc7a00',
  '#1a1a1a',
  '#3596d1',
  '#b04600',
  '#009e73',
  '#a8508a',
  '#808080',
];
/** For an area that must differ from one in the first colour, also in grey. */
export const LIGHT_FILL = '#f0b040';
/** A family has one colour in all figures. */
export const FAMILY_COLORS = {
  minimalQuorums: COLORS[0],
  minimalBlockingSets: COLORS[1],
  minimalSplittingSets: COLORS[5],
};

const SHAPES = ['circle', 'square', 'triangle-up', 'diamond', 'cross', 'triangle-down', 'triangle-right'];
const DASHES = [
  [1, 0],
  [5, 2],
  [1.5, 1.5],
  [6, 2, 1.5, 2],
  [3, 3],
];

export const theme: Spec = {
  font: FONT,
  background: 'white',
  padding: 4,
  view: { stroke: null },
  concat: { spacing: 12 },
  title: {
    anchor: 'start',
    fontSize: TITLE_SIZE,
    color: INK,
    subtitleFontSize: TEXT_SIZE,
    subtitleColor: MUTED,
    offset: 8,
  },
  axis: {
    labelFontSize: TEXT_SIZE,
    titleFontSize: TEXT_SIZE,
    titleFontWeight: 'normal',
    labelColor: INK,
    titleColor: INK,
    domainColor: MUTED,
    tickColor: MUTED,
    tickSize: 3,
    gridColor: FAINT,
    gridWidth: 0.6,
    labelSeparation: 5,
  },
  axisX: { grid: false },
  legend: {
    orient: 'bottom',
    title: null,
    titleColor: INK,
    titleFontSize: TEXT_SIZE,
    titlePadding: 0,
    labelFontSize: TEXT_SIZE,
    labelColor: INK,
    labelLimit: 260,
    offset: 8,
    rowPadding: 2,
    layout: { bottom: { direction: 'vertical', margin: 3 } },
  },
  text: { fontSize: TEXT_SIZE, color: INK },
  line: { strokeWidth: 1.4 },
  point: { size: 28, opacity: 1, strokeWidth: 1.1 },
  range: { category: COLORS, symbol: SHAPES, strokeDash: DASHES },
};

/** The heading of one panel of a figure. */
export function panelTitle(text: string): Spec {
  return {
    text: verbatim(linesOf(text, 46)),
    fontSize: TEXT_SIZE,
    fontWeight: 'bold',
    anchor: 'start',
    frame: 'group',
    offset: 4,
  };
}

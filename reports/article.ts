import type { Row } from '../support/csv.js';

/** A piece of a Vega-Lite specification. */
export type Spec = Record<string, unknown>;

/** The room for one panel's plot, without its axes, in CSS pixels. */
export interface Plot {
  width: number;
  height: number;
  /** Of the whole figure. */
  figureWidth?: number;
  /** Only the figure's size is wanted, so marks that cannot change it may be left out. */
  isSketch?: boolean;
}

export interface Figure {
  kind: 'figure';
  /** The name of its files. */
  name: string;
  /** Drawn into the figure, so that it says what it shows and from which data wherever it ends up. */
  title: string;
  subtitle: string;
  /** What a reader must know not to misread the marks. It is drawn even where titles are left out. */
  key?: string;
  caption: string;
  /** What `fbas-lab plot` takes to make it. */
  plotted?: { result: string; flags: string };
  /** Its CSV file, and the data of its specification. */
  data: Row[];
  /** Whether it has so many marks that its size is better found from sketches. */
  isLarge?: boolean;
  draw(plot: Plot): Spec;
}

export type FigureLabels = Pick<Figure, 'name' | 'title' | 'subtitle' | 'caption'>;

export interface Table {
  kind: 'table';
  name: string;
  caption: string;
  columns: { label: string; align?: 'right' }[];
  rows: string[][];
  /** On a page: a column whose cells are marked as good or bad, and the rows that are folded under one line. */
  verdicts?: { column: number; good: string; bad: string; folded: string; fold: string };
}

export type Block = Figure | Table | { kind: 'text'; text: string } | { kind: 'command'; text: string };

export interface Section {
  title: string;
  blocks: Block[];
}

/** What a report says, apart from any file format. All texts are plain. */
export interface Article {
  title: string;
  subtitle: string;
  /** The first is the verdict. */
  findings: string[];
  /** The name of the figure that the page opens with. The default is the first. */
  mainFigure?: string;
  /** The name of a table that stands above all else on the page. */
  mainTable?: string;
  /** A narrower table for the terminal. The default is the first. */
  terminalTable?: Table;
  sections: Section[];
  /** What it takes to repeat the work: seeds, parameters, checksums and citations. */
  record: [label: string, text: string][];
}

export const text = (content: string): Block => ({ kind: 'text', text: content });
export const command = (content: string): Block => ({ kind: 'command', text: content });

export function blocksOf<Kind extends Block['kind']>(
  { sections }: Pick<Article, 'sections'>,
  kind: Kind,
): Extract<Block, { kind: Kind }>[] {
  return sections
    .flatMap(({ blocks }) => blocks)
    .filter((block): block is Extract<Block, { kind: Kind }> => block.kind === kind);
}

/** A table from one function a column. All but the first `left` columns are aligned right. */
export function tableOf<T>(
  name: string,
  caption: string,
  items: readonly T[],
  columns: Record<string, (item: T) => string | number>,
  left = 1,
): Table {
  return {
    kind: 'table',
    name,
    caption,
    columns: Object.keys(columns).map((label, i) => (i < left ? { label } : { label, align: 'right' })),
    rows: items.map((item) => Object.values(columns).map((cell) => String(cell(item)))),
  };
}

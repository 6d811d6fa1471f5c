import * as vega from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import type { Control } from '../../support/control.js';
import { InputError, messageOf } from '../../support/errors.js';
import { checkNumber } from '../../support/parameters.js';
import { oneLine } from '../../support/text.js';
import type { Figure, Plot, Spec } from '../article.js';
import { verbatim, withTexts } from '../figures/texts.js';
import { MUTED, TEXT_SIZE, theme, TITLE_SIZE } from '../figures/theme.js';
import { textWidth, wrap } from './fonts.js';

export interface FigureStyle {
  /** Of a whole figure, in mm. The default is a journal's column: 89. */
  width?: number;
  /** Of a whole figure, in mm. By default it follows from the content. */
  height?: number;
  /** False leaves out each figure's title and subtitle, for an article whose captions say the same. A key to its marks stays. */
  titles?: boolean;
  /** A Vega-Lite config, laid over the theme. */
  config?: Spec;
}

export interface Drawing {
  spec: Spec;
  svg: string;
  /** In CSS pixels. */
  width: number;
  height: number;
}

export const PIXELS_PER_MM = 96 / 25.4;
const SIZES = { min: 40, max: 600 };
const SMALLEST_PLOT = { width: 25, height: 70 };

interface TextItem {
  fontSize?: number;
  fontWeight?: string | number;
}

// Without a canvas, Vega guesses the width of a text, and labels overlap or are cut.
(
  vega as unknown as {
    textMetrics: { width: (item: TextItem, text: string | number | null | undefined) => number };
  }
).textMetrics.width = (item, text) =>
  textWidth(
    String(text ?? '').trim(),
    item.fontSize ?? 11,
    item.fontWeight === 'bold' || Number(item.fontWeight) >= 600,
  );

async function render(spec: Spec): Promise<Drawing> {
  (vega as unknown as { resetSVGDefIds: () => void }).resetSVGDefIds();
  const logger = vega.logger(vega.Error, undefined, (_method, _level, [error]: unknown[]) => {
    failure ??= error instanceof Error ? error : new Error(String(error));
  });
  let failure: Error | undefined;
  // Vega marks the rows that it is given, so it gets a copy.
  const view = new vega.View(
    vega.parse(compile(structuredClone(spec) as unknown as TopLevelSpec, { logger }).spec),
    { renderer: 'none', logger },
  );
  // Vega-Lite writes a solid line as dashes without gaps, which PDF does not allow.
  const svg = (await view.toSVG())
    .replaceAll(' stroke-dasharray="1,0"', '')
    .replaceAll('fill="transparent"', 'fill="none"');
  view.finalize();
  if (failure) throw failure;
  const [width, height] = (/viewBox="0 0 (\S+) (\S+)"/.exec(svg) ?? []).slice(1).map(Number);
  return { spec, svg, width, height };
}

export function warnOfFont({ config = {}, onWarning }: FigureStyle & Control): void {
  if (/"\w*font":/i.test(JSON.stringify(config)))
    onWarning?.('another font shows only in the SVG files and the page; PDF and PNG keep the bundled one');
}

export async function drawFigure(figure: Figure, style: FigureStyle & Control = {}): Promise<Drawing> {
  try {
    const drawing = await drawToSize(figure, style);
    const height = Math.round(drawing.height / PIXELS_PER_MM);
    if (style.height !== undefined && Math.abs(height - style.height) > 2)
      style.onWarning?.(
        `${figure.name} is ${height} mm high, the nearest to ${style.height} mm that it can be drawn`,
      );
    return drawing;
  } catch (error) {
    if (!style.config || error instanceof InputError) throw error;
    throw new InputError(`the config cannot be used for ${figure.name}: ${messageOf(error)}`, {
      cause: error,
    });
  }
}

/** Draws a figure so that it has the wanted size with its axes and legends, which Vega-Lite cannot do for panels. */
async function drawToSize(figure: Figure, style: FigureStyle): Promise<Drawing> {
  const width = Math.round(checkNumber('the width in mm', style.width ?? 89, SIZES) * PIXELS_PER_MM);
  const height =
    style.height === undefined
      ? undefined
      : Math.round(checkNumber('the height in mm', style.height, SIZES) * PIXELS_PER_MM);
  const config = vega.mergeConfig(structuredClone(theme), style.config ?? {}) as {
    title?: { fontSize?: number; subtitleFontSize?: number };
  };
  const lines = (text: string, size: number, isBold: boolean): unknown =>
    verbatim(wrap(oneLine(text), width - 10, size, isBold));
  const small = (text: string): unknown => lines(text, config.title?.subtitleFontSize ?? TEXT_SIZE, false);
  const fullTitle = {
    text: lines(figure.title, config.title?.fontSize ?? TITLE_SIZE, true),
    subtitle: small([figure.subtitle, figure.key].filter(Boolean).join(' ')),
    frame: 'bounds',
  };
  const keyAlone = figure.key && {
    text: small(figure.key),
    fontSize: config.title?.subtitleFontSize ?? TEXT_SIZE,
    fontWeight: 'normal',
    color: MUTED,
    frame: 'bounds',
  };
  const specFor = (plot: Plot): Spec =>
    withTexts({
      $schema: 'https://vega.github.io/schema/vega-lite/v6.json',
      description: figure.caption,
      title: style.titles === false ? keyAlone || undefined : fullTitle,
      data: { values: figure.data },
      ...figure.draw(plot),
      config,
    });
  const plot = {
    width: width - 40,
    height: Math.min(180, 0.38 * width),
    figureWidth: width,
    isSketch: figure.isLarge,
  };
  let drawing = await render(specFor(plot));
  if (height) {
    const taller = await render(specFor({ ...plot, height: plot.height + 100 }));
    const gain = (taller.height - drawing.height) / 100;
    if (gain > 0)
      plot.height = Math.max(SMALLEST_PLOT.height, plot.height + (height - drawing.height) / gain);
  }
  for (let pass = 0; pass < 3 && (drawing.width !== width || (height && pass === 0)); pass++) {
    plot.width = Math.max(SMALLEST_PLOT.width, plot.width + width - drawing.width);
    drawing = await render(specFor(plot));
  }
  return plot.isSketch ? render(specFor({ ...plot, isSketch: false })) : drawing;
}

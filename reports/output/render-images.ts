import { buffer } from 'node:stream/consumers';
import { Resvg } from '@resvg/resvg-js';
import PdfDocument from 'pdfkit';
import svgToPdf from 'svg-to-pdfkit';
import { oneLine } from '../../support/text.js';
import { FONT_FILES, fonts } from './fonts.js';
import type { Drawing } from './render-svg.js';

const PNG_DPI = 384;
const POINTS_PER_PIXEL = 0.75;

export function toPng({ svg }: Drawing): Buffer {
  const font = {
    loadSystemFonts: false,
    fontFiles: Object.values(FONT_FILES),
    defaultFontFamily: 'Arimo',
    sansSerifFamily: 'Arimo',
  };
  return new Resvg(svg, { font, fitTo: { mode: 'zoom', value: PNG_DPI / 96 } }).render().asPng();
}

/** A vector PDF of exactly the figure's size, with its fonts embedded. */
export function toPdf({ svg, width, height }: Drawing, title: string): Promise<Buffer> {
  const size = [width * POINTS_PER_PIXEL, height * POINTS_PER_PIXEL];
  // A fixed date keeps the bytes the same from run to run.
  const pdf = new PdfDocument({
    size,
    margin: 0,
    font: '',
    info: { Title: oneLine(title), Creator: 'fbas-lab', CreationDate: new Date(0) },
  });
  // PDFKit takes parsed fonts, though its types do not say so.
  for (const [name, font] of Object.entries(fonts)) pdf.registerFont(name, font as unknown as Uint8Array);
  svgToPdf(pdf, svg, 0, 0, { fontCallback: (_family, isBold) => (isBold ? 'bold' : 'regular') });
  pdf.end();
  return buffer(pdf);
}

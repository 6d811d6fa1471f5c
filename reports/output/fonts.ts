import { type Font, openSync } from 'fontkit';
import { dependencyFile } from '../../support/installation.js';

export const FONT_FILES = {
  regular: dependencyFile('@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf'),
  bold: dependencyFile('@expo-google-fonts/arimo/700Bold/Arimo_700Bold.ttf'),
};

/** Parsed once for all figures, since that takes longer than to draw one. */
export const fonts = {
  regular: openSync(FONT_FILES.regular) as Font,
  bold: openSync(FONT_FILES.bold) as Font,
};

export function textWidth(text: string, size: number, isBold: boolean): number {
  const font = isBold ? fonts.bold : fonts.regular;
  return (
    (font.glyphsForString(text).reduce((sum, glyph) => sum + glyph.advanceWidth, 0) * size) / font.unitsPerEm
  );
}

/** Breaks a text into lines that fit: at spaces, and within a word that is too long for a line. */
export function wrap(text: string, width: number, size: number, isBold: boolean): string[] {
  const fits = (line: string): boolean => textWidth(line.trimEnd(), size, isBold) <= width;
  const lines = [''];
  for (const piece of text.split(/(?<= )/).flatMap((word) => (fits(word) ? [word] : Array.from(word)))) {
    if (fits(lines[lines.length - 1] + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  return lines.map((line) => line.trim());
}

/** Fixes the width of each line of text. A browser without Arimo or Arial takes a wider font, which would be cut off. */
export function withTextLengths(svg: string): string {
  return svg.replace(/<text [^>]*>.*?<\/text>/g, (element) => {
    const size = Number(/font-size="([\d.]+)/.exec(element)?.[1]);
    const isBold = /font-weight="(bold|[6-9]00)"/.test(element);
    return element.replace(/>([^<]+)(?=<)/g, (_, line: string) => {
      const width = textWidth(line.replace(/&#?\w+;/g, '&'), size, isBold).toFixed(1);
      return ` textLength="${width}" lengthAdjust="spacingAndGlyphs">${line}`;
    });
  });
}

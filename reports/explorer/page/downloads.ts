import type { AnalysisResult } from '../../../analysis/result.js';
import { formatStellarbeat } from '../../../datasets/networks/stellarbeat.js';
import type { Fbas } from '../../../model/fbas.js';
import { toJson } from '../../../support/text.js';
import { widthOf } from './labels.js';
import { INK } from './looks.js';

const SVG = 'http://www.w3.org/2000/svg';
const CAPTION = { size: 12, line: 17, margin: 12 };

function save(name: string, type: string, parts: string[]): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob(parts, { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function saveNetwork(network: Fbas): void {
  save('network.json', 'application/json', [...formatStellarbeat(network)]);
}

export function saveResult(result: AnalysisResult): void {
  save('result.json', 'application/json', [toJson(result, 2), '\n']);
}

function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && CAPTION.size * widthOf(`${last} ${word}`) <= width)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** The picture as it is on the screen, with a caption, since it leaves the page that explains it. */
export function savePicture(caption: readonly string[]): void {
  const picture = document.getElementById('picture') as HTMLElement;
  const { clientWidth: width, clientHeight: height } = picture;
  const element = (name: string, attributes: Record<string, string | number>, into?: Element): Element => {
    const made = document.createElementNS(SVG, name);
    for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, String(value));
    into?.append(made);
    return made;
  };
  const lines = caption.flatMap((text) => wrapped(text, width - 2 * CAPTION.margin));
  const whole = height + CAPTION.line * lines.length + CAPTION.margin;
  const font = { 'font-family': picture.getAttribute('font-family') ?? '', 'font-size': CAPTION.size };
  const svg = element('svg', { width, height: whole, viewBox: `0 0 ${width} ${whole}`, ...font });
  element('rect', { width, height: whole, fill: 'white' }, svg);
  const drawing = element('svg', { width, height, 'text-anchor': 'middle' }, svg);
  drawing.append(...picture.cloneNode(true).childNodes);
  for (const node of drawing.querySelectorAll('.node'))
    for (const name of ['role', 'tabindex']) node.removeAttribute(name);
  lines.forEach((line, i) => {
    element('text', { x: CAPTION.margin, y: height + CAPTION.line * (i + 1), fill: INK }, svg).textContent =
      line;
  });
  save('network.svg', 'image/svg+xml', [new XMLSerializer().serializeToString(svg)]);
}

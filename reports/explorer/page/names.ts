// Which name goes where: into a node if it fits, else beside it, else into it in short.
import type { Disc } from '../layout.js';
import { distinctPart, type Label, Labeller, widthOf } from './labels.js';
import type { Scene } from './scene.js';

const SIZE = { least: 7.5, lastResort: 6, most: 13 };

interface Drawing {
  scene: Scene;
  discs: ReadonlyMap<string, Disc>;
  groups: (Disc & { ids: string[] })[];
  /** Its radius is the layout's unit on the screen. */
  centre: Disc;
  frame: { width: number; height: number };
  /** The sign of a fault leaves no room inside. */
  hasSign: (id: string) => boolean;
  /** Named even in a crowded picture. */
  isSought: (id: string) => boolean;
}

type Inscription = Pick<Label, 'text' | 'size'>;

function fitInto({ r }: Disc, texts: readonly string[], least: number): Inscription | undefined {
  const sizeOf = (text: string): number => Math.min(SIZE.most, (1.8 * r) / widthOf(text, true), 1.1 * r);
  const text = texts.find((each) => sizeOf(each) >= least);
  return text === undefined ? undefined : { text, size: sizeOf(text) };
}

/** The first word, and then its beginnings. Digits are never cut, since that would name another node. */
function abbreviationsOf(name: string): string[] {
  const [word] = name.split(/[ ,]/);
  const letters = Array.from(/^\p{L}*/u.exec(word)?.[0] ?? '');
  const digits = /\d*$/.exec(name)?.[0] || (/\d*$/.exec(word)?.[0] ?? '');
  const lengths = [5, 4, 3, 2].filter((length) => length < letters.length - 1);
  const beginnings = lengths.map((length) => `${letters.slice(0, length).join('')}.${digits}`);
  return [word.endsWith(digits) ? word : `${word} ${digits}`, ...beginnings].filter(Boolean);
}

export function namesOf(drawing: Drawing): { inside: Map<string, Inscription>; beside: Label[] } {
  const { scene, discs, groups, centre, frame, hasSign, isSought } = drawing;
  const labeller = new Labeller([...discs.values()], groups, frame);
  for (const group of groups) {
    const name = (scene.organizationOf.get(group.ids[0]) ?? '').replace(/^www\./, '');
    labeller.add(name, group, centre, { size: frame.width < 500 ? 10 : 13, isBold: true }, group);
  }
  const inside = new Map<string, Inscription>();
  for (const [id, disc] of [...discs].sort(([, a], [, b]) => b.r - a.r)) {
    const group = groups.find(({ ids }) => ids.includes(id));
    const name = group ? distinctPart(scene.nameOf(id), group.ids.map(scene.nameOf)) : scene.nameOf(id);
    const isUrgent = hasSign(id) || isSought(id);
    const writeInside = (texts: readonly string[], least = SIZE.least): boolean => {
      const fitting = hasSign(id) ? undefined : fitInto(disc, texts, least);
      if (fitting) inside.set(id, fitting);
      return fitting !== undefined;
    };
    if (writeInside([name])) continue;
    const style = { size: centre.r < 14 ? 9 : 11, isBold: hasSign(id) };
    const isRoomy = centre.r > (group ? 19 : 6);
    if ((isRoomy || isUrgent) && labeller.add(name, disc, group ?? centre, style, group)) continue;
    if (!writeInside(abbreviationsOf(name))) writeInside(abbreviationsOf(name), SIZE.lastResort);
  }
  return { inside, beside: labeller.labels };
}

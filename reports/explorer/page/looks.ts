// What the nodes' colours and sizes stand for.
import type { AnalysisResult } from '../../../analysis/result.js';
import type { Chart } from './chart.js';
import type { Scene } from './scene.js';

export const INK = '#1b2330';
export const MUTED = '#566072';
export const LIVE = '#2b7bba';
export const FAILED = '#d1342f';
export const LYING = '#7a2fbf';
/** The only grey fill: in no quorum, even without faults. */
export const IDLE = '#c3c9d4';
export const CLUSTER = { fill: '#f1f7fd', stroke: '#c5dcf0' };
export const SIDE_COLORS = ['#008a63', '#c76a00'];

// Red and purple are kept for faults.
const PALETTE = [
  LIVE,
  '#e6a100',
  '#1a9e77',
  '#6cc3ee',
  '#9c6b3f',
  '#e08fbb',
  '#8fb339',
  '#34478f',
  '#0f6f75',
  '#f0a070',
];
const LIGHT = ['#e6a100', '#6cc3ee', '#e08fbb', '#8fb339', '#f0a070', IDLE];
const RADIUS = { least: 0.42, most: 1 };

export interface Looks {
  colorOf: (id: string) => string;
  /** In the units of the layout. */
  radiusOf: (id: string) => number;
  /** The Shapley-Shubik index, if it is known. */
  influenceOf: (id: string) => number | undefined;
  isInTopTier: (id: string) => boolean;
  sizeKey: string;
  colorKey: string;
}

/** `result` is that of the scene without faults. */
export function looksOf(scene: Scene, { ids, layout }: Chart, result?: AnalysisResult): Looks {
  const { organizationOf } = scene;
  const organizations = [...new Set(ids.flatMap((id) => organizationOf.get(id) ?? []))];
  const colorOf = (id: string): string => {
    if (organizations.length === 0) return PALETTE[(scene.clusterOf.get(id) ?? 0) % PALETTE.length];
    const index = organizations.indexOf(organizationOf.get(id) ?? '');
    // The first colour is kept for nodes of no drawn organization.
    return index < 0 ? LIVE : PALETTE[1 + (index % (PALETTE.length - 1))];
  };
  const influence = result?.influence && new Map(Object.entries(result.influence));
  const influenceOf = (id: string): number | undefined =>
    influence && (influence.get(id)?.shapleyShubik ?? 0);
  const timesTrusted = new Map<string, number>();
  for (const id of influence ? [] : ids.flatMap((each) => scene.trustedBy(each)))
    timesTrusted.set(id, (timesTrusted.get(id) ?? 0) + 1);
  const weightOf = (id: string): number => influenceOf(id) ?? timesTrusted.get(id) ?? 0;
  const heaviest = Math.max(...ids.map(weightOf), Number.MIN_VALUE);
  const topTier = new Set(result?.topTier ?? result?.topTierBounds?.known);
  const size = influence
    ? 'Size shows influence without faults (Shapley-Shubik).'
    : 'Influence is not known, so size shows how many drawn nodes trust a node.';
  const color =
    organizations.length > 0
      ? ' Colour shows the organization; other nodes are blue.'
      : layout.clusters.length > 1
        ? ' Colour shows the cluster.'
        : '';
  return {
    colorOf,
    radiusOf: (id) =>
      RADIUS.least + (RADIUS.most - RADIUS.least) * Math.sqrt(Math.min(1, weightOf(id) / heaviest)),
    influenceOf,
    isInTopTier: (id) => topTier.has(id),
    sizeKey: size,
    colorKey: color,
  };
}

export const textColorOn = (color: string): string => (LIGHT.includes(color) ? INK : 'white');

export const percentText = (share: number): string => `${Number((100 * share).toPrecision(3))}%`;

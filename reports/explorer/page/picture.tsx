import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { counted } from '../../../support/text.js';
import type { Disc, Point } from '../layout.js';
import { type Chart, extentOf, OUTER_RADIUS, placesOf, placesOnRing, ringOf } from './chart.js';
import { Edges, edgesOf, MOST_EDGES } from './edges.js';
import type { Fallout } from './fallout.js';
import { FONT } from './labels.js';
import {
  CLUSTER,
  FAILED,
  IDLE,
  INK,
  LIVE,
  type Looks,
  percentText,
  SIDE_COLORS,
  textColorOn,
} from './looks.js';
import { arrowPath, Names, NodeMark, Ring } from './marks.js';
import { namesOf } from './names.js';
import { LARGEST_UNIT, projection } from './projection.js';
import type { Scene } from './scene.js';
import { useGlide } from './use-glide.js';
import { useZoom } from './use-zoom.js';
import type { Fault, Sides, View } from './view.js';

export type Tool = Fault | 'inspect';

interface Props {
  scene: Scene;
  chart: Chart;
  looks: Looks;
  view: View;
  fallout: Fallout;
  round: number;
  sides?: Sides;
  tool: Tool;
  apply: (tool: Tool, id: string) => void;
}

const PAN = 60;
const TOOL_KEYS: Partial<Record<string, Tool>> = { c: 'crashed', b: 'byzantine', i: 'inspect' };
const DIRECTIONS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export function Picture({
  scene,
  chart,
  looks,
  view,
  fallout,
  round,
  sides,
  tool,
  apply,
}: Props): JSX.Element {
  const svg = useRef<SVGSVGElement>(null);
  const camera = useZoom(svg);
  const [pointedAt, point] = useState<string>();
  const [focused, setFocused] = useState<string>();
  const onRing = useRef(new Map<string, Point>());
  const { places, fitted, trusts, edges } = useMemo(() => {
    const chosen = placesOf(chart, scene, view.selected);
    const others = [
      ...view.crashed,
      ...view.byzantine,
      ...view.edits.map(([id]) => id),
      ...(sides?.flat() ?? []).filter((id) => !scene.clusterOf.has(id)),
    ].filter((id) => !chosen.has(id));
    onRing.current = placesOnRing(chart.layout, others, onRing.current);
    const places = new Map([...chosen, ...onRing.current]);
    // Faults never change the scale, so that the picture stays under the pointer.
    const fitted =
      view.selected === undefined || chart.ids.includes(view.selected) ? [] : [...chosen.values()];
    const drawnOf = (id: string): Set<string> =>
      new Set(scene.trustedBy(id).filter((other) => places.has(other)));
    const trusts = new Map([...places.keys()].map((id) => [id, drawnOf(id)]));
    return { places, fitted, trusts, edges: edgesOf(trusts) };
  }, [chart, scene, view, sides]);

  const gliding = useGlide(chart, places);

  const { layout } = chart;
  const ring = ringOf(layout);
  const project = projection(fitted, extentOf(layout), camera);
  const centre = project({ x: 0, y: 0, r: 1 });
  const isOuter = (id: string): boolean => !chart.ids.includes(id);
  const statuses = new Map([...places.keys()].map((id) => [id, fallout.statusOf(id, round)]));
  const isFaulty = (id: string): boolean =>
    statuses.get(id) === 'crashed' || statuses.get(id) === 'byzantine';
  const discs = new Map(
    Array.from(gliding, ([id, place]) => {
      const radius = Math.max(looks.radiusOf(id), isFaulty(id) || isOuter(id) ? OUTER_RADIUS : 0);
      // Beyond some zoom the nodes stop growing, which makes room for their names.
      const r = Math.max(2.5, radius * Math.min(centre.r, LARGEST_UNIT));
      return [id, { ...project({ ...place, r }), r }];
    }),
  );
  const discOf = (id: string): Disc => discs.get(id) ?? centre;
  useEffect(() => {
    const { x, y } = discOf(view.selected ?? '');
    if (x < 0 || y < 0 || x > camera.width || y > camera.height) camera.reset();
  }, [view.selected]);

  const hovered = pointedAt !== undefined && places.has(pointedAt) ? pointedAt : undefined;
  const subject = hovered ?? view.selected;
  // A node outside the core is shown with the whole chain that it depends on.
  const chain = new Set(subject === undefined ? [] : [subject]);
  for (const id of chain) for (const other of trusts.get(id) ?? []) if (isOuter(other)) chain.add(other);
  const arrows = [...chain].flatMap((id) =>
    Array.from(trusts.get(id) ?? [], (to) => arrowPath(discOf(id), discOf(to))),
  );

  const isLive = (id: string): boolean => statuses.get(id) === 'live';

  const groups = layout.groups.map((group) => ({
    ...project(group),
    ids: group.members.map((member) => chart.ids[member]),
  }));
  const { inside, beside } = namesOf({
    scene,
    discs,
    groups,
    centre,
    frame: camera,
    hasSign: isFaulty,
    isSought: (id) => isOuter(id) || id === view.selected,
  });

  const onKeyDown = (event: KeyboardEvent, id: string): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = DIRECTIONS[event.key];
    const wanted = event.key === 'Enter' || event.key === ' ' ? tool : TOOL_KEYS[event.key];
    if (wanted) apply(wanted, id);
    else if (event.key === '+' || event.key === '-') camera.zoomBy(event.key === '+' ? 1.5 : 1 / 1.5);
    else if (direction && event.shiftKey) camera.panBy(-PAN * direction[0], -PAN * direction[1]);
    else if (direction) {
      const all = [...(svg.current?.querySelectorAll<SVGElement>('.node') ?? [])];
      const step = direction[0] + direction[1];
      all.at(([...places.keys()].indexOf(id) + step) % all.length)?.focus();
    } else return;
    event.preventDefault();
  };
  const tabStop = focused !== undefined && places.has(focused) ? focused : [...places.keys()].at(0);
  const sideOf = (id: string): number => sides?.findIndex((side) => side.includes(id)) ?? -1;
  const colorOf = (id: string): string => (sides ? (SIDE_COLORS[sideOf(id)] ?? LIVE) : looks.colorOf(id));
  const periphery = scene.indexed.ids.length - scene.clusterOf.size;
  const stillLive = fallout.live[round].periphery;
  const wereLive = fallout.liveBefore.periphery;

  return (
    <div class="picture">
      <svg
        ref={svg}
        id="picture"
        role="group"
        aria-label="The core. Arrow keys move from node to node."
        font-family={FONT}
        text-anchor="middle"
      >
        <Ring
          centre={centre}
          radii={ring.map((radius) => radius * centre.r)}
          parts={[
            [stillLive, LIVE],
            [wereLive - stillLive, FAILED],
            [periphery - wereLive, IDLE],
          ]}
        />
        {layout.clusters.map(project).map(({ x, y, r }) => (
          <circle cx={x} cy={y} r={r} {...CLUSTER} />
        ))}
        <Edges edges={edges} discOf={discOf} isLive={isLive} isDimmed={subject !== undefined} />
        {groups.map(({ x, y, r, ids: [first] }) => (
          <g class="organization">
            <circle cx={x} cy={y} r={r} fill="white" opacity="0.7" />
            <circle
              cx={x}
              cy={y}
              r={r}
              fill={looks.colorOf(first)}
              fill-opacity="0.12"
              stroke={looks.colorOf(first)}
              stroke-opacity="0.5"
            />
          </g>
        ))}
        <path d={arrows.join('')} fill="none" stroke={INK} stroke-width="1.2" opacity="0.7" />
        {Array.from(discs, ([id, { x, y, r }]) => (
          <g
            key={id}
            class="node"
            transform={`translate(${x.toFixed(1)} ${y.toFixed(1)})`}
            role="button"
            tabindex={id === tabStop ? 0 : -1}
            aria-label={`${scene.nameOf(id)}: ${fallout.textOf(id, round)}${sideOf(id) < 0 ? '' : `, in quorum ${'AB'[sideOf(id)]}`}`}
            onClick={() => apply(tool, id)}
            onKeyDown={(event) => onKeyDown(event, id)}
            onPointerEnter={({ pointerType }) => pointerType !== 'touch' && point(id)}
            onPointerLeave={() => point(undefined)}
            onFocus={({ currentTarget }) => {
              setFocused(id);
              if (currentTarget.matches(':focus-visible')) point(id);
            }}
            onBlur={() => point(undefined)}
          >
            <circle
              class="reach"
              r={Math.max(r + 4, Math.min(centre.r, 22))}
              fill="none"
              stroke={id === view.selected ? INK : 'none'}
              stroke-width="2"
            />
            <NodeMark
              r={r}
              status={statuses.get(id) ?? 'absent'}
              color={colorOf(id)}
              isInTopTier={looks.isInTopTier(id)}
            />
            {inside.has(id) && (
              <text
                dy="0.35em"
                font-size={inside.get(id)?.size}
                font-weight="bold"
                fill={isLive(id) ? textColorOn(colorOf(id)) : INK}
              >
                {inside.get(id)?.text}
              </text>
            )}
            {sideOf(id) >= 0 && (
              <g transform={`translate(${0.7 * r + 3} ${-0.7 * r - 3}) scale(${Math.min(1, 0.4 + r / 25)})`}>
                <circle r="7" fill={SIDE_COLORS[sideOf(id)]} stroke="white" stroke-width="1.5" />
                <text dy="0.35em" font-size="9" font-weight="bold" fill="white">
                  {'AB'[sideOf(id)]}
                </text>
              </g>
            )}
          </g>
        ))}
        <Names labels={beside} />
      </svg>
      {hovered !== undefined && (
        <div class="tip" aria-hidden="true">
          <strong>{scene.nameOf(hovered)}</strong>
          <span>{scene.organizationOf.get(hovered)}</span>
          <span>
            {fallout.textOf(hovered, round)} · trusts {counted(scene.trustedBy(hovered).length, 'other')}
          </span>
          {looks.influenceOf(hovered) !== undefined && (
            <span>influence {percentText(looks.influenceOf(hovered) ?? 0)}</span>
          )}
        </div>
      )}
      {edges.length > MOST_EDGES && (
        <p class="aside">Too many lines to draw. Point at a node to see its own.</p>
      )}
      {places.size === 0 && <p class="aside">There is no quorum, and so no core to draw.</p>}
      <div class="zoom" role="group" aria-label="Zoom">
        <button aria-label="Zoom in" onClick={() => camera.zoomBy(1.5)}>
          +
        </button>
        <button aria-label="Zoom out" onClick={() => camera.zoomBy(1 / 1.5)}>
          −
        </button>
        <button onClick={camera.reset}>Fit</button>
      </div>
    </div>
  );
}

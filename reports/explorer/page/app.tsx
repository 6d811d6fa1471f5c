import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { counted, grouped, listed, oneLine } from '../../../support/text.js';
import { type Contents, unpack } from '../contents.js';
import { onlyCoreHolds } from '../../sentences/former-core.js';
import type { Analyst } from './analyst.js';
import { chartOf } from './chart.js';
import { CoreTable } from './core-table.js';
import { saveNetwork, savePicture, saveResult } from './downloads.js';
import { Fallout } from './fallout.js';
import { censusOf } from './census.js';
import { keyText, Legend, MARKS_TEXT } from './legend.js';
import { looksOf } from './looks.js';
import { NodeCard } from './node-card.js';
import { Picture, type Tool } from './picture.js';
import { Playback, usePlayback } from './playback.js';
import { Buffers, Findings } from './results.js';
import { Scene } from './scene.js';
import { Search } from './search.js';
import { prefersNoMotion } from './use-glide.js';
import { type Steering, useView } from './use-view.js';
import { hasFaults, keyOf, plainView, toggled, type View, withoutFaults } from './view.js';

const TOOLS: [Tool, string][] = [
  ['crashed', 'Crash'],
  ['byzantine', 'Byzantine'],
  ['inspect', 'Inspect and edit'],
];

function changesText(view: View, { nameOf }: Scene): string {
  const lists = { Crashed: view.crashed, Byzantine: view.byzantine, Edited: view.edits.map(([id]) => id) };
  const sentences = Object.entries(lists).map(
    ([label, ids]) => ids.length > 0 && `${label}: ${listed(ids.map(nameOf), 6)}.`,
  );
  return sentences.filter(Boolean).join(' ');
}

const faultsKey = ({ crashed, byzantine }: View): string => JSON.stringify([crashed, byzantine]);

function Rounds({
  stages,
  steering: { view, change },
}: {
  stages: Contents['stages'];
  steering: Steering;
}): JSX.Element {
  const last = stages.length - 1;
  const go = (stage: number): void => change({ ...view, stage, sides: undefined });
  return (
    <div class="row" role="group" aria-label="Rounds of the simulation">
      <button aria-label="Previous round" disabled={view.stage === 0} onClick={() => go(view.stage - 1)}>
        ‹
      </button>
      <span class="figures" role="status">
        Simulation round {stages[view.stage].round} of {stages[last].round}
      </span>
      <button aria-label="Next round" disabled={view.stage === last} onClick={() => go(view.stage + 1)}>
        ›
      </button>
    </div>
  );
}

function useShortcuts({ undo, redo, select }: Steering): void {
  useLayoutEffect(() => {
    document.onkeydown = (event) => {
      if (event.target instanceof HTMLInputElement && event.target.type === 'text') return;
      if ((event.ctrlKey || event.metaKey) && event.key.toLowerCase() === 'z')
        (event.shiftKey ? redo : undo)?.();
      else if (event.key === '/') document.querySelector<HTMLElement>('header input')?.focus();
      else if (event.key === 'Escape') select(undefined);
      else return;
      event.preventDefault();
    };
  });
}

export function App({ contents, analyst }: { contents: Contents; analyst: Analyst }): JSX.Element {
  const steering = useView(contents);
  const { view, change, select, undo, redo, notice } = steering;
  const { stage, edits, crashed, byzantine } = view;
  const [tool, setTool] = useState<Tool>('crashed');
  const [, refresh] = useState({});
  useShortcuts(steering);
  useLayoutEffect(() => {
    analyst.onChange = () => refresh({});
    analyst.attend(view);
  }, [keyOf(view)]);

  const given = useMemo(() => new Scene(unpack(contents.network, stage), contents.filters, []), [stage]);
  const scene = useMemo(
    () => (edits.length > 0 ? new Scene(given.network, contents.filters, edits) : given),
    [given, edits],
  );
  const chart = useMemo(() => chartOf(given, scene), [scene]);
  const fallout = useMemo(() => new Fallout(scene, view), [scene, crashed, byzantine]);
  useEffect(() => {
    // A dry run lets the browser compile the cascade before the first click waits for it.
    const timer = setTimeout(() => new Fallout(given, { crashed: chart.ids, byzantine: [] }));
    return () => clearTimeout(timer);
  }, []);
  const result = analyst.answerFor(view)?.result;
  const faultless = analyst.answerFor(withoutFaults(view))?.result;
  const looks = useMemo(() => looksOf(scene, chart, faultless), [chart, faultless]);
  // Quorums that come with the address are shown only if they are what they claim to be.
  const asked = useMemo(
    () => (view.sides && scene.areParted(view.sides, view) ? view.sides : undefined),
    [scene, view],
  );
  const sides = asked ?? result?.formerCore?.disjointQuorums ?? result?.disjointQuorums;
  // Byzantine nodes that split the network do not keep silent, so their cascade waits to be asked for.
  const playing = usePlayback(fallout, asked !== undefined);
  const { round } = playing;

  const stageElement = useRef<HTMLDivElement>(null);
  const shownFaults = useRef(faultsKey(view));
  useEffect(() => {
    // On a phone, the buttons that cause faults are below the picture.
    if (shownFaults.current !== faultsKey(view))
      stageElement.current?.scrollIntoView({
        block: 'nearest',
        behavior: prefersNoMotion() ? 'auto' : 'smooth',
      });
    shownFaults.current = faultsKey(view);
  }, [crashed, byzantine]);
  const apply = (wanted: Tool, id: string): void => {
    if (wanted === 'inspect') return select(id);
    const next = toggled(view, id, wanted);
    shownFaults.current = faultsKey(next);
    change(next);
  };
  const { total, others } = useMemo(() => censusOf(given, scene), [scene]);
  const changes = changesText(view, scene);
  const misled = !asked && result && onlyCoreHolds(result) ? result.formerCore?.misled : undefined;
  const parted =
    sides &&
    `Quorums A (green, ${counted(sides[0].length, 'node')}) and B (orange, ${grouped(sides[1].length)}) share no ${byzantine.length > 0 ? 'honest ' : ''}node, so they can disagree.`;
  const split = misled?.length
    ? `The core holds, but ${counted(misled.length, 'outer node')} can be misled. ${parted ?? ''}`
    : parted;
  const legend = keyText(scene, chart, looks);
  const title = oneLine(contents.title);
  const caption = [
    contents.stages.length > 1 ? `${title}, simulation round ${contents.stages[stage].round ?? ''}` : title,
    `${grouped(fallout.live[round].all)} of ${counted(total, 'node')} live${fallout.lastRound > 0 ? ` after round ${round} of ${fallout.lastRound} of the cascade` : ''}. ${changes} ${split ?? ''} ${others}`,
    `${legend} ${MARKS_TEXT}`,
  ];
  return (
    <>
      <header>
        <h1>{title}</h1>
        <Search scene={scene} label="Find a node" pick={select} />
        <div class="row">
          <button disabled={!undo} onClick={undo}>
            Undo
          </button>
          <button disabled={!redo} onClick={redo}>
            Redo
          </button>
          <button disabled={!hasFaults(view) && edits.length === 0} onClick={() => change(plainView(stage))}>
            Reset
          </button>
        </div>
      </header>
      <main>
        <section class="stage" aria-label="The network">
          {notice && (
            <p class="notice" role="alert">
              {notice}
            </p>
          )}
          <div class="row spread">
            <div class="row" role="group" aria-label="What a click on a node does">
              <span class="note">Click to</span>
              <div class="tools">
                {TOOLS.map(([each, label]) => (
                  <button aria-pressed={each === tool} onClick={() => setTool(each)}>
                    {label}
                  </button>
                ))}
              </div>
            </div>
            {contents.stages.length > 1 && <Rounds stages={contents.stages} steering={steering} />}
          </div>
          <div class="scene" ref={stageElement}>
            <div class="status">
              <Playback fallout={fallout} total={total} playing={playing} isSilent={byzantine.length > 0} />
              {changes && <p id="changes">{changes}</p>}
              {split && (
                <p id="split" class="bad">
                  {split}
                </p>
              )}
              <p id="others" class="note">
                {others}
              </p>
            </div>
            <Picture {...{ scene, chart, looks, view, fallout, round, sides, tool, apply }} />
          </div>
          <Legend text={legend} />
        </section>
        <div class="side">
          <Buffers analyst={analyst} steering={steering} />
          {view.selected !== undefined && (
            <NodeCard id={view.selected} {...{ given, scene, looks, fallout, steering }} />
          )}
          {result && <Findings result={result} />}
          <CoreTable {...{ scene, looks, fallout, steering }} />
          <section class="card">
            <h2>Download</h2>
            <div class="row">
              <button onClick={() => savePicture(caption)}>Picture (SVG)</button>
              <button onClick={() => saveNetwork(scene.network)}>Network with edits (JSON)</button>
              <button disabled={!result} onClick={() => result && saveResult(result)}>
                Result (JSON)
              </button>
            </div>
            <p class="note">The address keeps this view, so it can be shared along with the file.</p>
            <p class="note">
              Keys on a node: arrows move on, C crashes, B makes Byzantine, I inspects, + and − zoom, Shift
              and arrows pan. Anywhere: / finds, Ctrl+Z undoes.
            </p>
            {contents.sources.map((source) => (
              <p class="note">{oneLine(source)}</p>
            ))}
          </section>
        </div>
      </main>
    </>
  );
}

import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { AnalysisResult } from '../../../analysis/result.js';
import { grouped } from '../../../support/text.js';
import { FAMILY_COLORS } from '../../figures/theme.js';
import { causesOf, hidesClusters } from '../../sentences/causes.js';
import { onlyCoreHolds, withFormerCore } from '../../sentences/former-core.js';
import { networkText, verdictsOf } from '../../sentences/verdicts.js';
import { familiesOf, marksNote, smallestText, topTierText } from '../../sentences/wording.js';
import { CHANCES, type Row } from '../../table/chances.js';
import type { Analyst, Work } from './analyst.js';
import { Histogram } from './histogram.js';
import type { Steering } from './use-view.js';
import { hasFaults, keyOf, plainView, withFault } from './view.js';

const INTERSECTION = { holds: 'holds', broken: 'broken', 'no-quorum': 'no quorum', unknown: 'unknown' };

function intersectionText(result: AnalysisResult): string {
  if (onlyCoreHolds(result)) return 'core holds';
  const isHidden = result.quorumIntersection === 'holds' && hidesClusters(result);
  return isHidden ? 'in this cluster' : INTERSECTION[result.quorumIntersection];
}

const BUFFERS: Row[] = [
  ['Quorum intersection', intersectionText],
  ['Nodes to halt it', ({ minimalBlockingSets }) => smallestText(minimalBlockingSets)],
  ['Nodes to split the core', ({ minimalSplittingSets }) => smallestText(minimalSplittingSets)],
  ['Smallest quorum', ({ minimalQuorums }) => smallestText(minimalQuorums)],
  ['Top tier', topTierText],
  ...CHANCES,
];

const misledText = ({ formerCore }: AnalysisResult): string =>
  formerCore?.misled.length ? grouped(formerCore.misled.length) : 'none';

function Progress({
  work,
  isOfView,
  stop,
}: {
  work: Work;
  isOfView: boolean;
  stop: () => void;
}): JSX.Element {
  const [now, setNow] = useState(Date.now());
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 200);
    return () => clearInterval(timer);
  }, []);
  const seconds = Math.max(0, now - work.startedAt) / 1000;
  return (
    <div class="row progress">
      <label class="grow">
        <span>
          {isOfView ? 'Analyzing' : 'Analyzing it without faults'}, {Math.floor(seconds)} of at most{' '}
          {work.timeLimit} s{work.task && ` · ${work.task}`}
        </span>
        <progress max={work.timeLimit} value={seconds} />
      </label>
      <button onClick={stop}>Stop</button>
    </div>
  );
}

/** The buffers of the network as given, beside those under the reader's faults and edits. */
export function Buffers({ analyst, steering }: { analyst: Analyst; steering: Steering }): JSX.Element {
  const { view, change } = steering;
  const { work } = analyst;
  const answer = analyst.answerFor(view);
  const now = answer?.result && withFormerCore(answer.result);
  const before = analyst.answerFor(plainView(view.stage))?.result;
  const isChanged = hasFaults(view) || view.edits.length > 0;
  const rows =
    view.byzantine.length > 0
      ? BUFFERS.toSpliced(1, 0, ['Outer nodes that can be misled', misledText])
      : BUFFERS;
  const blocking = now?.minimalBlockingSets?.smallest;
  const splitting = now?.minimalSplittingSets;
  const halting = blocking?.example ?? [];
  const separates = splitting?.separates;
  const adjective = (bounds = blocking): string =>
    bounds && bounds.atLeast !== bounds.atMost ? 'the smallest known' : 'a smallest';
  const cell = (text: (result: AnalysisResult) => string, result?: AnalysisResult): JSX.Element => {
    const value = result ? text(result) : '…';
    const isBad = ['broken', 'no quorum', '0'].includes(value) && !CHANCES.some(([, each]) => each === text);
    const differs = result && before && value !== text(before);
    return <td class={isBad ? 'bad' : ''}>{differs ? <mark>{value}</mark> : value}</td>;
  };
  return (
    <section class="card" aria-label="Buffers">
      <table id="buffers" aria-busy={!answer}>
        <thead>
          <tr>
            <th scope="col">
              <h2>Buffers</h2>
            </th>
            <th scope="col">As given</th>
            {isChanged && <th scope="col">Now</th>}
          </tr>
        </thead>
        <tbody>
          {rows.map(([label, text]) => (
            <tr>
              <th scope="row">{label.replace(' = ', '\u00a0=\u00a0')}</th>
              {cell(text, before)}
              {isChanged && cell(text, now)}
            </tr>
          ))}
        </tbody>
      </table>
      {answer?.result && causesOf(answer.result).map((cause) => <p class="cause">{cause}</p>)}
      <p class="note">For the chances, each node fails, or lies, on its own with probability p.</p>
      {now?.formerCore?.misled.length ? (
        <p class="note">The smallest quorum and the top tier count misled nodes too.</p>
      ) : undefined}
      <div class="row">
        <button
          class="action"
          disabled={halting.length === 0}
          onClick={() => change(withFault(view, halting, 'crashed'))}
        >
          Show {adjective()} blocking set
        </button>
        <button
          class="action"
          disabled={!separates?.faulty.length}
          onClick={() =>
            separates &&
            change({ ...withFault(view, separates.faulty, 'byzantine'), sides: separates.quorums })
          }
        >
          Show {adjective(splitting?.smallest ?? { atLeast: 0, atMost: 0 })} splitting set
        </button>
      </div>
      {(now?.partial === true || before?.partial) && (
        <p class="note">Some results are partial. A range is a pair of proven bounds.</p>
      )}
      {[answer?.error && `The analysis failed: ${answer.error}`, ...(answer?.warnings ?? [])].map(
        (text) => text && <p class="note bad">{text}</p>,
      )}
      {work && (
        <Progress work={work} isOfView={keyOf(work.view) === keyOf(view)} stop={() => analyst.stop()} />
      )}
      {!work && now?.partial !== false && (
        <button onClick={() => analyst.goOn(view)}>Analyze for up to 5 minutes</button>
      )}
    </section>
  );
}

export function Findings({ result }: { result: AnalysisResult }): JSX.Element {
  return (
    <>
      <section class="card" id="histograms">
        <h2>Minimal sets by size</h2>
        {familiesOf(withFormerCore(result)).map(({ key, label, family }) => (
          <Histogram label={label} family={family} color={FAMILY_COLORS[key]} />
        ))}
        <p class="note">Heights are logarithmic.{marksNote([withFormerCore(result)])}</p>
      </section>
      <section class="card" id="verdicts">
        <h2>In words</h2>
        <p>{networkText(result)}</p>
        <dl>
          {verdictsOf(result).map(({ topic, statement, details }) => (
            <>
              <dt>{topic}</dt>
              <dd>
                {statement}
                {details.map((detail) => (
                  <small>{detail}</small>
                ))}
              </dd>
            </>
          ))}
        </dl>
      </section>
    </>
  );
}

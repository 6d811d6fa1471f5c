// Estimates beside the exact values, on the cores that have both.
import { basename } from 'node:path';
import { analyze } from '../../analysis/analyze.js';
import { meanSize } from '../../analysis/describe/family.js';
import type { Family, Range } from '../../analysis/result.js';
import { readNetwork } from '../../datasets/networks/read-network.js';
import type { Benchmark } from './measure.js';
import { coreFiles, SECONDS, shareText } from './reach.js';

const CHECKS = {
  totals: 'Intervals that hold the truth: totals',
  means: 'The same: mean sizes',
  bars: 'The same: single sizes',
  halts: 'The same: chances of a halt',
  closeTotals: 'Totals within 10%',
  closeBars: 'Sizes with 1% of their family, within 1.5×',
  vouched: 'Sizes that get an interval',
  seen: 'Sizes that are seen',
};

type Note = (check: keyof typeof CHECKS, isMet: boolean) => void;

/** A rough range has no interval to count, and would only flatter the share. */
function noteInterval(check: keyof typeof CHECKS, range: Range | undefined, truth: number, note: Note): void {
  const ROUNDING = 1 + 1e-9;
  if (range && !range.rough) note(check, range.low <= truth * ROUNDING && truth <= range.high * ROUNDING);
}

function noteFamily({ count, histogram }: Family, { estimate }: Family, note: Note): void {
  const total = Number(count);
  noteInterval('totals', estimate?.count, total, note);
  noteInterval('means', estimate?.mean, meanSize(histogram), note);
  note('closeTotals', Math.abs((estimate?.count.value ?? 0) / total - 1) <= 0.1);
  for (const [size, text] of Object.entries(histogram)) {
    const truth = Number(text);
    const bar = estimate?.histogram[size];
    noteInterval('bars', bar, truth, note);
    note('seen', bar !== undefined);
    note('vouched', bar !== undefined && !bar.rough);
    if (truth >= 0.01 * total)
      note('closeBars', Math.abs(Math.log((bar?.value ?? 0) / truth)) <= Math.log(1.5));
  }
}

export const calibration: Benchmark = async function* (bench) {
  yield [`--engine estimate, ${SECONDS} s`, 'Share'];
  const outcomes: { check: string; isMet: boolean }[] = [];
  const options = { only: ['quorums', 'blocking'], timeLimit: SECONDS } as const;
  let known = 0;
  for (const [seed, file] of coreFiles(bench).entries()) {
    const fbas = await readNetwork(file);
    const exact = await analyze(fbas, { ...options, engine: 'diagram' });
    if (!exact.minimalQuorums?.complete || !exact.minimalBlockingSets?.complete) continue;
    const estimated = await analyze(fbas, { ...options, engine: 'estimate', seed });
    const before = outcomes.length;
    const note: Note = (check, isMet) => outcomes.push({ check, isMet });
    if (estimated.minimalQuorums) noteFamily(exact.minimalQuorums, estimated.minimalQuorums, note);
    if (estimated.minimalBlockingSets)
      noteFamily(exact.minimalBlockingSets, estimated.minimalBlockingSets, note);
    exact.haltProbability?.forEach(({ probability }, i) =>
      noteInterval('halts', estimated.haltEstimate?.at(i), probability, note),
    );
    const missed = outcomes.slice(before).flatMap(({ check, isMet }) => (isMet ? [] : check));
    console.error(`${basename(file, '.json')}: missed ${missed.join(', ') || 'nothing'}`);
    known++;
  }
  yield ['Cores with exact counts', shareText(known, coreFiles(bench).length)];
  for (const [name, title] of Object.entries(CHECKS)) {
    const tried = outcomes.filter(({ check }) => check === name);
    yield [title, shareText(tried.filter(({ isMet }) => isMet).length, tried.length)];
  }
};

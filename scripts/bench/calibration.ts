// Estimates beside the exact values, on networks that have both.
import { basename } from 'node:path';
import { analyze } from '../../analysis/analyze.js';
import { meanSize } from '../../analysis/describe/family.js';
import type { Family, Range } from '../../analysis/result.js';
import { readNetwork } from '../../datasets/networks/read-network.js';
import type { Fbas } from '../../model/fbas.js';
import { disguised, knownNetwork, SHAPES } from './known-networks.js';
import type { Benchmark } from './measure.js';
import { coreFiles, SECONDS, shareText } from './reach.js';

const CHECKS = {
  known: 'Networks with exact counts',
  totals: 'Intervals that hold the truth: totals',
  means: 'The same: mean sizes',
  bars: 'The same: single sizes',
  halts: 'The same: chances of a halt',
  vouchedTotals: 'Totals that get an interval',
  fairTotals: 'Those within 2×',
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
  const isVouched = estimate !== undefined && !estimate.count.rough;
  note('vouchedTotals', isVouched);
  if (isVouched) note('fairTotals', Math.abs(Math.log2(estimate.count.value / total)) <= 1);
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

/** A network, and the forms of it that are estimated, each under the heading of a column. */
interface Case {
  name: string;
  fbas: Fbas;
  forms: Record<string, Fbas>;
}

async function* calibrate(columns: readonly string[], cases: readonly Case[]): AsyncGenerator<string[]> {
  yield [`--engine estimate, ${SECONDS} s`, ...columns];
  const outcomes: { column: string; check: string; isMet: boolean }[] = [];
  const options = { only: ['quorums', 'blocking'], timeLimit: SECONDS } as const;
  for (const [seed, { name, fbas, forms }] of cases.entries()) {
    const exact = await analyze(fbas, { ...options, engine: 'diagram' });
    const { minimalQuorums: quorums, minimalBlockingSets: blocking } = exact;
    for (const [column, form] of Object.entries(forms)) {
      const before = outcomes.length;
      const note: Note = (check, isMet) => outcomes.push({ column, check, isMet });
      note('known', quorums?.complete === true && blocking?.complete === true);
      if (!quorums?.complete || !blocking?.complete) continue;
      const estimated = await analyze(form, { ...options, engine: 'estimate', seed });
      if (estimated.minimalQuorums) noteFamily(quorums, estimated.minimalQuorums, note);
      if (estimated.minimalBlockingSets) noteFamily(blocking, estimated.minimalBlockingSets, note);
      exact.haltProbability?.forEach(({ probability }, i) =>
        noteInterval('halts', estimated.haltEstimate?.at(i), probability, note),
      );
      const missed = new Set(outcomes.slice(before).flatMap(({ check, isMet }) => (isMet ? [] : check)));
      console.error(`${name} (${column}): missed ${[...missed].join(', ') || 'nothing'}`);
    }
  }
  for (const [check, title] of Object.entries(CHECKS)) {
    const cells = columns.map((column) => {
      const tried = outcomes.filter((each) => each.check === check && each.column === column);
      return shareText(tried.filter(({ isMet }) => isMet).length, tried.length);
    });
    yield [title, ...cells];
  }
}

export const calibration: Benchmark = async function* (bench) {
  const cases: Case[] = [];
  for (const file of coreFiles(bench)) {
    const fbas = await readNetwork(file);
    cases.push({ name: basename(file, '.json'), fbas, forms: { Cores: fbas } });
  }
  yield* calibrate(['Cores'], cases);
};

const SIZES = { '60 to 130 nodes': [60, 95, 130], '200 to 400 nodes': [200, 400] };

/** `--first` is the seed of the networks. */
export const largeCalibration: Benchmark = ({ first }) => {
  const cases = Object.entries(SIZES).flatMap(([column, sizes]) =>
    sizes.flatMap((size) =>
      (Object.keys(SHAPES) as (keyof typeof SHAPES)[]).map((shape): Case => {
        const fbas = knownNetwork(shape, size, first);
        return {
          name: `${shape} of ${size}`,
          fbas,
          forms: { [column]: fbas, [`${column}, disguised`]: disguised(fbas) },
        };
      }),
    ),
  );
  return calibrate([...new Set(cases.flatMap(({ forms }) => Object.keys(forms)))], cases);
};

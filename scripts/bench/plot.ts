import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SweepResult } from '../../simulations/sweep/collect.js';
import { writeAtomically, writeJson } from '../../support/files.js';
import { type Benchmark, measureCommand, memoryText, secondsText } from './measure.js';

/** Plots of 10,000 cells: a sweep of 20, repeated under 500 seeds. Computing them all would not change the plotting. */
export const plots: Benchmark = function* ({ folder }) {
  const [file, out] = [join(folder, 'plot.yaml'), join(folder, 'plot')];
  const axes = 'policies: [ideal-open, random]\nthresholds: [0.5, 0.6, 0.7, 0.8, 0.9]';
  writeAtomically(file, `graphs: ["complete:n=7", "complete:n=10"]\n${axes}\n`);
  measureCommand(['sweep', file, '--out', out], 1);
  const small = JSON.parse(readFileSync(join(out, 'result.json'), 'utf8')) as SweepResult;
  const rows = small.rows.flatMap((row) => Array.from({ length: 500 }, (_, seed) => ({ ...row, seed })));
  const large = join(folder, 'plot.json');
  writeJson(large, { ...small, rows });
  yield ['Points', 'File', 'Time', 'Memory'];
  const cases = [
    ['20', 'pdf', '--x threshold --y smallest-blocking,halt --facet graph'],
    ['10,000', 'csv', '--x seed --y smallest-blocking --facet graph,threshold'],
    ['10,000', 'pdf', '--x seed --y smallest-blocking --facet graph,threshold'],
  ];
  for (const [points, format, flags] of cases) {
    const rest = ['--series', 'policy', '--out', join(folder, `figure.${format}`)];
    const measured = measureCommand(['plot', large, ...flags.split(' '), ...rest]);
    yield [points, format, secondsText(measured), memoryText(measured)];
  }
};

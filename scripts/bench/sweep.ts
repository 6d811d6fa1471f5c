import { join } from 'node:path';
import { writeAtomically } from '../../support/files.js';
import { type Benchmark, measureCommand, ratioText, secondsText } from './measure.js';

/** Whole runs into an empty folder, the report included. */
export const sweeps: Benchmark = function* ({ folder }) {
  yield ['Cells', 'One job', 'Two jobs', 'Ratio', 'A cell, with one job'];
  const cases = [
    ['tiny', 10_000, 'graphs: "complete:n=4"\npolicies: ideal-open'],
    ['even', 200, 'graphs: "internet-like:n=20000"\npolicies: higher-tier-neighbors'],
  ] as const;
  for (const [name, cells, text] of cases) {
    const file = join(folder, `${name}.yaml`);
    writeAtomically(file, `${text}\nseeds: 1..${cells}\n`);
    const [one, two] = ['1', '2'].map((jobs) =>
      measureCommand(['sweep', file, '--jobs', jobs, '--out', join(folder, name + jobs)], 1),
    );
    yield [
      `${cells} ${name}`,
      secondsText(one),
      secondsText(two),
      ratioText(one.seconds / two.seconds),
      `${((1000 * one.seconds) / cells).toFixed(1)} ms`,
    ];
  }
};

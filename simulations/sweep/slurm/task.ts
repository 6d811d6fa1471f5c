// What one task of a job array runs: its cells, one after another, through the local executor.
import { readFileSync } from 'node:fs';
import { messageOf, RunError } from '../../../support/errors.js';
import { VERSION } from '../../../support/installation.js';
import { localExecutor } from '../local/local-executor.js';
import type { TaskFile } from './batches.js';

// Slurm kills the whole task at its limit, so a cell must meet its own first.
const SHARE_OF_GRANT = 0.75;

try {
  const [folder, file] = process.argv.slice(2);
  const { version, cells } = JSON.parse(readFileSync(file, 'utf8')) as TaskFile;
  if (version !== VERSION)
    throw new RunError(
      `fbas-lab was ${version} when this task was submitted, and is ${VERSION} now; run the sweep again`,
    );
  const { SLURM_MEM_PER_NODE, SLURM_MEM_PER_CPU, SLURM_CPUS_ON_NODE } = process.env;
  const granted = Number(SLURM_MEM_PER_NODE) || Number(SLURM_MEM_PER_CPU) * Number(SLURM_CPUS_ON_NODE);
  const memoryLimit =
    cells[0].analysis.memoryLimit ?? (granted ? Math.floor(SHARE_OF_GRANT * granted) : undefined);
  await localExecutor({ jobs: 1, memoryLimit })(cells, folder, {
    onProgress: ({ task }) => console.log(task),
  });
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}

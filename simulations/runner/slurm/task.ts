// What one task of a job array runs: its cells, one after another, through the local executor.
import { readFileSync } from 'node:fs';
import { messageOf, RunError } from '../../../support/errors.js';
import { VERSION } from '../../../support/installation.js';
import { allowedMemory } from '../../../support/memory.js';
import type { Cell } from '../cell.js';
import { localExecutor } from '../local/local-executor.js';
import type { TaskFile } from './batches.js';
import { removeMark, setMark } from './cut-off.js';

// Slurm kills the whole task at its limit, so a cell must meet its own first.
const SHARE_OF_GRANT = 0.75;

/** In MB, if Slurm names a grant. Should it name two, one was inherited from elsewhere. */
function shareOfGrant(): number | undefined {
  const { SLURM_MEM_PER_NODE, SLURM_MEM_PER_CPU, SLURM_CPUS_ON_NODE } = process.env;
  const grants = [Number(SLURM_MEM_PER_NODE), Number(SLURM_MEM_PER_CPU) * Number(SLURM_CPUS_ON_NODE)].filter(
    (grant) => grant > 0,
  );
  if (grants.length === 0) return undefined;
  return Math.floor(SHARE_OF_GRANT * Math.min(...grants, allowedMemory() / 1e6));
}

try {
  const [folder, file] = process.argv.slice(2);
  const { version, cells } = JSON.parse(readFileSync(file, 'utf8')) as TaskFile;
  if (version !== VERSION)
    throw new RunError(
      `fbas-lab was ${version} when this task was submitted, and is ${VERSION} now; run the sweep again`,
    );
  const memoryLimit = cells[0].analysis.memoryLimit ?? shareOfGrant();
  if (memoryLimit !== undefined) console.log(`Each cell may take ${memoryLimit} MB.`);
  let isFirst = true;
  const onStart = ({ key }: Cell): void => {
    setMark(file, { key, isFirst });
    isFirst = false;
  };
  await localExecutor({ jobs: 1, memoryLimit, onStart })(cells, folder, {
    onProgress: ({ task }) => console.log(task),
  });
  removeMark(file);
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}

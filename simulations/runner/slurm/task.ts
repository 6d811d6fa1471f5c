// What one task of a job array runs: its cells, one after another, through the local executor.
import { existsSync, readFileSync } from 'node:fs';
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

// The log is no result, so the work goes on without it.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  const [folder, file] = process.argv.slice(2);
  const { version, cwd, cells } = JSON.parse(readFileSync(file, 'utf8')) as TaskFile;
  if (version !== VERSION)
    throw new RunError(
      `fbas-lab was ${version} when this task was submitted, and is ${VERSION} now; run the command again`,
    );
  if (existsSync(cwd)) process.chdir(cwd);
  const memoryLimit = cells[0].hardLimits?.megabytes ?? shareOfGrant();
  if (memoryLimit !== undefined) console.log(`Each cell may take ${memoryLimit} MB.`);
  let isFirst = true;
  const onStart = ({ key, label }: Cell): void => {
    console.log(label);
    setMark(file, { key, isFirst });
    isFirst = false;
  };
  await localExecutor({ jobs: 1, memoryLimit, onStart })(cells, folder, {});
  removeMark(file);
} catch (error) {
  console.error(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}

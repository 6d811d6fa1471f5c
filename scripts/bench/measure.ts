import { spawnSync } from 'node:child_process';
import { builtFile } from '../../support/installation.js';
import { EXIT } from '../command-line/terminal.js';

export interface Measurement {
  seconds: number;
  megabytes: number;
  stdout: string;
}

// Runs inside the measured process, and tells its peak memory on a spare descriptor.
const REPORT_MEMORY = `data:text/javascript,process.on('exit',()=>process.getBuiltinModule('fs').writeSync(3,String(process.resourceUsage().maxRSS)))`;
const ENOUGH_SECONDS = 6;

function measureOnce(args: string[], cap: number, mayBePartial: boolean): Measurement | undefined {
  const start = performance.now();
  const { status, signal, output } = spawnSync(process.execPath, ['--import', REPORT_MEMORY, ...args], {
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    encoding: 'utf8',
    timeout: cap * 1000,
    killSignal: 'SIGKILL',
    maxBuffer: Infinity,
  });
  if (signal) return undefined;
  if (status !== 0 && !(mayBePartial && status === EXIT.partial))
    throw new Error(`node ${args.join(' ')} ended with ${String(status)}: ${output[2] ?? ''}`);
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: (Number(output[3]) * 1024) / 1e6,
    stdout: output[1] ?? '',
  };
}

/** The median of up to `repeats` fresh Node processes; slow ones are repeated less. Nothing, if one hits the cap. */
export function measure(
  args: string[],
  cap: number,
  repeats = 5,
  mayBePartial = false,
): Measurement | undefined {
  const runs: Measurement[] = [];
  do {
    const run = measureOnce(args, cap, mayBePartial);
    if (!run) return undefined;
    runs.push(run);
  } while (runs.length < repeats && runs.reduce((sum, { seconds }) => sum + seconds, 0) < ENOUGH_SECONDS);
  return runs.sort((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

export function measureCommand(args: string[], repeats?: number): Measurement {
  const measurement = measure([builtFile('scripts/cli.js'), ...args], 600, repeats);
  if (!measurement) throw new Error(`fbas-lab ${args.join(' ')} did not finish`);
  return measurement;
}

export const secondsText = ({ seconds }: Measurement): string => `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
export const memoryText = ({ megabytes }: Measurement): string => `${Math.round(megabytes)} MB`;
export const ratioText = (ratio: number): string => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;

export interface Workbench {
  /** A folder for generated inputs. */
  folder: string;
  dataDir: string;
  /** The seconds that the peer gets for one input. */
  cap: number;
  /** Of the cores, only every so many are taken, starting with this one. */
  every: number;
  first: number;
  /** The command of another release, to compare with. */
  release?: string;
}

/** Yields the rows of a table as they are measured, the headings first. */
export type Benchmark = (bench: Workbench) => AsyncGenerator<string[]> | Generator<string[]>;

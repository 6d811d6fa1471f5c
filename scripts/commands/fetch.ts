import { dataFolder } from '../../datasets/data-folder.js';
import { daysBetween, findDay, monthsBetween } from '../../datasets/dates.js';
import { caidaMonth, dailyResults, stellarDay } from '../../datasets/downloads/sources.js';
import { CAIDA_TERMS } from '../../support/citations.js';
import { InputError, quote } from '../../support/errors.js';
import { prepareFolder } from '../../support/files.js';
import { choose } from '../../support/names.js';
import { checkNumber } from '../../support/parameters.js';
import { fetchAndTell } from './parts/downloads.js';
import { type Command, flag, operand } from '../command-line/command.js';
import { number, shared } from '../command-line/flags.js';
import { EXIT, note } from '../command-line/terminal.js';

interface Flags {
  dataDir?: string;
  every: number;
  baseUrl?: string;
  retries?: number;
}

function datesOf(range: string, isMonthly: boolean, step: number): string[] {
  const today = new Date().toISOString().slice(0, 10);
  const ends = range.split('..').map((text) => {
    const padded = isMonthly ? text.replace(/^(\d{4})-?(\d\d)$/, '$1-$2-01') : text.replace(/^today$/, today);
    const day = /^[\d-]+$/.test(padded) ? findDay(padded) : undefined;
    if (day === undefined)
      throw new InputError(
        `${quote(text)} is not a ${isMonthly ? 'month such as 2020-01' : 'date such as 2021-10-04'}`,
      );
    if (day > today) throw new InputError(`${text} is in the future`);
    return day;
  });
  const [first, last = first] = ends;
  if (ends.length > 2 || last < first)
    throw new InputError(`${quote(range)} is not a range: write FIRST..LAST`);
  return (isMonthly ? monthsBetween : daysBetween)(first, last, step);
}

async function run(
  name: string,
  ranges: string[],
  { dataDir, every, baseUrl, retries }: Flags,
): Promise<void> {
  const isCaida = choose('dataset', name, ['caida', 'stellar']) === 'caida';
  checkNumber('--every', every, { integer: true, min: 1 });
  checkNumber('--retries', retries ?? 0, { integer: true, min: 0 });
  const files = ranges.flatMap((range) => {
    if (!isCaida && range === 'daily') return [dailyResults(baseUrl)];
    return datesOf(range, isCaida, every).map((date) => (isCaida ? caidaMonth : stellarDay)(date, baseUrl));
  });
  prepareFolder(dataFolder(dataDir));
  if (isCaida) note(`${CAIDA_TERMS}\n`);
  if (!(await fetchAndTell(files, dataFolder(dataDir), { retries }))) process.exitCode = EXIT.failure;
}

export const command: Command = {
  description: "download CAIDA's graphs or snapshots of the Stellar network",
  operands: [
    operand('<caida|stellar>', 'the dataset'),
    operand(
      '<when...>',
      'months (caida) or dates (stellar), or ranges FIRST..LAST; for stellar also today, and daily for the results of the paper’s authors',
    ),
  ],
  flags: [
    flag('--every <n>', 'take every nth month or day of a range', { read: number, default: 1 }),
    shared.dataDir,
    flag('--base-url <url>', 'download from a mirror'),
    flag('--retries <n>', 'how often to try again (default: 3)', { read: number }),
  ],
  examples: ['fbas-lab fetch caida 1998-01..2024-01 --every 12', 'fbas-lab fetch stellar 2021-10-04 today'],
  run,
};

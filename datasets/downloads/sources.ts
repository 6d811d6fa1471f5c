// Where each dataset is served, and what a right reply looks like.
import { findDay } from '../dates.js';
import { parseCaida } from '../graphs/formats/caida.js';
import type { Source } from '../input.js';
import { isList, isObject, parseJson } from '../json.js';
import { parseDailyCsv } from '../networks/daily-csv.js';
import { parseNetwork } from '../networks/read-network.js';
import { DownloadError } from './download.js';

export interface Wanted {
  url: string;
  /** Where to ask next, if the first reply shows a gap in the data. */
  afterGap?: string;
  /** Within the data folder. */
  path: string;
  /** Throws unless the text is the data that was asked for. */
  check(source: Source): void;
  /** What a 404 may mean. */
  ifMissing?: string;
}

const FIRST_SERIAL_2 = '2015-12';

function base(given: string | undefined, variable: string, fallback: string): string {
  return (given ?? (process.env[variable] || fallback)).replace(/\/+$/, '');
}

const wrongDate = (sent: string, asked: string): DownloadError =>
  new DownloadError('bad-content', `the reply is for the wrong date: ${sent}, where ${asked} was asked for`);

export function caidaMonth(month: string, baseUrl?: string): Wanted {
  const stamp = `${month.replace('-', '')}01`;
  const [folder, name] =
    month < FIRST_SERIAL_2
      ? ['serial-1', `${stamp}.as-rel.txt.bz2`]
      : ['serial-2', `${stamp}.as-rel2.txt.bz2`];
  return {
    url: `${base(baseUrl, 'FBAS_LAB_CAIDA_URL', 'https://publicdata.caida.org/datasets/as-relationships')}/${folder}/${name}`,
    path: `caida/${name}`,
    ifMissing: 'CAIDA lacks some months, such as 2020-02 and 2020-03',
    check(source) {
      if (parseCaida(source).edgeCount === 0)
        throw new DownloadError('bad-content', 'the reply is empty: it has no links');
      const days = Array.from(
        source.text.matchAll(/^# source:topology\|BGP\|(\d{8})/gm),
        ([, day]) => findDay(day) ?? '',
      );
      if (days.length > 0 && !days.some((day) => day.startsWith(month))) throw wrongDate(days[0], month);
    },
  };
}

export function stellarDay(day: string, baseUrl?: string): Wanted {
  const service = base(baseUrl, 'FBAS_LAB_STELLAR_URL', 'https://radar.withobsrvr.com/api/v1');
  const at = (time: string): string => `${service}?at=${encodeURIComponent(`${day}T${time}Z`)}`;
  return {
    // The reply is the last scan up to the given time. After an outage, a day may have scans only past noon.
    url: at('12:00:00'),
    afterGap: at('23:59:59'),
    path: `stellar/stellarbeat_nodes_${day}.json`,
    check(source) {
      const json = parseJson(source);
      const nodes = isObject(json) ? json.nodes : json;
      if (isList(nodes) && nodes.length === 0)
        throw new DownloadError('gap', `the reply is empty: the service has no nodes for ${day}`);
      // For a date that it cannot use, the service silently sends today's network.
      const sent = findDay(parseNetwork(source).time ?? '');
      if (sent !== undefined && sent < day)
        throw new DownloadError(
          'gap',
          `${wrongDate(sent, day).message}; the service has no scan of that day`,
        );
      if (sent !== day) throw wrongDate(sent ?? 'it names none', day);
    },
  };
}

/** The daily results of the paper's authors. */
export function dailyResults(baseUrl?: string): Wanted {
  return {
    url: `${base(baseUrl, 'FBAS_LAB_DAILY_URL', 'https://raw.githubusercontent.com/trudi-group/stellar_analysis/HEAD')}/stellarbeat_daily.csv`,
    path: 'stellar/stellarbeat_daily.csv',
    check: (source) => void parseDailyCsv(source),
  };
}

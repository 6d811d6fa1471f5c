const DAY_MS = 86_400_000;

/** YYYY-MM-DD if these name a day that exists. */
function dayOf(year: string, month: string, day: string): string | undefined {
  const text = `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  const time = Date.parse(text);
  return Number.isNaN(time) || !new Date(time).toISOString().startsWith(text) ? undefined : text;
}

/** The first day named in a text, year first: 2020-05-09, 2020/5/9 or 20200509. */
export function findDay(text: string): string | undefined {
  const match = /(?<!\d)((?:19|20)\d\d)(?:[-/._](\d\d?)[-/._](\d\d?)|(\d\d)(\d\d))(?!\d)/.exec(text);
  return match ? dayOf(match[1], match[2] || match[4], match[3] || match[5]) : undefined;
}

export function daysBetween(first: string, last: string, step: number): string[] {
  const length = Math.floor((Date.parse(last) - Date.parse(first)) / DAY_MS / step) + 1;
  return Array.from({ length }, (_, i) =>
    new Date(Date.parse(first) + i * step * DAY_MS).toISOString().slice(0, 10),
  );
}

/** Months as YYYY-MM. */
export function monthsBetween(first: string, last: string, step: number): string[] {
  const [from, to] = [first, last].map(
    (month) => 12 * Number(month.slice(0, 4)) + Number(month.slice(5, 7)) - 1,
  );
  const numbers = Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, i) => from + i * step);
  return numbers.map((month) => `${Math.floor(month / 12)}-${String((month % 12) + 1).padStart(2, '0')}`);
}

/**
 * Reads a column of dates that a spreadsheet may have rewritten as 13.01.2020 or 1/13/2020. Which of the two
 * numbers is the month must show somewhere in the column; a date that stays ambiguous gives nothing.
 */
export function readDays(texts: readonly string[]): (string | undefined)[] {
  const parts = texts.map((text) => /^(\d\d?)[./-](\d\d?)[./-](\d{4})\b/.exec(text));
  const [isDayFirst, isMonthFirst] = [1, 2].map((i) => parts.some((match) => Number(match?.[i]) > 12));
  return parts.map((match, i) => {
    if (!match) return findDay(texts[i]);
    return isDayFirst === isMonthFirst
      ? undefined
      : dayOf(match[3], match[isDayFirst ? 2 : 1], match[isDayFirst ? 1 : 2]);
  });
}

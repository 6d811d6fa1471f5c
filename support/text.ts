/** 1234567 → "1,234,567". By hand, because the first use of Intl costs more start-up time than all else. */
export function grouped(count: number | bigint | string): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A count for people: exact up to 15 digits, and "about 1.23e+45" beyond. */
export function readableCount(count: number | bigint | string): string {
  const digits = String(count);
  if (digits.length <= 15) return grouped(digits);
  const [mantissa, carry] = Number(`${digits[0]}.${digits.slice(1, 8)}`)
    .toExponential(2)
    .split('e');
  return `about ${mantissa}e+${digits.length - 1 + Number(carry)}`;
}

export function counted(count: number | bigint | string, noun: string, plural = `${noun}s`): string {
  return `${readableCount(count)} ${String(count) === '1' ? noun : plural}`;
}

/** "a, b, c and 7 more". */
export function listed(items: readonly string[], most = 8): string {
  const separator = items.slice(0, most + 1).some((item) => item.includes(', ')) ? '; ' : ', ';
  // "and 1 more" would take as much room as the item.
  if (items.length <= most + 1) return items.join(separator);
  return `${items.slice(0, most).join(separator)} and ${grouped(items.length - most)} more`;
}

/** Keeps a user's text from steering the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '\ufffd');
}

/** For files: control characters but the line break, and what XML forbids, become visible as `\u0007`. */
export function escapeControls(text: string): string {
  return text.replace(
    /[^\P{Cc}\n]|[\p{Cs}\ufffe\uffff]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The same, where a line break has no place either. */
export function oneLine(text: string): string {
  return escapeControls(text).replaceAll('\n', ' ');
}

/** JSON that reads back the same, but without the control characters that `JSON.stringify` leaves raw. */
export function toJson(value: unknown, indent?: number): string {
  return escapeControls(JSON.stringify(value, null, indent));
}

/** A text as one word of a POSIX shell. */
export function shellQuote(text: string): string {
  return /^[\w./:=,@+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

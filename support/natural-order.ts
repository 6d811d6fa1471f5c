// Not Intl.Collator, whose order of letters and signs depends on the Node that runs it.
const padded = (text: string): string => text.replace(/\d+/g, (digits) => digits.padStart(40, '0'));

/** Sorted as texts, but with numbers by their value: step1, step2, step10. */
export function inNaturalOrder(texts: readonly string[]): string[] {
  // The text itself sets 01 and 1 apart.
  const byKey = texts.map((text) => `${padded(text)}\0${text}`).sort();
  return byKey.map((key) => key.slice(key.indexOf('\0') + 1));
}

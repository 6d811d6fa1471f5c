type Value = string | number;

/** A statement of the paper beside what we measured. */
export interface Claim {
  id: string;
  claim: string;
  paper: Value;
  measured: Value | null;
  status: 'reproduced' | 'differs' | 'no-data';
  /** Why it differs, or what is missing. */
  reason?: string;
}

interface Judging {
  /** For a statement that is no plain value. By default the two values must be equal. */
  holds?: boolean;
  ifDiffers?: string;
  ifMissing?: string;
}

/** The only place where a status is set: it follows from the two values. */
export function judge(
  id: string,
  claim: string,
  paper: Value,
  measured: Value | undefined,
  judging: Judging = {},
): Claim {
  if (measured === undefined)
    return {
      id,
      claim,
      paper,
      measured: null,
      status: 'no-data',
      reason: judging.ifMissing ?? 'Its experiment was not run, or has no complete result.',
    };
  if (judging.holds ?? measured === paper) return { id, claim, paper, measured, status: 'reproduced' };
  return { id, claim, paper, measured, status: 'differs', reason: judging.ifDiffers };
}

/** Sets in a fixed order, so that equal families are equal texts. */
export function setsText(sets: readonly Iterable<string>[]): string {
  return sets
    .map((set) => `{${[...set].sort().join(',')}}`)
    .sort((a, b) => a.length - b.length || (a < b ? -1 : 1))
    .join(' ');
}

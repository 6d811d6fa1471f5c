/** "At least `threshold` of these validators and inner quorum sets must agree." */
export interface QuorumSet {
  readonly threshold: number;
  readonly validators: readonly string[];
  readonly innerQuorumSets?: readonly QuorumSet[];
}

/** How deep quorum sets may nest. Real ones reach five levels. */
export const MAX_NESTING = 64;

export function isThreshold(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 0;
}

export const NO_INNER_SETS: readonly QuorumSet[] = Object.freeze([]);

export function innerSetsOf(quorumSet: QuorumSet): readonly QuorumSet[] {
  return quorumSet.innerQuorumSets ?? NO_INNER_SETS;
}

export function satisfies(nodes: ReadonlySet<string>, quorumSet: QuorumSet): boolean {
  if (quorumSet.threshold > nodes.size + innerSetsOf(quorumSet).length) return false;
  const agreeing =
    new Set(quorumSet.validators.filter((id) => nodes.has(id))).size +
    innerSetsOf(quorumSet).filter((inner) => satisfies(nodes, inner)).length;
  return agreeing >= quorumSet.threshold;
}

/** Whether it, or an inner set, asks for more entries than it has. That is nearly always a mistake. */
export function asksTooMuch(quorumSet: QuorumSet): boolean {
  const inner = innerSetsOf(quorumSet);
  return (
    quorumSet.threshold > quorumSet.validators.length + inner.length ||
    (inner.length > 0 && inner.some(asksTooMuch))
  );
}

/** Every node that a quorum set names, at any depth. */
export function validatorsOf(quorumSet: QuorumSet): readonly string[] {
  if (innerSetsOf(quorumSet).length === 0) return quorumSet.validators;
  // A Set visits what is added while it is iterated, and shared inner sets only once.
  const sets = new Set([quorumSet]);
  for (const set of sets) for (const inner of innerSetsOf(set)) sets.add(inner);
  return [...new Set([...sets].flatMap((set) => set.validators))];
}

/** Whether two quorum sets say the same, in whatever order they list their entries. */
export function isSameQuorumSet(a: QuorumSet, b: QuorumSet): boolean {
  if (a.threshold !== b.threshold || a.validators.length !== b.validators.length) return false;
  const isFlat = innerSetsOf(a).length + innerSetsOf(b).length === 0;
  if (isFlat && (a.validators === b.validators || a.validators.every((id, i) => id === b.validators[i])))
    return true;
  return canonicalText(a) === canonicalText(b);
}

/** A text that is equal for two quorum sets exactly if they say the same. */
export function canonicalText(quorumSet: QuorumSet): string {
  const inner = innerSetsOf(quorumSet).map(canonicalText).sort();
  return `(${quorumSet.threshold}${JSON.stringify(quorumSet.validators.toSorted())}${inner.join('')})`;
}

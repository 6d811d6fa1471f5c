/** The same function, but it computes its value for each id only once. */
export function memoized<T>(compute: (id: string) => T): (id: string) => T {
  const known = new Map<string, T>();
  return (id) => {
    let value = known.get(id);
    if (value !== undefined) return value;
    value = compute(id);
    known.set(id, value);
    return value;
  };
}

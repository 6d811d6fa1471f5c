/** The table of small integers holds so many places for each id. */
const SPREAD = 64;

/** The value of an id that looks like a small integer, or −1. */
function valueOf(id: string): number {
  const first = id.charCodeAt(0);
  return first >= 48 && first <= 57 && id.length <= 7 ? Number(id) | 0 : -1;
}

/** Numbers ids from 0 in their order. Most ids are AS numbers, which an array finds several times quicker than a Map. */
export class Numbering {
  readonly ids: string[] = [];
  /** The number + 1 of the id with each value. */
  private byValue = new Int32Array(0);
  private readonly others = new Map<string, number>();

  constructor(ids: Iterable<string> = []) {
    for (const id of ids) this.append(id);
  }

  numberOf(id: string): number | undefined {
    // A policy in JavaScript can pass anything.
    if (typeof id !== 'string') return undefined;
    const value = valueOf(id);
    const number = value >= 0 && value < this.byValue.length ? this.byValue[value] - 1 : -1;
    return number >= 0 && this.ids[number] === id ? number : this.others.get(id);
  }

  /** The id's number, which is the next one if it is new. */
  add(id: string): number {
    return this.numberOf(id) ?? this.append(id);
  }

  private append(id: string): number {
    const number = this.ids.push(id) - 1;
    const value = valueOf(id);
    if (value >= this.byValue.length && value < SPREAD * number) {
      const longer = new Int32Array(2 * value + 1);
      longer.set(this.byValue);
      this.byValue = longer;
    }
    if (value >= 0 && value < this.byValue.length && this.byValue[value] === 0)
      this.byValue[value] = number + 1;
    else this.others.set(id, number);
    return number;
  }
}

// The cascade for 128 sets at once, in WebAssembly. A vector holds one bit of each set, so a gate serves all.
import { range } from '../../../model/indexed-fbas.js';

/**
 * A quorum set counts its fallen entries in one of these, the first that is wide enough. It starts so far
 * from the top that one entry more than it can spare overflows it. Entries are added 2^depth at a time.
 */
export const COUNTERS = [
  { bits: 2, depth: 2 },
  { bits: 4, depth: 2 },
  { bits: 7, depth: 3 },
  { bits: 12, depth: 4 },
  { bits: 28, depth: 4 },
];

const get = (name: string): string => `(local.get $${name})`;
const set = (name: string, value: string): string => `(local.set $${name} ${value})`;
const gate = (kind: 'and' | 'or' | 'xor', a: string, b: string): string => `(v128.${kind} ${a} ${b})`;
const advance = (name: string, bytes: number): string =>
  set(name, `(i32.add ${get(name)} (i32.const ${bytes}))`);
const word = (index: number): string => `(i32.load offset=${4 * index} ${get('at')})`;
const NONE = '(v128.const i64x2 0 0)';

/** Adds 2^depth entries by carry-save adders (Harley and Seal), and gives the carry into bit `depth`. */
function carryOf(depth: number, first: number): string {
  if (depth === 0) return `(v128.load ${word(first)})`;
  const [bit, left, right] = [`bit${depth - 1}`, `left${depth}`, `right${depth}`];
  return `
    ${set(left, carryOf(depth - 1, first))}
    ${set(right, gate('xor', get(left), carryOf(depth - 1, first + 2 ** (depth - 1))))}
    (v128.bitselect ${get(bit)} ${get(left)} ${get(right)})
    ${set(bit, gate('xor', get(bit), get(right)))}`;
}

/** Reads the counter's start and the entries, and leaves in $broken the lanes in which it overflows. */
function count({ bits, depth }: (typeof COUNTERS)[number]): string {
  const start = (bit: number): string =>
    set(`bit${bit}`, `(v128.load32_splat offset=${4 * bit} ${get('at')})`);
  const ripple = (bit: number): string => `
    ${gate('and', get(`bit${bit}`), get('carry'))}
    ${set(`bit${bit}`, gate('xor', get(`bit${bit}`), get('carry')))}
    (local.set $carry)`;
  return `
    ${range(bits).map(start).join('')}
    ${advance('at', 4 * bits)}
    (loop $entries
      ${set('carry', carryOf(depth, 0))}
      ${range(bits).slice(depth).map(ripple).join('')}
      ${set('broken', gate('or', get('broken'), get('carry')))}
      ${advance('at', 4 * 2 ** depth)}
      (br_if $entries (i32.lt_u ${get('at')} ${get('users')})))`;
}

/** Turns four squares of 32 by 32 bits, by swapping ever smaller blocks. */
function transposition(): string {
  const masks = [0x0000ffff, 0x00ff00ff, 0x0f0f0f0f, 0x33333333, 0x55555555];
  const swaps = masks.flatMap((mask, step) => {
    const distance = 16 >> step;
    const shifted = (way: string, name: string): string =>
      `(i32x4.${way} ${get(name)} (i32.const ${distance}))`;
    return range(32)
      .filter((row) => (row & distance) === 0)
      .map((row) => {
        const [upper, lower] = [`row${row}`, `row${row + distance}`];
        const differing = gate('xor', shifted('shr_u', upper), get(lower));
        return `
          ${set('swap', gate('and', differing, `(i32x4.splat (i32.const ${mask}))`))}
          ${set(lower, gate('xor', get(lower), get('swap')))}
          ${set(upper, gate('xor', get(upper), shifted('shl', 'swap')))}`;
      });
  });
  const load = (row: number): string => set(`row${row}`, `(v128.load offset=${16 * row} ${get('at')})`);
  const store = (row: number): string => `(v128.store offset=${16 * row} ${get('at')} ${get(`row${row}`)})`;
  return [...range(32).map(load), ...swaps, ...range(32).map(store)].join('');
}

const vectors = (names: string[]): string => names.map((name) => `(local $${name} v128)`).join(' ');
const numbered = (name: string, length: number): string[] => range(length).map((i) => `${name}${i}`);

/** All numbers are addresses. `lane-program.ts` writes what they point to. */
export const LANES_WAT = `(module
  (memory (export "memory") 1)

  (func (export "transpose") (param $at i32) (param $end i32)
    ${vectors(['swap', ...numbered('row', 32)])}
    (loop $squares
      ${transposition()}
      ${advance('at', 512)}
      (br_if $squares (i32.lt_u ${get('at')} ${get('end')}))))

  ;; Each node starts as its variable, or as the opposite.
  (func (export "start") (param $at i32) (param $end i32) (param $node i32) (param $flip i32)
    (loop $nodes
      (v128.store ${get('node')} ${gate('xor', `(v128.load ${word(0)})`, `(i32x4.splat ${get('flip')})`)})
      ${advance('node', 16)}
      ${advance('at', 4)}
      (br_if $nodes (i32.lt_u ${get('at')} ${get('end')}))))

  ;; One pass over the quorum sets. Tells whether any node fell in any lane.
  (func (export "sweep") (param $at i32) (param $end i32) (result i32)
    (local $counter i32) (local $own i32) (local $users i32) (local $next i32)
    ${vectors(['broken', 'carry', 'fallen', 'news', ...numbered('bit', 28), ...numbered('left', 5), ...numbered('right', 5)])}
    (loop $sets
      ${['counter', 'own', 'users', 'next'].map((name, i) => set(name, word(i))).join('')}
      ${advance('at', 16)}
      ${set('broken', NONE)}
      (block $counted
        ${COUNTERS.map((counter, i) => `(if (i32.eq ${get('counter')} (i32.const ${i})) (then ${count(counter)} (br $counted)))`).join('')})
      (v128.store ${get('own')} ${get('broken')})
      (block $done (loop $nodes
        (br_if $done (i32.eq ${get('at')} ${get('next')}))
        ${set('fallen', `(v128.load ${word(0)})`)}
        ${set('news', gate('or', get('news'), `(v128.andnot ${get('broken')} ${get('fallen')})`))}
        (v128.store ${word(0)} ${gate('or', get('fallen'), get('broken'))})
        ${advance('at', 4)}
        (br $nodes)))
      (br_if $sets (i32.lt_u ${get('at')} ${get('end')})))
    (v128.any_true ${get('news')}))

  ;; Writes the lanes in which all nodes have fallen.
  (func (export "finish") (param $at i32) (param $end i32) (param $halted i32)
    (local $all v128)
    ${set('all', `(v128.not ${NONE})`)}
    (loop $nodes
      ${set('all', gate('and', get('all'), `(v128.load ${get('at')})`))}
      ${advance('at', 16)}
      (br_if $nodes (i32.lt_u ${get('at')} ${get('end')})))
    (v128.store ${get('halted')} ${get('all')})))`;

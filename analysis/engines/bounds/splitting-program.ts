// Splitting sets as questions for clingo, whose learning suits sparse and nested quorum sets.
import { Cascade } from '../../../model/cascade.js';
import { type IndexedFbas, NO_SET, range } from '../../../model/indexed-fbas.js';
import { smallSlice } from '../isolation.js';
import type { Solve } from './clingo.js';
import { type Example, MAX_LISTED, type SizeSearch } from './size-by-size.js';
import type { Work } from './work.js';

function nodesIn(answer: string[], predicate: string): number[] {
  return answer
    .filter((atom) => atom.startsWith(`${predicate}(`))
    .map((atom) => parseInt(atom.slice(predicate.length + 1)));
}

/** Each side is a quorum once the faulty nodes are deleted, and no node has two roles. */
function splitProgram({ sets, setOf }: IndexedFbas): string {
  return [
    ...setOf.map((set, node) => (set === NO_SET ? '' : `uses(${node},${set}).`)),
    ...sets.map(({ threshold, validators, inner }, set) =>
      [
        `needs(${set},${threshold}).`,
        validators.length > 0 ? `lists(${set},(${validators.join(';')})).` : '',
        ...inner.map((each, i) => `holds(${set},${i},${each}).`),
      ].join(''),
    ),
    `node(0..${setOf.length - 1}). side(1;2).`,
    '{ in(N,S) : side(S), uses(N,_); faulty(N) } 1 :- node(N).',
    'agrees(N,S) :- in(N,S). agrees(N,S) :- faulty(N), side(S).',
    'met(Q,S) :- needs(Q,T), side(S), #count { n,N : lists(Q,N), agrees(N,S); i,I : holds(Q,I,R), met(R,S) } >= T.',
    ':- in(N,S), uses(N,Q), not met(Q,S).',
    ':- side(S), not in(_,S).',
    'first(N) :- in(N,1). second(N) :- in(N,2).',
  ].join('\n');
}

const ofSize = (size: number): string => `:- #count { N : faulty(N) } != ${size}.`;

/** The sets that hold none of the known ones. Those of the smallest size that is left are minimal. */
function besides(known: readonly number[][]): string {
  const exclusions = known.map((set) => `:-x(${set.join('),x(')}).`).join('');
  return `x(N) :- faulty(N). ${exclusions}`;
}

/** Nodes that alone satisfy another, while a quorum stands without both. In a whole network, hundreds do. */
function plainSplitters(fbas: IndexedFbas): number[][] {
  const cascade = new Cascade(fbas);
  const found = new Set<number>();
  for (const node of range(fbas.ids.length)) {
    const slice = smallSlice(fbas, node);
    if (slice?.length === 1 && !found.has(slice[0]) && !cascade.isBlocking([node, ...slice]))
      found.add(slice[0]);
  }
  return Array.from(found, (node) => [node]);
}

export class SplittingProgram implements SizeSearch {
  private readonly program: string;

  constructor(
    private readonly fbas: IndexedFbas,
    private readonly solve: Solve,
    private readonly work: Work,
  ) {
    this.program = `${splitProgram(fbas)}\n#show faulty/1.\n`;
  }

  find(size: number): Example | false {
    return this.findWhere(ofSize(size));
  }

  /** A splitting set of any size that holds none of these. */
  findBesides(known: readonly number[][]): Example | false {
    return this.findWhere(besides(known));
  }

  /** How exactly these nodes split the others. */
  explain(faulty: readonly number[]): Example | false {
    return this.findWhere(ofSize(faulty.length) + faulty.map((node) => `:- not faulty(${node}).`).join(''));
  }

  list(size: number, smaller: readonly number[][]): number[][] | undefined {
    const plain = size === 1 ? plainSplitters(this.fbas) : [];
    const question = this.program + ofSize(size) + besides([...smaller, ...plain]);
    const answers = this.solve(question, MAX_LISTED + 1, this.work);
    if (answers.length > MAX_LISTED) return undefined;
    return [...plain, ...answers.map((answer) => nodesIn(answer, 'faulty'))];
  }

  private findWhere(condition: string): Example | false {
    const answer = this.solve(`${this.program}${condition} #show first/1. #show second/1.`, 1, this.work).at(
      0,
    );
    if (!answer) return false;
    return {
      set: nodesIn(answer, 'faulty'),
      separated: [nodesIn(answer, 'first'), nodesIn(answer, 'second')],
    };
  }
}

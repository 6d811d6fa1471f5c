import type { TrustGraph } from '../../model/trust-graph.js';
import { type Delimiter, delimiterOf, firstRows, type Row, sampleOf } from '../delimited.js';
import type { Source } from '../input.js';
import type { GraphOptions } from './options.js';
import { type Coding, parseRelations } from './relations.js';

const HEAD_LENGTH = 100_000;
/** Enough rows to tell a title and a header from data. */
const LOOKAHEAD = 2000;

/** A text of unknown format, with the views of its start that formats judge it by. */
export class GraphFile implements Source {
  readonly name: string;
  readonly text: string;
  readonly warn: Source['warn'];
  readonly head: string;
  /** The first lines that are no comments. */
  readonly sample: readonly string[];
  readonly delimiter: Delimiter;
  readonly relations?: Coding | 'none';
  private table?: { rows: Row[]; isWhole: boolean };

  constructor(
    source: Source,
    readonly options: GraphOptions,
  ) {
    this.name = source.name;
    this.text = source.text;
    this.warn = source.warn;
    this.head = source.text.slice(0, HEAD_LENGTH);
    this.sample = sampleOf(source);
    this.delimiter = delimiterOf(this.sample);
    this.relations = parseRelations(options.relations);
  }

  /** The first rows, if the text is a table, and whether those are all. */
  get start(): { rows: readonly Row[]; isWhole: boolean } {
    this.table ??= firstRows(this, this.delimiter, LOOKAHEAD);
    return this.table;
  }
}

export interface GraphFormat {
  /** What a message calls such a file, as in "an edge list". */
  noun: string;
  /** Whether the file says that it is of this format, by a banner or a keyword. Then its shape is not asked. */
  isMarked?: (file: GraphFile) => boolean;
  /** Whether a file without any mark has this format's shape. */
  fits?: (file: GraphFile) => boolean;
  /** Whether it heeds `--relations`. */
  hasRelations?: boolean;
  read: (file: GraphFile) => TrustGraph | Promise<TrustGraph>;
}

import { type InputError, quote } from '../../support/errors.js';
import { errorAt, type Source } from '../input.js';

const MAX_DEPTH = 1000;

/** Walks through a text token by token, without holding more than one. */
export class Tokens {
  /** The current token, or an empty text at the end. */
  current = '';
  line = 1;
  private start = 0;
  private end = 0;
  private nextBreak: number;

  /** Both patterns must be sticky. A character that neither matches is a token of its own. */
  constructor(
    private readonly source: Source,
    private readonly language: string,
    private readonly gap: RegExp,
    private readonly token: RegExp,
  ) {
    this.nextBreak = source.text.indexOf('\n');
    this.take();
  }

  /** Gives the current token, and moves to the next. */
  take(): string {
    const { text } = this.source;
    const taken = this.current;
    this.start = this.end;
    this.gap.lastIndex = this.start;
    while (this.gap.test(text)) this.start = this.gap.lastIndex;
    this.token.lastIndex = this.start;
    this.end = this.token.test(text) ? this.token.lastIndex : this.start + 1;
    this.current = text.slice(this.start, this.end);
    while (this.current !== '' && this.nextBreak >= 0 && this.nextBreak < this.start) {
      this.line++;
      this.nextBreak = text.indexOf('\n', this.nextBreak + 1);
    }
    return taken;
  }

  /** Gives the text within the current `<` and its matching `>`, and moves past it. */
  takeAngled(): string {
    const { text } = this.source;
    const first = this.end;
    for (let depth = 1; depth > 0; this.end++) {
      if (this.end >= text.length) throw this.error('a "<" is opened and never closed');
      if (text[this.end] === '<') depth++;
      if (text[this.end] === '>') depth--;
    }
    const inner = text.slice(first, this.end - 1);
    this.take();
    return inner;
  }

  /** Moves past the current token if it is this one. */
  accept(token: string): boolean {
    if (this.current !== token) return false;
    this.take();
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) throw this.unexpected(quote(token));
  }

  checkDepth(depth: number): void {
    if (depth > MAX_DEPTH) throw this.error(`brackets nest deeper than the limit of ${MAX_DEPTH} levels`);
  }

  unexpected(expected: string): InputError {
    if (this.current === '') return this.error(`the ${this.language} is cut off here`);
    if (this.current === '"') return this.error('a quote is opened and never closed');
    return this.error(`not valid ${this.language}: expected ${expected}, not ${quote(this.current)}`);
  }

  error(cause: string): InputError {
    return errorAt(this.source, `line ${this.line}`, cause);
  }
}

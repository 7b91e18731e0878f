import { grown, type SourceText, type Span, type SymbolInfo, type Variable } from '@moped/system';
import { continuesWord } from '../grammar/characters.js';
import type { Invariant } from './invariant.js';
import { Labels } from './labels.js';

export interface Procedure {
  readonly name: string;
  /** Where its name stands. */
  readonly start: number;
  readonly parameters: readonly Variable[];
  /** The hidden globals that carry them. */
  readonly results: readonly Variable[];
  /** Is a parameter or a result an integer? */
  readonly isTyped: boolean;
  readonly invariant: Invariant;
  /** Its first `enforce` clause. */
  readonly enforce: Span | undefined;
  /** Its symbols are those from `entry` up to but not including `limit`. */
  readonly entry: number;
  readonly limit: number;
}

/** A name in braces, or a stretch of white space and comments. */
const BLANKS = /(\{[^}\r\n]*\})|(?:\s|\/\/.*|\/\*[\s\S]*?\*\/)+/g;

/**
 * A program's stack symbols, in source order: one for each statement and `end`, and right after each
 * call a hidden one for its return point.
 */
export class SymbolTable {
  count = 0;
  scopeOf: Int32Array<ArrayBuffer>;
  /** In source order. */
  readonly procedures: Procedure[] = [];
  readonly proceduresByName = new Map<string, Procedure>();
  readonly labels: Labels;
  private starts: Int32Array<ArrayBuffer>;
  /** 0 for a return point, and -1 for the hidden end of a thread. */
  private lengths: Int32Array<ArrayBuffer>;

  constructor(
    private readonly source: SourceText,
    capacity: number,
  ) {
    this.labels = new Labels(source.text);
    this.scopeOf = new Int32Array(capacity);
    this.starts = new Int32Array(capacity);
    this.lengths = new Int32Array(capacity);
  }

  add(start: number, length: number, scope: number): number {
    const symbol = this.count++;
    if (symbol === this.starts.length) {
      this.starts = grown(this.starts, this.count);
      this.lengths = grown(this.lengths, this.count);
      this.scopeOf = grown(this.scopeOf, this.count);
    }
    this.starts[symbol] = start;
    this.lengths[symbol] = length;
    this.scopeOf[symbol] = scope;
    return symbol;
  }

  addReturnPoint(call: number): number {
    return this.add(this.starts[call], 0, this.scopeOf[call]);
  }

  isHidden(symbol: number): boolean {
    return symbol >= 0 && symbol < this.count && this.lengths[symbol] <= 0;
  }

  isReturnPoint(symbol: number): boolean {
    return symbol >= 0 && symbol < this.count && this.lengths[symbol] === 0;
  }

  isReturn(symbol: number): boolean {
    const { text } = this.source;
    const start = this.starts[symbol];
    return !this.isHidden(symbol) && text.startsWith('return', start) && !continuesWord(text, start + 'return'.length);
  }

  startOf(symbol: number): number {
    return this.starts[symbol];
  }

  spanOf(symbol: number): Span {
    return { start: this.starts[symbol], end: this.starts[symbol] + this.lengths[symbol] };
  }

  textOf(symbol: number): string {
    return this.textIn(this.spanOf(symbol));
  }

  /** On one line, without comments. */
  textIn({ start, end }: Span): string {
    return this.source.text.slice(start, end).replace(BLANKS, (_, name) => name ?? ' ');
  }

  procedureOf(symbol: number): Procedure {
    let low = 0;
    let high = this.procedures.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.procedures[middle].limit <= symbol) low = middle + 1;
      else high = middle;
    }
    return this.procedures[low];
  }

  describe(symbol: number): SymbolInfo {
    let shown = symbol;
    while (this.isHidden(shown)) shown--;
    const { line, column } = this.source.locate(this.spanOf(shown));
    const procedure = this.procedureOf(shown).name;
    const statement = this.textOf(shown);
    return { name: `${procedure}:${line}`, procedure, line, column, labels: this.labels.namesAt(shown), statement };
  }
}

import { cached, grown, type SourceText, type Span, type SymbolInfo } from '@moped/system';
import type { Identifier } from '../reporter.js';
import type { Enforcement } from './enforcement.js';
import { Labels } from './labels.js';

export interface LoweredProcedure extends Identifier {
  readonly invariant: Enforcement;
  /** Its first `enforce` clause. */
  readonly enforce: Span | undefined;
  /** Its symbols are those from `entry` up to but not including `limit`. */
  readonly entry: number;
  readonly limit: number;
}

/** What differs between languages in the text that is shown. */
export interface Wording {
  /** The text may come from several files, and many steps may stand at one place. */
  readonly hasPreprocessor?: boolean;
  /** A statement on one line, without comments. */
  oneLine(text: string): string;
  /** The keyword by which a statement can block a path, if it has one. */
  blockerIn(text: string): string | undefined;
  /** Advice for a word that cannot be a label. */
  whyNoLabel(word: string): string | undefined;
}

/**
 * A program's stack symbols, in source order: one for each statement and `end`, and right after each
 * call a hidden one for its return point.
 */
export class SymbolTable {
  count = 0;
  scopeOf: Int32Array<ArrayBuffer>;
  /** In source order. */
  readonly procedures: LoweredProcedure[] = [];
  readonly proceduresByName = new Map<string, LoweredProcedure>();
  readonly labels: Labels;
  /** For each step of a statement that takes several: where the statement stands, and its last symbol. */
  readonly wholes = new Map<number, Span & { readonly last: number; readonly part: number }>();
  /** The steps that are no statements of the user's. */
  readonly unlisted = new Set<number>();
  readonly captions = new Map<number, string>();
  /** By procedure, the numbers that tell apart its steps with one line and column. */
  private readonly ordinals = new Map<LoweredProcedure, Map<number, number>>();
  private starts: Int32Array<ArrayBuffer>;
  /** 0 for a return point, and -1 for the hidden end of a thread. */
  private lengths: Int32Array<ArrayBuffer>;

  constructor(
    private readonly source: SourceText,
    readonly wording: Wording,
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

  /** The symbols from `first` on are the steps of one statement. */
  join(first: number, { start, end }: Span): void {
    const last = this.count - 1;
    for (let symbol = first, part = 0; symbol <= last; symbol++)
      if (!this.isHidden(symbol)) this.wholes.set(symbol, { start, end, last, part: ++part });
  }

  /** The symbols of the statement that begins there, its return points included. */
  stepsFrom(first: number): number[] {
    let last = this.wholes.get(first)?.last ?? first;
    while (
      this.isReturnPoint(last + 1) ||
      (this.wording.hasPreprocessor && last + 1 < this.count && this.continuesStatement(last + 1))
    )
      last++;
    return Array.from({ length: last + 1 - first }, (_, offset) => first + offset);
  }

  isHidden(symbol: number): boolean {
    return symbol >= 0 && symbol < this.count && this.lengths[symbol] <= 0;
  }

  isReturnPoint(symbol: number): boolean {
    return symbol >= 0 && symbol < this.count && this.lengths[symbol] === 0;
  }

  startOf(symbol: number): number {
    return this.starts[symbol];
  }

  spanOf(symbol: number): Span {
    return { start: this.starts[symbol], end: this.starts[symbol] + this.lengths[symbol] };
  }

  textOf(symbol: number): string {
    return this.captions.get(symbol) ?? this.textIn(this.spanOf(symbol));
  }

  textIn({ start, end }: Span): string {
    return this.wording.oneLine(this.source.text.slice(start, end));
  }

  procedureOf(symbol: number): LoweredProcedure {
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
    const { file, line, column } = this.source.locate(this.spanOf(shown));
    const procedure = this.procedureOf(shown).name;
    const { hasPreprocessor } = this.wording;
    const { part = hasPreprocessor ? this.ordinalOf(shown) : undefined, last } = this.wholes.get(shown) ?? {};
    // The steps before the last show the whole statement too, unless they make a call.
    const isUnfinished = last !== undefined && shown < last && !this.isReturnPoint(shown + 1);
    const statement = `${this.textOf(shown)}${isUnfinished ? ' (up to a call)' : ''}`;
    return {
      name: `${procedure}:${line}`,
      procedure,
      line,
      column,
      labels: this.labels.namesAt(shown),
      statement,
      ...(part && { part }),
      ...(hasPreprocessor && { file }),
    };
  }

  /** Is it a later step of a statement that takes several? */
  continuesStatement(symbol: number): boolean {
    if (!this.wording.hasPreprocessor) return (this.wholes.get(symbol)?.part ?? 1) > 1;
    return (
      symbol > this.procedureOf(symbol).entry &&
      this.starts[symbol] === this.starts[symbol - 1] &&
      !this.isHidden(symbol)
    );
  }

  private ordinalOf(symbol: number): number | undefined {
    const procedure = this.procedureOf(symbol);
    return cached(this.ordinals, procedure, () => {
      const byPlace = new Map<string, number[]>();

      for (let each = procedure.entry; each < procedure.limit; each++) {
        if (this.isHidden(each)) continue;
        const { line, column } = this.source.locate(this.spanOf(each));
        cached(byPlace, `${line}:${column}`, () => []).push(each);
      }
      const shared = [...byPlace.values()].filter(({ length }) => length > 1);
      return new Map(shared.flatMap((symbols) => symbols.map((each, at) => [each, at + 1])));
    }).get(symbol);
  }
}

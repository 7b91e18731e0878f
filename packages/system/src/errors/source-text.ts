import type { Location } from './diagnostics.js';
import { tick } from './polling.js';

/** Offsets into a source text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

const EXCERPT_RADIUS = 100;

/** A named text, or a piece of a longer one, that turns offsets into lines and columns. */
export class SourceText {
  private lineStarts: number[] | undefined;

  constructor(
    readonly name: string,
    readonly text: string,
    private readonly firstLine = 1,
  ) {}

  lineOf(offset: number): number {
    return this.lineIndex(offset) + this.firstLine;
  }

  locate({ start, end }: Span): Location {
    const index = this.lineIndex(start);
    const lineStart = this.starts()[index];
    const lineEnd = this.starts()[index + 1] ?? this.text.length;
    const from = start - lineStart > 2 * EXCERPT_RADIUS ? start - EXCERPT_RADIUS : lineStart;
    const excerpt = this.text.slice(from, Math.min(lineEnd, start + 2 * EXCERPT_RADIUS)).replace(/[\r\n]+$/, '');
    return {
      file: this.name,
      line: index + this.firstLine,
      column: start - lineStart + 1,
      length: Math.max(1, Math.min(end, from + excerpt.length) - start),
      excerpt,
      excerptColumn: from - lineStart + 1,
    };
  }

  /** The whole line. */
  locateLine(line: number): Location {
    const [start, end = this.text.length] = this.starts().slice(line - this.firstLine, line - this.firstLine + 2);
    return this.locate({ start, end });
  }

  private lineIndex(offset: number): number {
    tick();
    const starts = this.starts();
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private starts(): number[] {
    if (!this.lineStarts) {
      this.lineStarts = [0];
      for (const end of this.text.matchAll(/\r\n?|\n/g)) this.lineStarts.push(end.index + end[0].length);
    }
    return this.lineStarts;
  }
}

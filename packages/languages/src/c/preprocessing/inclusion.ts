import { type Location, type SourceText, type Span, tick } from '@moped/system';

/** What `#line`, or a marker of GCC's, says. */
export interface LineMark {
  /** Where the directive starts. */
  readonly directive: number;
  /** Where the line after it starts. */
  readonly start: number;
  readonly file: string;
  readonly line: number;
}

/** One reading of a file. All offsets are into the concatenation of the inclusions, where it begins at `start`. */
export class Inclusion {
  readonly marks: LineMark[] = [];

  constructor(
    readonly source: SourceText,
    readonly start: number,
    readonly isOurs: boolean,
    readonly includedAt?: Span,
    /** How many inclusions enclose it. */
    readonly level = 0,
  ) {}

  fileOf(offset: number): string {
    return lastStartingBy(this.marks, offset)?.file ?? this.source.name;
  }

  lineOf(offset: number): number {
    const line = this.source.lineOf(offset - this.start);
    const mark = lastStartingBy(this.marks, offset);
    return mark ? mark.line + line - this.source.lineOf(mark.start - this.start) : line;
  }

  locate({ start, end }: Span): Location {
    const physical = this.source.locate({ start: start - this.start, end: end - this.start });
    return this.marks.length === 0 ? physical : { ...physical, file: this.fileOf(start), line: this.lineOf(start) };
  }
}

/** Of items in ascending order, the last that starts at or before the offset. */
export function lastStartingBy<T extends { readonly start: number }>(
  items: readonly T[],
  offset: number,
): T | undefined {
  tick();
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].start <= offset) low = middle + 1;
    else high = middle;
  }
  return low > 0 ? items[low - 1] : undefined;
}

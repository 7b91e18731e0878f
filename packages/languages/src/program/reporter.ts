import type { Diagnostics, Location, SourceText, Span } from '@moped/system';

/** A name or another token, and where it starts in the text. */
export interface Identifier {
  readonly name: string;
  readonly start: number;
}

export function extentOf(at: Span | Identifier): Span {
  return { start: at.start, end: 'name' in at ? at.start + at.name.length : at.end };
}

/** Reports mistakes at tokens and spans of one text. */
export class Reporter {
  constructor(
    readonly source: SourceText,
    readonly diagnostics: Diagnostics,
  ) {}

  locate(at: Span | Identifier): Location {
    return this.source.locate(extentOf(at));
  }

  error(at: Span | Identifier, message: string, hint?: string): void {
    this.diagnostics.error(message, this.locate(at), hint);
  }

  warnOnce(at: Span | Identifier, message: string, hint: string): void {
    this.diagnostics.warningOnce(message, this.locate(at), hint);
  }

  /** Gives a test of whether anything has been reported since. */
  watch(): () => boolean {
    const { length } = this.diagnostics.items;
    return () => this.diagnostics.items.length > length;
  }
}

export function counted(count: number, noun: string): string {
  return `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;
}

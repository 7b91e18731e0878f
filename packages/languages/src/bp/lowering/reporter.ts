import type { Diagnostics, Location, SourceText } from '@moped/system';
import type * as bp from '../grammar/tree.js';

/** Reports mistakes at names and phrases. */
export class Reporter {
  constructor(
    readonly source: SourceText,
    readonly diagnostics: Diagnostics,
  ) {}

  /** A name within a shared phrase needs the occurrence that is meant. */
  locate({ name, start }: bp.Identifier, within?: bp.Occurrence): Location {
    const shifted = within ? start + within.start - within.phrase.start : start;
    return this.source.locate({ start: shifted, end: shifted + name.length });
  }

  atName(name: bp.Identifier, within: bp.Occurrence | undefined, message: string, hint?: string): void {
    this.diagnostics.error(message, this.locate(name, within), hint);
  }

  atPhrase({ phrase, start }: bp.Occurrence, message: string, hint?: string): void {
    this.diagnostics.error(message, this.source.locate({ start, end: start + phrase.end - phrase.start }), hint);
  }
}

export function counted(count: number, noun: string): string {
  return `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;
}

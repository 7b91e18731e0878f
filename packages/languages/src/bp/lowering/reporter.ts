import type { Diagnostics, Location, SourceText, Span } from '@moped/system';
import type * as bp from '../grammar/tree.js';
import type { Pitfall } from '../pitfalls/pitfall.js';

/** Reports mistakes at names and phrases. */
export class Reporter {
  constructor(
    readonly source: SourceText,
    readonly diagnostics: Diagnostics,
  ) {}

  locate({ name, start }: bp.Identifier): Location {
    return this.source.locate({ start, end: start + name.length });
  }

  warn(pitfalls: readonly (Pitfall | undefined)[]): void {
    for (const each of pitfalls) if (each) this.diagnostics.warningOnce(each.message, this.locate(each.at), each.hint);
  }

  atName(name: bp.Identifier, message: string, hint?: string): void {
    this.diagnostics.error(message, this.locate(name), hint);
  }

  at(span: Span, message: string, hint?: string): void {
    this.diagnostics.error(message, this.source.locate(span), hint);
  }
}

export function counted(count: number, noun: string): string {
  return `${count === 0 ? 'no' : count} ${noun}${count === 1 ? '' : 's'}`;
}

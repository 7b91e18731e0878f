import { type Diagnostics, type Location, SourceText, type Span } from '@moped/system';
import { Inclusion, lastStartingBy } from './inclusion.js';
import { statedTexts } from './stated-texts.js';
import type { Place } from './tokens.js';

/** The best place for the user: the token's own spelling if that lies within the invocation, else the invocation. */
export function narrowed(at: Place): Span {
  const { start, end } = at.macro && isWithin(at.macro.spelling, at) ? at.macro.spelling : at;
  return { start, end };
}

export const isFromMacroBody = (at: Place) => at.macro !== undefined && !isWithin(at.macro.spelling, at);

function isWithin(inner: Span, outer: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** All that has been read, as one text, so that an offset is enough to tell the file, line and column. */
export class Files {
  private readonly inclusions: Inclusion[] = [];
  private text = '';
  private whole: Concatenation | undefined;

  /** No offset is as large. */
  get length(): number {
    return this.text.length;
  }

  /** Appends a file. A line break follows it, so that its end is an offset of its own. */
  add(source: SourceText, isOurs: boolean, includedAt?: Span): Inclusion {
    const level = includedAt ? this.inclusionAt(includedAt.start).level + 1 : 0;
    const inclusion = new Inclusion(source, this.text.length, isOurs, includedAt, level);
    this.inclusions.push(inclusion);
    this.text += `${source.text}\n`;
    this.whole = undefined;
    return inclusion;
  }

  inclusionAt(offset: number): Inclusion {
    return lastStartingBy(this.inclusions, offset) ?? new Inclusion(new SourceText('', ''), 0, false);
  }

  source(): SourceText {
    this.whole ??= new Concatenation(this, this.text);
    return this.whole;
  }

  /** Reports at the best place, with notes on the macro and the `#include` lines that lead there. */
  report(diagnostics: Diagnostics, severity: 'error' | 'warning', at: Place, message: string, hint?: string): void {
    const source = this.source();
    const reported = diagnostics.items.length;
    diagnostics[severity](message, source.locate(narrowed(at)), hint);
    if (diagnostics.items.length === reported) return;
    if (at.macro && !isWithin(at.macro.spelling, at))
      diagnostics.note(`in the expansion of the macro '${at.macro.name}'`, source.locate(at.macro.spelling));
    for (let span = this.inclusionAt(at.start).includedAt; span; span = this.inclusionAt(span.start).includedAt)
      diagnostics.note('in the file included from here', source.locate(span));
  }

  /** Does the offset lie in one of our own headers, or in an isolated file? */
  isOurs(offset: number): boolean {
    return this.inclusionAt(offset).isOurs;
  }

  /** The text of each file, by the name that places give. */
  texts(): Map<string, string> {
    return statedTexts(this.inclusions);
  }
}

class Concatenation extends SourceText {
  constructor(
    private readonly files: Files,
    text: string,
  ) {
    super(files.inclusionAt(0).source.name, text);
  }

  override lineOf(offset: number): number {
    return this.files.inclusionAt(offset).lineOf(offset);
  }

  override locate(span: Span): Location {
    return this.files.inclusionAt(span.start).locate(span);
  }
}

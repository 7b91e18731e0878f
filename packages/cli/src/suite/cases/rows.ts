import type { Location } from '@moped/checker';
import type { SourceText } from '@moped/system';

export interface Row {
  /** With their quotes. */
  readonly cells: readonly string[];
  readonly location: Location;
}

const QUOTED = /^"[^"]*(?:""[^"]*)*"$/;

/**
 * A cell and what ends it. Quotes are a spreadsheet's only if they enclose the whole cell; CSV libraries would
 * refuse or garble the shell's quotes in `"<>a" -DN=3`. They never enclose a tab, so a stray one spoils only its row.
 */
function cellPattern(separator: string): RegExp {
  return new RegExp(`( *"[^"\\t]*(?:""[^"\\t]*)*" *|[^${separator}\\r\\n]*)(${separator}|\\r\\n?|\\n|$)`, 'gy');
}

/** The rows that are neither blank nor a comment, nor the `sep=;` that tells Excel the separator. */
export function* rowsOf(source: SourceText, separator: string): Generator<Row> {
  let cells: string[] = [];
  let start = 0;
  for (const { 0: whole, 1: cell, 2: ending, index } of source.text.matchAll(cellPattern(separator))) {
    cells.push(cell.trim());
    if (ending === separator) continue;
    const isSkipped = !cells.some(textOf) || /^#|^sep=.?$/.test(textOf(cells[0]));
    if (!isSkipped) yield { cells, location: source.locate({ start, end: index + cell.length }) };
    cells = [];
    start = index + whole.length;
  }
}

export function textOf(cell: string): string {
  return QUOTED.test(cell) ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell;
}

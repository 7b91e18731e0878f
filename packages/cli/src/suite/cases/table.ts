import { decodeText, type Location } from '@moped/checker';
import { SourceText } from '@moped/syntax';
import type { Input } from '../../io/input.js';
import { type Case, caseOf } from './case.js';
import { pathFrom } from './paths.js';

/** What a header may call the model, the arguments and the verdict. Without a header they come in this order. */
const HEADINGS = [/^(model|file|path)$/i, /^(arguments|args|query)$/i, /^(verdict|expected|expected verdict)$/i];
const FORM = 'a row has a model, arguments and a verdict, separated by tabs';

/**
 * A cell and what ends it. Quotes are a spreadsheet's only if they enclose the whole cell; CSV libraries would
 * refuse or garble the shell's quotes in `"<>a" -DN=3`.
 */
const CELL = /("[^"\t]*(?:""[^"\t]*)*"|[^\t\r\n]*)(\t|\r\n?|\n|$)/gy;
const QUOTED = /^"[^"]*(?:""[^"]*)*"$/;

/** The cases in a `moped-suite.tsv`, one for each row that is not blank, a comment or the header. */
export function casesInTable({ content, name }: Input): Case[] {
  const rows = [...rowsOf(new SourceText(name, decodeText(content, name)))];
  const header = HEADINGS.map((heading) => rows[0]?.cells.findIndex((cell) => heading.test(textOf(cell))) ?? -1);
  const hasHeader = !header.includes(-1);
  return rows.slice(hasHeader ? 1 : 0).map(({ cells, location }) => {
    const [model, args, verdict] = (hasHeader ? header : [0, 1, 2]).map((column) => cells[column] ?? '');
    return caseInRow(textOf(model), args, textOf(verdict), location);
  });
}

function* rowsOf(source: SourceText): Generator<{ cells: string[]; location: Location }> {
  let cells: string[] = [];
  let start = 0;
  for (const { 0: whole, 1: cell, 2: separator, index } of source.text.matchAll(CELL)) {
    cells.push(cell.trim());
    if (separator === '\t') continue;
    const isCase = cells.some(textOf) && !textOf(cells[0]).startsWith('#');
    if (isCase) yield { cells, location: source.locate({ start, end: index + cell.length }) };
    cells = [];
    start = index + whole.length;
  }
}

function textOf(cell: string): string {
  return QUOTED.test(cell) ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell;
}

function caseInRow(model: string, argumentsCell: string, verdict: string, location: Location): Case {
  const args = textOf(argumentsCell);
  if (!model || !verdict) {
    const mistake = { message: `the row has no ${model ? 'verdict' : 'model'}`, hint: FORM };
    const subject = model && args ? pathFrom(location.file, model) : location.file;
    return caseOf(subject, { arguments: args, mistake, location });
  }
  const path = pathFrom(location.file, model.replaceAll('\\', '/'));
  const read = (text: string) => caseOf(path, { arguments: text, verdict, location });
  const unquoted = read(args);
  if ('request' in unquoted || args.startsWith('-')) return unquoted;
  // In `"a U b"` the quotes may be the shell's after all.
  const literal = read(argumentsCell);
  return 'request' in literal ? literal : unquoted;
}

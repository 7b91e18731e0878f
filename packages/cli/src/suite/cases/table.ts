import type { Location } from '@moped/checker';
import { SourceDecoder, textChunks } from '@moped/languages';
import { Diagnostics, type SourceText } from '@moped/system';
import type { Input } from '../../io/input.js';
import { type Case, caseOf, verdictIn } from './case.js';
import { pathFrom } from './paths.js';
import { type Row, rowsOf, textOf } from './rows.js';

/** What a header may call the model, the arguments and the verdict. Without a header they come in this order. */
const HEADINGS = [/^(model|file|path)$/i, /^(arguments|args|query)$/i, /^(verdict|expected|expected verdict)$/i];
const PLAIN_COLUMNS = [0, 1, 2];
const FORM = 'a row has a model, arguments and a verdict, separated by tabs, commas or semicolons';
const MODEL_NAME = /^\S+\.(bp|pds|json|c|i)$/i;
const COMMENT_ROWS = /^("?#.*)/gm;

/** The cases in a table, one for each row that is not blank, a comment, the header or a title above it. */
export function casesInTable({ content, name }: Input): Case[] {
  const diagnostics = new Diagnostics();
  const rows = splitRows(new SourceDecoder(name, diagnostics, COMMENT_ROWS).read(textChunks(content, name)));
  const first = rows.findIndex((row) => columnsNamedIn(row) || isMeantAsCase(row));
  const header = first < 0 ? undefined : columnsNamedIn(rows[first]);
  const cases = rows.slice(header ? first + 1 : 0).map(({ cells, location }) => {
    const [model, args, verdict] = (header ?? PLAIN_COLUMNS).map((column) => cells[column] ?? '');
    return caseInRow(textOf(model), args, textOf(verdict), location);
  });
  // Other columns are not read, so their encoding does not matter.
  const garbled = cases.findIndex(({ question }) => /[\x80-\xff]/.test(question.model + question.arguments));
  return cases.map((each, index) => (index === garbled ? { ...each, warnings: diagnostics.items } : each));
}

/** By the separator under which most rows have a verdict or are a header. The extension only breaks a tie. */
function splitRows(source: SourceText): Row[] {
  const separators = /\.csv$/i.test(source.name) ? ',;\t' : '\t,;';
  let best: { rows: Row[]; score: number } = { rows: [], score: -1 };
  for (const separator of separators) {
    const rows = [...rowsOf(source, separator)];
    const score = rows.filter(
      (row) => row.cells.length >= HEADINGS.length && (hasVerdict(row) || columnsNamedIn(row)),
    ).length;
    if (score > best.score) best = { rows, score };
  }
  return best.rows;
}

function columnsNamedIn({ cells }: Row): number[] | undefined {
  const columns = HEADINGS.map((heading) => cells.findIndex((cell) => heading.test(textOf(cell))));
  return columns.includes(-1) ? undefined : columns;
}

function hasVerdict({ cells }: Row): boolean {
  return cells.some((cell) => verdictIn(textOf(cell)) || cell.includes('--deepest'));
}

/** Such a row is never passed over as a title, even if it is wrong. */
function isMeantAsCase(row: Row): boolean {
  const texts = row.cells.map(textOf).filter(Boolean);
  if (verdictIn(textOf(row.cells[2] ?? ''))) return true;
  return texts.length >= HEADINGS.length && texts.some((text) => MODEL_NAME.test(text));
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

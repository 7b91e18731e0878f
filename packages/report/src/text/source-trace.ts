import type { Result, Trace } from '@moped/checker';
import { formatSteps } from '../counts.js';
import { isProgram } from '../is-program.js';
import { type Assignment, changedValues, type Visit, visits } from '../trace/visits.js';
import { LOOP, renderEnding, START } from './markers.js';
import { palette } from './palette.js';
import { printable } from './printable.js';

/** Deeper calls are indented no further, and say their depth. */
const MAX_INDENTED_DEPTH = 24;
/** Values stand in a column of their own, unless the statement is longer than this. */
const STATEMENT_WIDTH = 48;
const STEPS_MEASURED = 1000;

/** One statement a line, indented by call depth, with the values that it changes. */
export function* renderSourceTrace(
  result: Pick<Result, 'model'> & Partial<Result>,
  trace: Trace,
  options: { maxSteps: number; colour?: boolean },
): Iterable<string> {
  const paint = palette(options.colour);
  const file = printable(result.model.name);
  const placeWidth = result.model.files
    ? widestPlace(trace, options)
    : `${file}:${lineCount(result.model.text)}`.length;
  const hasStatements = isProgram(result.model);
  const row = (place: string, text: string, values: Assignment[], style?: 'faint' | 'error') => {
    const effect = printable(values.map(([name, value]) => `${name} = ${spell(value, hasStatements)}`).join(', '));
    const gap = effect && ' '.repeat(Math.max(2, STATEMENT_WIDTH - text.length));
    return `${paint('place', place.padEnd(placeWidth))}  ${style ? paint(style, text) : text}${gap}${paint('value', effect)}\n`;
  };

  yield START;
  let isFirst = true;
  let thread: number | undefined;
  for (const visit of visits(trace.steps(options))) {
    const { step, next, line } = visit;
    const initial = isFirst ? changedValues(undefined, step) : [];
    if (initial.length > 0) yield row('', 'initially', initial, 'faint');
    isFirst = false;
    if (next?.inLoop && !step.inLoop) yield LOOP;
    if (step.thread !== thread && (next || trace.kind === 'path'))
      yield `${paint('faint', `--- thread ${step.thread} ---`)}\n`;
    thread = step.thread;
    const place = line === undefined ? file : `${printable(step.top?.file ?? file)}:${line}`;
    // A lasso ends where its loop began, and that statement has been shown.
    if (next) yield row(place, describe(visit, hasStatements), changedValues(step, next));
    else if (trace.kind === 'path') yield row(place, describe(visit, hasStatements), [], 'error');
  }
  yield renderEnding(result, trace);
}

function describe({ step: { top, stacks }, next, text }: Visit, hasStatements: boolean): string {
  const depth = top?.depth ?? 1;
  const indent = '  '.repeat(Math.min(depth, MAX_INDENTED_DEPTH) - 1);
  const ended = stacks?.some(Boolean) ? '(this thread has ended)' : '(the program has ended)';
  const parts = [top || !hasStatements ? printable(text) : ended];
  if (top?.procedure !== undefined) parts.unshift(`${printable(top.procedure)}>`);
  if (depth > MAX_INDENTED_DEPTH) parts.unshift(`(depth ${depth})`);
  if (next?.folded !== undefined) parts.push(`(${formatSteps(next.folded)} folded)`);
  if (next && !next.rule) parts.push('(stays so for ever)');
  return indent + parts.join(' ');
}

function spell(value: Assignment[1], hasStatements: boolean): string {
  if (hasStatements && typeof value === 'boolean') return value ? 'T' : 'F';
  return String(value);
}

/** Of the first steps, so that a long trace is not unfolded twice. */
function widestPlace(trace: Trace, options: { maxSteps: number }): number {
  let [width, count] = [0, 0];
  for (const { top } of trace.steps(options)) {
    if (top) width = Math.max(width, `${top.file}:${top.line}`.length);
    if (++count === STEPS_MEASURED) break;
  }
  return width;
}

/** Only its number of digits matters. */
function lineCount(text: string | undefined): number {
  return text === undefined ? 1_000_000 : text.split(/\r\n?|\n/).length;
}

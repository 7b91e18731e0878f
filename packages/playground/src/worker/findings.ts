import { type AssertionStatus, check, type DeadCodeReport, deadCode, type Options } from '@moped/checker';
import { optionsOf, sourceOf, type Task } from './task.js';

/** Nobody has asked for these searches, so they must not run for long. */
const TIMEOUT_SECONDS = 3;

/** That `while (T)` is always true is no news. */
const CONSTANT_TEST = /^(while\s*)?\(?\s*(T|1|true)\s*\)?(\s*do)?$/;

const STYLES = { holds: 'holds', 'can fail': 'fails', 'never reached': '' };

/** A program's assertions with their statuses. */
export function assertionMarks(task: Task): LineMark[] {
  const options = { ...readingOptions(task), each: true, trace: false, noteFiniteRuns: false };
  const { assertions = [], boundsMet } = check(sourceOf(task), { kind: 'assertions' }, options);
  return assertions
    .filter(({ location }) => isOwn(location, task))
    .map((each) => (each.status === 'can fail' ? markOfAssertion(each) : qualified(markOfAssertion(each), boundsMet)));
}

export function deadCodeMarks(task: Task): LineMark[] {
  const { unreached, conditions, boundsMet } = deadCode(sourceOf(task), readingOptions(task));
  const lines = task.model.split('\n');
  return [
    ...unreached.filter((each) => isOwn(each, task)).flatMap((each) => marksOfStretch(each, lines[each.line - 1])),
    ...conditions
      .filter(({ location, text }) => isOwn(location, task) && !CONSTANT_TEST.test(text))
      .map(({ location, always }) => ({ line: location.line, status: `always ${always}` })),
  ].map((mark) => qualified(mark, boundsMet));
}

/** Only those that change which runs the model has. */
function readingOptions(task: Task): Options {
  const { defines, macros, dataModel, entry, wrap, from, threads, contexts, memoryMegabytes } = optionsOf(task, {});
  const meaning = { defines, macros, dataModel, entry, wrap, from, threads, contexts };
  return { ...meaning, memoryMegabytes, timeoutSeconds: TIMEOUT_SECONDS };
}

/** In C, others lie in our headers, or wherever `#line` says. */
const isOwn = ({ file }: { file?: string }, task: Task) => file === undefined || file === task.request.model.path;

function qualified(mark: LineMark, boundsMet: DeadCodeReport['boundsMet']): LineMark {
  return boundsMet && mark.status ? { ...mark, status: `${mark.status} within the bounds` } : mark;
}

function markOfAssertion({ kind, location, status, text }: AssertionStatus): LineMark {
  return { line: location.line, className: STYLES[status], status: kind === 'assert' ? status : `${status}: ${text}` };
}

function marksOfStretch({ line, column, lastLine }: DeadCodeReport['unreached'][number], text = ''): LineMark[] {
  // What precedes it on its line may well be reached, unless that is only its labels.
  const fillsLine = /^\s*([\w$.]+\s*:\s*)*$/.test(text.slice(0, column - 1));
  const first = fillsLine
    ? { line, className: 'dead-code', status: 'never reached' }
    : { line, status: `never reached: ${text.slice(column - 1).split(';')[0]}` };
  return [
    first,
    ...Array.from({ length: lastLine - line }, (_, at) => ({ line: line + 1 + at, className: 'dead-code' })),
  ];
}

export interface LineMark {
  readonly line: number;
  readonly className?: string;
  /** Shown after the line. */
  readonly status?: string;
}

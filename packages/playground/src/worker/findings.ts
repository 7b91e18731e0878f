import {
  type AssertionPlace,
  check,
  type DeadCodeReport,
  deadCode,
  LimitError,
  type Options,
  OutsideFragmentError,
} from '@moped/checker';
import { FAILURES } from '@moped/report';
import { optionsOf, sourceOf, type Task } from './task.js';

export interface LineMark {
  readonly line: number;
  readonly className?: string;
  /** Shown after the line. */
  readonly status?: string;
}

export interface Findings {
  readonly marks: readonly LineMark[];
  /** Why there may be more, in words that follow "since". */
  readonly shortfall?: string;
}

export interface Survey extends Task {
  readonly usesVolatile: boolean;
}

/** Nobody has asked for these searches, so they must not run for long. */
const TIMEOUT_SECONDS = 3;

/** That `while (T)` is always true is no news. */
const CONSTANT_TEST = /^(while\s*)?\(?\s*(T|1|true)\s*\)?(\s*do)?$/;

/** A program's assertions with their statuses. At a limit, those that are known to fail. */
export function assertionMarks(task: Survey): Findings {
  try {
    const options = { ...readingOptions(task), each: true, trace: false, noteFiniteRuns: false };
    const { assertions = [], boundsMet } = check(sourceOf(task), { kind: 'assertions' }, options);
    const proviso = provisoOf(task, boundsMet);
    const marks = assertions.filter(isIn(task)).map((each): LineMark => {
      if (each.status === 'can fail') return markOfFailure(each);
      const status = each.status === 'holds' ? 'holds' : neverReached(task);
      const className = each.status === 'holds' && !proviso ? 'holds' : '';
      return { line: each.location.line, className, status: subjectOf(each) + status + proviso };
    });
    return { marks };
  } catch (error) {
    const shortfall = shortfallOf(error);
    const { assertions = [] } = (error as LimitError).partial ?? {};
    return {
      marks: assertions
        .filter(isIn(task))
        .filter(({ status }) => status === 'can fail')
        .map(markOfFailure),
      shortfall,
    };
  }
}

export function deadCodeMarks(task: Survey): Findings {
  try {
    const { unreached, conditions, boundsMet } = deadCode(sourceOf(task), readingOptions(task));
    const lines = task.model.split('\n');
    const marks = [
      ...unreached
        .filter((stretch) => isIn(task)({ location: stretch }))
        .flatMap((stretch) => marksOfStretch(stretch, neverReached(task), lines[stretch.line - 1])),
      ...conditions.filter((each) => isIn(task)(each) && !CONSTANT_TEST.test(each.text)).map(markOfCondition),
    ];
    const proviso = provisoOf(task, boundsMet);
    return { marks: marks.map((mark) => (mark.status ? { ...mark, status: mark.status + proviso } : mark)) };
  } catch (error) {
    return { marks: [], shortfall: shortfallOf(error) };
  }
}

/** Only those that change which runs the model has. */
function readingOptions(task: Task): Options {
  const { defines, macros, dataModel, entry, wrap, from, threads, contexts, memoryMegabytes } = optionsOf(task, {});
  const meaning = { defines, macros, dataModel, entry, wrap, from, threads, contexts };
  return { ...meaning, memoryMegabytes, timeoutSeconds: TIMEOUT_SECONDS };
}

/** Throws any error but a limit. */
function shortfallOf(error: unknown): string {
  if (error instanceof OutsideFragmentError) return 'a run gets to code that cannot be checked';
  if (error instanceof LimitError) return 'deciding them is too much work to be done while you type';
  throw error;
}

/** In C, other places lie in our headers. */
const isIn =
  ({ request }: Task) =>
  ({ location: { file } }: { location: { file?: string } }) =>
    file === undefined || file === request.model.path;

/** What a reassuring mark takes for granted. */
function provisoOf({ usesVolatile }: Survey, boundsMet: DeadCodeReport['boundsMet']): string {
  return (boundsMet ? ' within the bounds' : '') + (usesVolatile ? ', unless volatile memory changes' : '');
}

function neverReached({ request: { options } }: Task): string {
  return options.entry && options.from === undefined ? `not reached from ${options.entry}` : 'never reached';
}

/** A macro that has an assertion within it may run though that does not. */
const subjectOf = ({ text }: AssertionPlace) => (text.startsWith('assert') ? '' : 'its assertion: ');

function markOfFailure({ kind, location: { line } }: AssertionPlace): LineMark {
  return { line, className: 'fails', status: kind === 'assert' ? 'can fail' : `can fail: ${FAILURES[kind]}` };
}

/** In C, a test may be of one operand of a condition. */
function markOfCondition({ location: { line }, text, always }: DeadCodeReport['conditions'][number]): LineMark {
  const isWhole = /^(if|elsif|elseif|while)\b/.test(text);
  return { line, status: `${isWhole ? '' : `${text} is `}always ${always}` };
}

function marksOfStretch(
  { line, column, lastLine }: DeadCodeReport['unreached'][number],
  status: string,
  text = '',
): LineMark[] {
  // What precedes it on its line may well be reached, unless that is only its labels.
  const fillsLine = /^\s*([\w$.]+\s*:\s*)*$/.test(text.slice(0, column - 1));
  const first = fillsLine
    ? { line, className: 'dead-code', status }
    : { line, status: `${status}: ${text.slice(column - 1).split(';')[0]}` };
  return [
    first,
    ...Array.from({ length: lastLine - line }, (_, at) => ({ line: line + 1 + at, className: 'dead-code' })),
  ];
}

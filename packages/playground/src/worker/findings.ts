import { type AssertionStatus, check, type DeadCodeReport, deadCode } from '@moped/checker';
import { optionsOf, sourceOf, type Task } from './task.js';

/** Nobody has asked for these searches, so they must not run for long. */
const TIMEOUT_SECONDS = 3;

const STYLES = { holds: 'holds', 'can fail': 'fails', 'never reached': '' };

/** A program's assertions with their statuses, and its dead code. */
export function findingsIn(task: Task): LineMark[] {
  const options = {
    ...optionsOf(task, { timeoutSeconds: TIMEOUT_SECONDS }),
    trace: false,
    shortest: false,
    strict: false,
  };
  const { assertions = [] } = check(sourceOf(task), { kind: 'assertions' }, { ...options, each: true });
  const { unreached, conditions } = deadCode(sourceOf(task), options);
  const lines = task.model.split('\n');
  // In C, others lie in our headers, or wherever `#line` says.
  const isOwn = ({ file }: { file?: string }) => file === undefined || file === task.request.model.path;
  return [
    ...unreached.filter(isOwn).flatMap((stretch) => marksOfStretch(stretch, lines[stretch.line - 1])),
    ...assertions.filter(({ location }) => isOwn(location)).map(markOfAssertion),
    ...conditions
      .filter(({ location }) => isOwn(location))
      .map(({ location, always }) => ({ line: location.line, status: `always ${always}` })),
  ];
}

function markOfAssertion({ location, status, text }: AssertionStatus): LineMark {
  const isStated = text.startsWith('assert');
  return { line: location.line, className: STYLES[status], status: isStated ? status : `${status}: ${text}` };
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

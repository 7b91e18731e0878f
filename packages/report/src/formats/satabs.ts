import type { Frame, Result, Step } from '@moped/checker';

const PC = /^PC\d+$/;
const COMMENTS = /\/\/[^\r\n]*|\/\*.*?\*\//gs;
const CLOSING_SKIP = /skip(?:\s|;|\/\/[^\r\n]*[\r\n]|\/\*(?:[^*]|\*(?!\/))*\*\/)*end\b/y;
/** From an `if` up to the first statement of its first branch. */
const INTO_BRANCH = /^(?!.*\b(?:fi|else|elsif)\b)[^;]*$/s;

/**
 * What SatAbs reads from Boppo or Boom, line by line: the verdict, and for each statement of the trace that has a
 * label `PCn`, the values before it. With `allThreads`, the locals are repeated for each thread so far.
 */
export function renderSatAbs({ trace, model, settings }: Result, { allThreads = false } = {}): string[] {
  if (!trace) return ['VERIFICATION SUCCESSFUL\n'];
  const program = new Program(model.text ?? '');
  const lines = ['VERIFICATION FAILED\n'];
  /** By thread, an `if` whose line waits for the thread's next step. If none comes, the run does without the test. */
  const undecided = new Map<number, { at: number; line: string; test: Frame }>();
  /** By thread. One that has ended keeps its last. */
  const locals: Frame['locals'][] = [];
  for (const step of trace.steps()) {
    for (const [thread, top] of step.stacks?.entries() ?? []) locals[thread] = top?.locals ?? locals[thread];
    const { top } = step;
    const thread = step.thread ?? 0;
    if (!top) continue;
    const earlier = undecided.get(thread);
    if (earlier) lines[earlier.at] = `${earlier.line} TAKEN=${Number(program.entersBranch(earlier.test, top))}\n`;
    undecided.delete(thread);
    const label = top.labels?.find((name) => PC.test(name));
    if (label === undefined || program.closesProcedure(top)) continue;
    const asIn = (other: Frame['locals']) =>
      new Map([...top.locals.keys()].map((name) => [name, other.get(name) ?? false]));
    const scopes = allThreads && step.stacks ? locals.map(asIn) : [top.locals];
    const line = `TRACE t=${thread} ${label}${[step.globals, ...scopes].map(assignments).join('')}`;
    const isTest = /^if\b/.test(top.statement ?? '');
    if (isTest) undecided.set(thread, { at: lines.length, line, test: top });
    lines.push(isTest ? '' : `${line}\n`);
  }
  // SatAbs counts a thread at each start, up to this bound, and expects the locals of just so many.
  if (locals.length > 0) lines.splice(1, 0, `threadbound=${settings.threads ?? locals.length}\n`);
  return lines;
}

function assignments(values: Step['globals']): string {
  return Array.from(values, ([name, value]) => ` ${name}=${typeof value === 'boolean' ? Number(value) : value}`).join(
    '',
  );
}

/** Tells from the text how statements stand to each other. */
class Program {
  private readonly lineStarts: number[];

  constructor(private readonly text: string) {
    this.lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
  }

  closesProcedure(frame: Frame): boolean {
    CLOSING_SKIP.lastIndex = this.offsetOf(frame);
    return CLOSING_SKIP.test(this.text);
  }

  entersBranch(test: Frame, next: Frame): boolean {
    const [from, to] = [this.offsetOf(test), this.offsetOf(next)];
    return from < to && INTO_BRANCH.test(this.text.slice(from, to).replace(COMMENTS, ' '));
  }

  private offsetOf({ line = 1, column = 1 }: Frame): number {
    return this.lineStarts[line - 1] + column - 1;
  }
}

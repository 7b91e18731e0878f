import type { Frame, Step } from '@moped/checker';
import { stackChange } from '@moped/checker/json';

/** A configuration as a reader of the source sees it: the statement or rule that runs next. */
export interface Visit {
  readonly step: Step;
  /** Where the statement leads. Undefined at the end of the trace. */
  readonly next: Step | undefined;
  readonly line: number | undefined;
  readonly text: string;
}

export function* visits(steps: Iterable<Step>): Generator<Visit> {
  let step: Step | undefined;
  for (const next of steps) {
    // What a statement changes is in its own thread's stack.
    if (step) yield visit(step, next.stacks ? { ...next, top: next.stacks[step.thread ?? 0] } : next);
    step = next;
  }
  if (step) yield visit(step, undefined);
}

function visit(step: Step, next: Step | undefined): Visit {
  const { control, top } = step;
  if (top?.procedure !== undefined) {
    const labels = (top.labels ?? []).map((label) => `${label}: `).join('');
    return { step, next, line: top.line, text: labels + (top.statement ?? top.name) };
  }
  const label = next?.rule?.label;
  const text = `${control} <${top?.name ?? ''}>${label === undefined ? '' : ` "${label}"`}`;
  return { step, next, line: next?.rule?.line, text };
}

export type Assignment = readonly [name: string, value: boolean | bigint | string];

/** The values in `after` that are new or differ. A local below the top is named `frame.local`. */
export function changedValues(before: Step | undefined, after: Step): Assignment[] {
  const changed = differences(before && globalsOf(before), globalsOf(after));
  const { popped, pushed } = stackChange(before?.top, after.top);
  const replaced = (frame: Frame) => popped[(before?.top?.depth ?? 0) - frame.depth];
  for (const frame of pushed) {
    const prefix = frame === after.top ? '' : `${frame.name}.`;
    const earlier = replaced(frame);
    for (const [name, value] of differences(earlier && localsOf(earlier), localsOf(frame)))
      changed.push([prefix + name, value]);
  }
  return changed;
}

/** As people are shown them. */
export type Shown = ReadonlyMap<string, Assignment[1]>;

export function globalsOf({ shownGlobals, globals }: Step): Shown {
  return shownGlobals ?? globals;
}

export function localsOf({ shownLocals, locals }: Frame): Shown {
  return shownLocals ?? locals;
}

function differences(before: Shown | undefined, after: Shown): Assignment[] {
  const changed: Assignment[] = [];
  if (before !== after) for (const entry of after) if (before?.get(entry[0]) !== entry[1]) changed.push(entry);
  return changed;
}

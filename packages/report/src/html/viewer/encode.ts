import type { Frame, Step } from '@moped/checker';
import { formatSteps } from '../../counts.js';
import { globalsOf, localsOf } from '../../trace/visits.js';
import type { EncodedTrace, Rule, Site } from './data.js';
import { ColumnTable, InternTable } from './tables.js';
import { type Valuation, ValuationTable } from './valuations.js';

/** Encodes the steps up to the one numbered `lastStep`, in space that grows with what they change. */
export function encodeTrace(trace: Iterable<Step>, lastStep: number): EncodedTrace {
  const words = new InternTable<string>();
  const rules = new InternTable<Rule>();
  const valuations = new ValuationTable(words);
  const stacks = new StackEncoder(valuations);
  const steps = new ColumnTable(['control', 'globals', 'top', 'rule']);
  const folded: Record<number, string> = {};
  const threads: number[][] = [];
  let globals: Valuation | undefined;
  let loopStart = -1;
  let cut = false;
  for (const step of trace) {
    cut = steps.length > lastStep;
    if (cut) break;
    globals = valuations.add(globalsOf(step), globals);
    const tops = step.stacks?.map((top, thread) => stacks.add(top, thread));
    if (tops) threads.push([step.thread ?? 0, ...tops]);
    const number = steps.add({
      control: words.numberOf(step.control),
      globals: globals.number,
      top: stacks.add(step.top, step.thread ?? 0),
      rule: step.rule ? rules.numberOf({ label: step.rule.label, line: step.rule.line }) : -1,
    });
    if (step.folded !== undefined) folded[number] = formatSteps(step.folded);
    if (step.inLoop && loopStart < 0) loopStart = Math.max(0, number - 1);
  }
  return {
    words: words.items,
    scopes: valuations.scopes.items,
    valuations: valuations.records.items,
    sites: stacks.sites.items,
    rules: rules.items,
    frames: stacks.frames.columns,
    steps: steps.columns,
    ...(threads.length > 0 && { threads }),
    folded,
    loopStart,
    cut,
  };
}

/** Writes only the frames in which a stack differs from the one before it. */
class StackEncoder {
  readonly sites = new InternTable<Site>();
  readonly frames = new ColumnTable(['site', 'locals', 'below']);
  /** By thread, the previous stack, bottom first. */
  private readonly stacks: { frame: Frame; number: number; locals: Valuation }[][] = [];

  constructor(private readonly valuations: ValuationTable) {}

  /** Returns the number of the top frame. */
  add(top: Frame | undefined, thread: number): number {
    this.stacks[thread] ??= [];
    const stack = this.stacks[thread];
    const fresh: Frame[] = [];
    for (let frame = top; frame && stack[frame.depth - 1]?.frame !== frame; frame = frame.below) fresh.push(frame);
    for (const frame of fresh.reverse()) {
      const { name, procedure, file, line, labels, statement, depth } = frame;
      const locals = this.valuations.add(localsOf(frame), stack[depth - 1]?.locals);
      const number = this.frames.add({
        site: this.sites.numberOf({ name, procedure, file, line, labels, statement }),
        locals: locals.number,
        below: stack[depth - 2]?.number ?? -1,
      });
      stack[depth - 1] = { frame, number, locals };
    }
    stack.length = top?.depth ?? 0;
    return stack.at(-1)?.number ?? -1;
  }
}

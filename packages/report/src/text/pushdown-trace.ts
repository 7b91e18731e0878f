import type { Frame, Result, Trace } from '@moped/checker';
import { cachingLast, stackChange } from '@moped/checker/json';
import { formatSteps } from '../counts.js';
import { renderFrame, renderValues } from './configuration.js';
import { LOOP, renderEnding, START } from './markers.js';
import { printable } from './printable.js';

/** Whole stacks make the text quadratic in their depth, so of deeper ones only the top is shown. */
const MAX_WHOLE_DEPTH = { bp: 100, c: 100, pds: 1000, pdaaal: 1000 };
const ABRIDGED_DEPTH = 10;

/** One configuration a line. Other programs take each line `[ … ]` for a fired rule, so nothing else looks so. */
export function* renderPushdownTrace(result: Result, trace: Trace, options: { maxSteps: number }): Iterable<string> {
  const wholeDepth = options.maxSteps === Infinity ? Infinity : MAX_WHOLE_DEPTH[result.model.language];
  const renderGlobals = cachingLast(renderValues);
  const bottomFirst: string[] = [];
  let top: Frame | undefined;
  let inLoop = false;
  yield START;
  for (const step of trace.steps(options)) {
    if (step.inLoop && !inLoop) yield LOOP;
    if (step.rule?.label !== undefined) yield `  [ ${printable(step.rule.label)} ]\n`;
    if (step.folded !== undefined) yield `  ... a call of ${formatSteps(step.folded)}, folded ...\n`;
    const { popped, pushed } = stackChange(top, step.top);
    bottomFirst.length -= popped.length;
    for (const frame of pushed.toReversed()) bottomFirst.push(renderFrame(frame));
    const hidden = bottomFirst.length > wholeDepth ? bottomFirst.length - ABRIDGED_DEPTH : 0;
    const stack = bottomFirst.slice(hidden).reverse().join(' ') + (hidden ? ` ... ${hidden} more` : '');
    yield `${printable(step.control)}${renderGlobals(step.globals)} <${stack}>\n`;
    ({ top, inLoop } = step);
  }
  yield renderEnding(result, trace);
}

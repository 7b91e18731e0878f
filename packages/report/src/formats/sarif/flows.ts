import type { Trace } from '@moped/checker';
import { formatSteps } from '../../counts.js';
import { describeStandstill } from '../../trace/standstill.js';
import { changedValues, type Visit, visits } from '../../trace/visits.js';
import { type Artifact, message, place, uriIn } from './log.js';

/** GitHub rejects a result that has more. */
const MAX_FLOW_LOCATIONS = 10_000;

/**
 * A trace as a code flow, with a thread flow for each thread. `executionOrder` interleaves them. Of a trace that is
 * too long it has the beginning and the end, and the last step before the gap says what is missing.
 */
export function codeFlowOf(trace: Trace, maxSteps: number, model: Artifact) {
  const { first, omitted, last } = endsOf(visits(trace.steps({ maxSteps })), MAX_FLOW_LOCATIONS / 2);
  const byThread = new Map<number | undefined, object[]>();
  const add = (thread: number | undefined, entry: object) => {
    if (!byThread.has(thread)) byThread.set(thread, []);
    byThread.get(thread)?.push(entry);
  };
  const kept = [...first, ...last];
  for (const [index, visit] of kept.entries()) {
    const { step, line, text } = visit;
    const remarks = remarksOn(visit);
    if (omitted > 0 && visit === first.at(-1)) {
      const hidesLoop = last[0].step.inLoop && !visit.next?.inLoop;
      remarks.push(`then ${formatSteps(BigInt(omitted))} left out${hidesLoop ? ', where the loop begins' : ''}`);
    }
    add(step.thread, {
      location: {
        physicalLocation: place(uriIn(model, step.top?.file), line, step.top?.column),
        message: message(remarks.length > 0 ? `${text} (${remarks.join(', ')})` : text),
      },
      nestingLevel: (step.top?.depth ?? 1) - 1,
      executionOrder: index + 1 + (index < first.length ? 0 : omitted),
    });
  }
  for (const still of trace.stillThreads ?? []) {
    const { location, thread } = still;
    if (location)
      add(thread, {
        location: {
          physicalLocation: place(uriIn(model, location.file), location.line, location.column),
          message: message(describeStandstill(still)),
        },
        nestingLevel: (kept[kept.length - 1].step.stacks?.[thread]?.depth ?? 1) - 1,
        executionOrder: kept.length + omitted + 1,
      });
  }
  const threadFlows = [...byThread]
    .sort(([a = 0], [b = 0]) => a - b)
    .map(([thread, locations]) => ({ id: thread === undefined ? undefined : `thread ${thread}`, locations }));
  const end = kept.findLast(({ line }) => line);
  return { threadFlows, omitted, end: end && place(uriIn(model, end.step.top?.file), end.line, end.step.top?.column) };
}

function remarksOn({ step, next }: Visit): string[] {
  const remarks = next ? changedValues(step, next).map(([name, value]) => `${name} = ${value}`) : [];
  if (next?.folded !== undefined) remarks.unshift(`${formatSteps(next.folded)} folded`);
  if (step.thread !== undefined) remarks.unshift(`thread ${step.thread}`);
  if (next?.inLoop && !step.inLoop) remarks.unshift('the loop begins');
  return remarks;
}

/** Up to `length` items from each end, and how many lie between. Those are not kept. */
function endsOf<T>(items: Iterable<T>, length: number): { first: T[]; omitted: number; last: T[] } {
  const first: T[] = [];
  const ring: T[] = [];
  let later = 0;
  for (const item of items) {
    if (first.length < length) first.push(item);
    else ring[later++ % length] = item;
  }
  const oldest = later % length;
  return { first, omitted: later - ring.length, last: [...ring.slice(oldest), ...ring.slice(0, oldest)] };
}

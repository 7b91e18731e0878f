import type { Diagnostic, Result, Trace } from '@moped/checker';
import { formatCount, formatSteps } from '../../counts.js';
import { endingOf, FAILURES } from '../../fault.js';
import { isProgram } from '../../is-program.js';
import { describeStandstill, reasonOf } from '../../trace/standstill.js';
import type { EncodedTrace, ViewerData } from './data.js';
import { encodeTrace } from './encode.js';

/** A page holds no more steps than this, whatever `maxSteps` says. */
export const PAGE_CAPACITY = 500_000;

/** What is shown of a trace: the data of the panes, and what is said above them. */
export interface ViewerContents {
  readonly data: ViewerData;
  /** Its length and weight, in words. */
  readonly facts: readonly string[];
  readonly notes: readonly Diagnostic[];
}

/** Without a query, the trace leads to what cannot be checked. */
type Subject = Pick<Result, 'model'> & Partial<Result>;

export function viewerContentsOf(subject: Subject, trace: Trace, wanted = PAGE_CAPACITY): ViewerContents {
  const { model } = subject;
  const maxSteps = Math.min(wanted, PAGE_CAPACITY);
  const encoded = encodeTrace(trace.steps({ maxSteps }), PAGE_CAPACITY);
  const { stillThreads = [] } = encoded.cut ? {} : trace;
  return {
    data: {
      ...encoded,
      language: model.language,
      isProgram: isProgram(model),
      sources: sourcesOf(model, encoded),
      ending: encoded.cut ? 'the trace goes on' : lastWordsOf(subject),
      stillThreads: stillThreads.map((still) => {
        return { thread: still.thread, startedWith: still.startedWith, reason: reasonOf(still) };
      }),
    },
    facts: factsOf(trace),
    notes: [...omissionsOf(model, encoded, maxSteps), ...standstillsOf(trace, encoded), ...failureOf(subject)],
  };
}

function sourcesOf({ name, text, files }: Result['model'], { sites }: EncodedTrace): ViewerData['sources'] {
  const others = [...new Set(sites.flatMap(({ file }) => (file === name ? [] : (file ?? []))))];
  return [
    ...(text === undefined ? [] : [{ name, text }]),
    ...others.map((other) => ({ name: other, text: files?.get(other) ?? '' })),
  ];
}

function factsOf({ kind, length, unbounded, weight: bounded }: Trace): string[] {
  const weight = unbounded ?? bounded;
  const size = `${kind} of ${formatSteps(length)}`;
  return weight === undefined ? [size] : [size, `${kind === 'lasso' ? 'stem of weight' : 'weight'} ${weight}`];
}

/** With a status for each assertion, no note says which of them the trace is about. */
function failureOf({ assertions, failedAssertion }: Subject): Diagnostic[] {
  if (!assertions || !failedAssertion) return [];
  const { text, location } = failedAssertion;
  return [{ severity: 'note', message: `the trace shows the first assertion that can fail: ${text}`, location }];
}

/** A whole path needs no such notes: it opens at its end, where the panes say the same. */
function standstillsOf({ kind, stillThreads = [] }: Trace, { cut }: EncodedTrace): Diagnostic[] {
  if (kind === 'path' && !cut) return [];
  return stillThreads.map((still) => ({
    severity: 'note',
    message: describeStandstill(still),
    location: still.location,
  }));
}

function omissionsOf(model: Result['model'], { folded, cut }: EncodedTrace, maxSteps: number): Diagnostic[] {
  const messages: string[] = [];
  if (Object.keys(folded).length > 0) {
    const limit = formatSteps(BigInt(maxSteps));
    messages.push(`the trace has more than ${limit}, so the calls marked “not recorded” count as one step each`);
  }
  if (cut) messages.push(`this page holds only the first ${formatCount(PAGE_CAPACITY)} steps`);
  if (model.text === undefined) messages.push('the source is not shown, because it was too long to keep');
  return messages.map((message) => ({ severity: 'note', message }));
}

function lastWordsOf({ query, failedAssertion }: Subject): string {
  if (query?.kind === 'reach') return 'target reached';
  if (query?.kind === 'assertions') return FAILURES[failedAssertion?.kind ?? 'assert'];
  return endingOf(query) ?? 'end of the trace';
}

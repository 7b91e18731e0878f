import { NO_VALUES, type Threading } from '@moped/system';
import { findFault, type Run, reject, runOf } from '@moped/threads';
import type { Answer } from '../answer.js';
import type { Query } from '../api/request.js';
import { noStart } from '../caveats/starts.js';
import type { Inquiry } from '../inquiry.js';
import { reportFailure } from '../traces/failure.js';
import { traceOfThreads } from '../traces/threads.js';
import { counted, reportBounds, threadLooks } from './caveats.js';
import { type ThreadQuery, threadQueryOf, threadTaskOf } from './question.js';

/** Answers a query about a model with threads. */
export function checkThreads(inquiry: Inquiry, query: Query, threading: Threading): Answer {
  const { options, meter, diagnostics, established } = inquiry;
  const asked = threadQueryOf(inquiry, query, threading);
  const { question, machine } = asked;
  const outcome = findFault({
    ...threadTaskOf(inquiry, machine.program, question),
    attempts: options.attempts,
    strategy: { ...options, attempts: undefined },
    meter,
    onCleared(what, most) {
      established[what] = Math.max(most, established[what] ?? 0);
    },
  });
  inquiry.attempts = outcome.attempts;
  if (question.kind === 'run') inquiry.buchiStates = question.automaton.edges.length;
  if (!outcome.witness) {
    reportBounds(inquiry, machine.program, outcome.boundsMet);
    const hasStart = machine.start(NO_VALUES) !== undefined;
    if (!hasStart) inquiry.addCaveat(noStart(inquiry));
    const looks = () => (hasStart ? threadLooks(inquiry, asked, outcome) : []);
    return {
      holds: question.kind === 'run',
      looks,
      ...(outcome.boundsMet.length > 0 && { boundsMet: outcome.boundsMet }),
    };
  }
  meter.phase = 'replaying the trace';
  const run = runOf(machine, outcome.witness);
  const objection = objectionTo(run, asked);
  if (objection) reject(objection);
  const { world } = run.moments[run.moments.length - 1];
  if (world.hasSkippedStart)
    diagnostics.note(
      `in this run, a start does nothing because of the bound of ${counted(options.threads as number, 'threads')}`,
    );
  const culprit = question.kind === 'assertions' ? asked.examiner.focusOf(world) : undefined;
  const failure =
    culprit === undefined ? undefined : reportFailure(inquiry, machine.viewOf(world, culprit), machine.machine);
  return {
    holds: question.kind !== 'run',
    failure,
    ...(options.trace !== false && { trace: traceOfThreads(run, asked.examiner) }),
  };
}

/** Why a run does not show the fault. */
export function objectionTo(run: Run, { question, property, examiner }: ThreadQuery): string | undefined {
  const objection = examiner.objectionTo(run);
  if (objection || question.kind !== 'run') return objection;
  return property?.isViolatedBy(examiner.wordOf(run, question.atoms)) ? undefined : 'the run satisfies the property';
}

import { NO_VALUES, type Threading } from '@moped/system';
import { findFault, lightestSchedule, type Run, reject, runOf, type Schedule, type ThreadTask } from '@moped/threads';
import type { Answer } from '../answer.js';
import type { Query } from '../api/request.js';
import type { Trace } from '../api/result.js';
import { noStart } from '../caveats/starts.js';
import type { Inquiry } from '../inquiry.js';
import { reportFailure } from '../traces/failure.js';
import { concreteRunOf, traceOfThreads } from '../traces/threads.js';
import { counted, noteOnFailures, reportBounds, threadLooks } from './caveats.js';
import { type ThreadQuery, threadQueryOf, threadTaskOf } from './question.js';

/** The interpreter knows no reduction, so it follows only so many steps after threads have got stuck. */
const STEPS_FOR_A_SECOND_OPINION = 3000;

/** Answers a query about a model with threads. */
export function checkThreads(inquiry: Inquiry, query: Query, threading: Threading): Answer {
  const { options, diagnostics, established } = inquiry;
  const asked = threadQueryOf(inquiry, query, threading);
  const { question, machine } = asked;
  inquiry.takesContexts = question.kind !== 'stuck';
  const outcome = findFault({
    ...threadTaskOf(inquiry, machine.program, question),
    attempts: options.attempts,
    spreading: spreadingOf(inquiry),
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
  established.verdict = question.kind === 'run' ? 'NO' : 'YES';
  const { run, trace } = shownRun(inquiry, asked, outcome.witness);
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
    ...(run.stuck && { looks: () => noteOnFailures(inquiry, asked) }),
    ...(options.trace !== false && { trace }),
    ...(options.harness && { run: concreteRunOf(run, machine) }),
  };
}

/** Replays the way to a fault or, if that is asked for, a lightest one. */
export function shownRun(inquiry: Inquiry, asked: ThreadQuery, found: Schedule): { run: Run; trace: Trace<unknown> } {
  const { options, model, meter } = inquiry;
  const { machine, question, examiner } = asked;
  const weights = options.trace === false ? undefined : inquiry.weightsFor(model);
  const task = threadTaskOf(inquiry, machine.program, question);
  const schedule = weights ? lightestSchedule(task, weights, options.shortest === true) : found;
  meter.phase = 'replaying the trace';
  const run = runOf(machine, schedule);
  const objection = objectionTo(run, asked, STEPS_FOR_A_SECOND_OPINION);
  if (objection) reject(objection);
  return { run, trace: traceOfThreads(run, examiner, weights) };
}

/** Why a run does not show the fault. */
export function objectionTo(
  run: Run,
  { question, property, examiner }: ThreadQuery,
  mostSteps = Number.POSITIVE_INFINITY,
): string | undefined {
  const objection = examiner.objectionTo(run, mostSteps);
  if (objection || question.kind !== 'run') return objection;
  return property?.isViolatedBy(examiner.wordOf(run, question.atoms)) ? undefined : 'the run satisfies the property';
}

/** The caveat of an endless atomic section depends on how far the states have been listed, which helpers would change. */
function spreadingOf(inquiry: Inquiry): ThreadTask['spreading'] {
  const spreading = inquiry.spreadingOver(inquiry.model.system);
  return spreading && 'takesFirst' in spreading.role && !spreading.role.takesFirst(false) ? undefined : spreading;
}

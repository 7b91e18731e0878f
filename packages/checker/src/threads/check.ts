import { NONE, type Threading } from '@moped/system';
import { findFault, type Run, reject, runOf } from '@moped/threads';
import type { Query } from '../api/request.js';
import type { Result, Step, Trace } from '../api/result.js';
import { Naming } from '../evidence/trace.js';
import type { Inquiry } from '../inquiry.js';
import type { Answer } from '../queries/answer.js';
import { reportFailure } from '../queries/reachability.js';
import { noteThatRunsEnd } from '../queries/runs.js';
import { type ThreadQuestion, threadQuestionOf } from './question.js';

/** Answers a query about a model with threads. */
export function checkThreads(
  inquiry: Inquiry,
  query: Query,
  threading: Threading,
): Pick<Result<never>, 'trace' | 'boundsMet'> & Pick<Answer, 'holds' | 'failure'> {
  const { options, meter, diagnostics } = inquiry;
  const asked = threadQuestionOf(inquiry, query, threading);
  const { question, machine } = asked;
  const { threads, contexts, symmetry = true, partialOrder = true, attempts } = options;
  const task = { program: machine.program, question, bounds: { threads, contexts }, symmetry, partialOrder, attempts };
  const outcome = findFault({ ...task, strategy: { ...options, attempts: undefined }, meter });
  inquiry.attempts = outcome.attempts;
  if (question.kind === 'run') inquiry.buchiStates = question.automaton.edges.length;
  if (!outcome.schedule) {
    if (outcome.hasSeenEnd && options.finiteRuns !== 'stutter' && options.noteFiniteRuns !== false)
      noteThatRunsEnd(diagnostics);
    const limits = outcome.met.map((bound) => counted(options[bound] as number, bound));
    if (limits.length > 0)
      diagnostics.note(
        `this answer is bounded: it speaks only of runs with at most ${limits.join(' and ')}`,
        undefined,
        'a fault may need more',
      );
    return { holds: question.kind === 'run', ...(limits.length > 0 && { boundsMet: outcome.met }) };
  }
  meter.phase = 'replaying the trace';
  const run = runOf(machine, outcome.schedule);
  const objection = objectionTo(run, asked);
  if (objection) reject(objection);
  const { world } = run.moments[run.moments.length - 1];
  if (world.hasSkippedStart)
    diagnostics.note(
      `in this run, a start does nothing because of the bound of ${counted(threads as number, 'threads')}`,
    );
  const culprit = question.kind === 'assertions' ? asked.examiner.focusOf(world) : undefined;
  const failure =
    culprit === undefined ? undefined : reportFailure(inquiry, machine.viewOf(world, culprit), machine.machine);
  return { holds: question.kind !== 'run', failure, ...(options.trace !== false && { trace: traceOf(run, asked) }) };
}

/** Why a run does not show the fault. */
export function objectionTo(run: Run, { question, property, examiner }: ThreadQuestion): string | undefined {
  const objection = examiner.objectionTo(run);
  if (objection || question.kind !== 'run') return objection;
  return property?.isViolatedBy(examiner.wordOf(run, question.atoms)) ? undefined : 'the run satisfies the property';
}

function counted(count: number, plural: string): string {
  return `${count} ${count === 1 ? plural.slice(0, -1) : plural}`;
}

function traceOf({ moments, loopStart }: Run, { machine, examiner }: ThreadQuestion): Trace<never> {
  const last = moments[moments.length - 1];
  const afterLast = loopStart === undefined ? examiner.focusOf(last.world) : moments[loopStart + 1].mover;
  function* steps(): Iterable<Step> {
    const namings: Naming[] = [];
    const shared = new Naming(machine.machine);
    let thread = 0;
    for (const [at, { world, rule }] of moments.entries()) {
      const next = moments[at + 1]?.mover ?? afterLast ?? NONE;
      if (next !== NONE) thread = next;
      while (namings.length < world.threads.length) namings.push(new Naming(machine.machine));
      const stacks = world.threads.map(({ top }, each) => namings[each].stackOf(top));
      yield {
        ...shared.describe(machine.viewOf(world, NONE)),
        top: stacks[thread],
        thread,
        stacks,
        ...(rule !== NONE && { rule: machine.program.model.describeRule(rule) }),
        inLoop: loopStart !== undefined && at > loopStart,
      };
    }
  }
  return { kind: loopStart === undefined ? 'path' : 'lasso', length: BigInt(moments.length - 1), steps };
}

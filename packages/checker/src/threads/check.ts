import { NO_VALUES, NONE, type Threading } from '@moped/system';
import { findFault, type Run, reject, runOf } from '@moped/threads';
import type { Query } from '../api/request.js';
import type { Result, Step, Trace } from '../api/result.js';
import { noStart } from '../caveats/starts.js';
import { Naming } from '../evidence/trace.js';
import type { Inquiry } from '../inquiry.js';
import type { Answer } from '../queries/answer.js';
import { reportFailure } from '../queries/reachability.js';
import { counted, reportBounds, threadLooks } from './caveats.js';
import { type ThreadQuestion, threadQuestionOf, threadTaskOf } from './question.js';
import { stillThreads } from './standstill.js';

/** Answers a query about a model with threads. */
export function checkThreads(
  inquiry: Inquiry,
  query: Query,
  threading: Threading,
): Pick<Result<never>, 'trace' | 'boundsMet'> & Pick<Answer, 'holds' | 'failure' | 'looks'> {
  const { options, meter, diagnostics, established } = inquiry;
  const asked = threadQuestionOf(inquiry, query, threading);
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
  if (!outcome.schedule) {
    reportBounds(inquiry, machine.program, outcome.met);
    const hasStart = machine.start(NO_VALUES) !== undefined;
    if (!hasStart) inquiry.addCaveat(noStart(inquiry));
    const looks = () => (hasStart ? threadLooks(inquiry, asked, outcome) : []);
    return { holds: question.kind === 'run', looks, ...(outcome.met.length > 0 && { boundsMet: outcome.met }) };
  }
  meter.phase = 'replaying the trace';
  const run = runOf(machine, outcome.schedule);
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
  return { holds: question.kind !== 'run', failure, ...(options.trace !== false && { trace: traceOf(run, asked) }) };
}

/** Why a run does not show the fault. */
export function objectionTo(run: Run, { question, property, examiner }: ThreadQuestion): string | undefined {
  const objection = examiner.objectionTo(run);
  if (objection || question.kind !== 'run') return objection;
  return property?.isViolatedBy(examiner.wordOf(run, question.atoms)) ? undefined : 'the run satisfies the property';
}

function traceOf(run: Run, { machine, examiner, question }: ThreadQuestion): Trace<never> {
  const { moments, loopStart } = run;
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
  const still = question.kind === 'deadlock' || question.kind === 'run' ? stillThreads(run, machine, examiner) : [];
  return {
    kind: loopStart === undefined ? 'path' : 'lasso',
    length: BigInt(moments.length - 1),
    ...(still.length > 0 && { stillThreads: still }),
    steps,
  };
}

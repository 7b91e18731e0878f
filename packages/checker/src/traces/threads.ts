import { type ConcreteRun, NONE, type RuleWeights } from '@moped/system';
import { type Examiner, type Run, seeksState, type ThreadMachine } from '@moped/threads';
import type { Step, Trace } from '../api/result.js';
import { Naming } from './naming.js';
import { stillThreads } from './standstill.js';

/** A run of threads as the user sees it. */
export function traceOfThreads(run: Run, examiner: Examiner, weights: RuleWeights | undefined): Trace<unknown> {
  const { machine, question } = examiner;
  const { moments, loopStart } = run;
  const last = moments[moments.length - 1];
  const afterLast =
    loopStart === undefined ? (run.stuck?.[0] ?? examiner.focusOf(last.world)) : moments[loopStart + 1].mover;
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
        ...shared.describe(machine.viewOf(world, NONE), namings),
        top: stacks[thread],
        thread,
        stacks,
        ...(rule !== NONE && { rule: machine.program.model.describeRule(rule) }),
        inLoop: loopStart !== undefined && at > loopStart,
      };
    }
  }
  const stem = moments.slice(1, loopStart === undefined ? undefined : loopStart + 1);
  const still = seeksState(question) ? [] : stillThreads(run, machine, examiner);
  return {
    kind: loopStart === undefined ? 'path' : 'lasso',
    length: BigInt(moments.length - 1),
    ...(weights && {
      weight: stem.reduce((sum, { rule }) => weights.combine(sum, weights.of(rule)), weights.identity),
    }),
    ...(still.length > 0 && { stillThreads: still }),
    steps,
  };
}

export function concreteRunOf({ moments, loopStart = moments.length }: Run, machine: ThreadMachine): ConcreteRun {
  const moves = moments
    .slice(1)
    .flatMap(({ mover, rule }, at) =>
      rule === NONE ? [] : { before: machine.viewOf(moments[at].world, mover), rule, inLoop: at >= loopStart },
    );
  return {
    start: machine.viewOf(moments[0].world, 0),
    moves,
    end: machine.viewOf(moments[moments.length - 1].world, 0),
  };
}

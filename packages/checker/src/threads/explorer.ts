import { and, constant, type HeadSet, type Meter, NONE, type Outline } from '@moped/system';
import { Examiner, findFault, runOf, type ThreadMachine, type ThreadQuestion } from '@moped/threads';
import type { AssertionPlace } from '../api/findings.js';
import type { Ending, Explorer, RunPattern } from '../caveats/explorer.js';
import { fairnessOf } from '../fairness.js';
import type { Inquiry } from '../inquiry.js';
import type { Combination } from '../properties/propositions.js';
import { failureAt } from '../traces/failure.js';
import { stillThreads } from '../traces/standstill.js';
import { threadTaskOf } from './question.js';

/** It holds when all threads have ended. */
const ALL_ENDED: HeadSet = {
  conditionAt: (_, symbol) => constant(symbol === NONE),
  heads: () => [{ control: 0, symbol: NONE }],
};

/** Explores a model with threads, within the user's bounds. */
export class ThreadExplorer implements Explorer {
  constructor(
    private readonly inquiry: Inquiry,
    private readonly machine: ThreadMachine,
  ) {}

  reaches(atoms: readonly HeadSet[], combine: Combination, meter: Meter): boolean {
    return this.find({ kind: 'reach', atoms, combine }, meter) !== undefined;
  }

  failingAssertion(meter: Meter): AssertionPlace | undefined {
    const { machine } = this;
    const found = this.findRun({ kind: 'assertions' }, meter);
    if (!found) return undefined;
    const { world } = found.run.moments[found.run.moments.length - 1];
    return failureAt(machine.viewOf(world, found.examiner.focusOf(world) ?? NONE), machine.machine);
  }

  hasRun(pattern: RunPattern, meter: Meter): boolean {
    return this.find(this.runQuestion(pattern, this.inquiry.options.finiteRuns === 'stutter'), meter) !== undefined;
  }

  /** The check has found no infinite run that a pattern accepts, so one that is found now ends. */
  ending(pattern: RunPattern | undefined, meter: Meter): Ending | undefined {
    const { program } = this.machine;
    const found = this.findRun(pattern ? this.runQuestion(pattern, true) : { kind: 'deadlock' }, meter);
    const blocked =
      found && stillThreads(found.run, this.machine, found.examiner).find(({ state }) => state === 'blocked');
    if (blocked) return { isDeadlock: true, location: blocked.location };
    const ends = found !== undefined || (!pattern && this.reaches([ALL_ENDED], and, meter));
    return ends
      ? { isDeadlock: false, location: (program.model.outline as Outline).endOf(program.threading.entries[0]) }
      : undefined;
  }

  private runQuestion(pattern: RunPattern, stutters: boolean): ThreadQuestion {
    return { kind: 'run', ...pattern, fairness: fairnessOf(this.inquiry.options), stutters };
  }

  private find(question: ThreadQuestion, meter: Meter) {
    const { inquiry, machine } = this;
    return findFault({ ...threadTaskOf(inquiry, machine.program, question), strategy: inquiry.sideStrategy, meter })
      .witness;
  }

  private findRun(question: ThreadQuestion, meter: Meter) {
    const schedule = this.find(question, meter);
    return schedule && { run: runOf(this.machine, schedule), examiner: new Examiner(this.machine, question) };
  }
}

import {
  areEqual,
  type Configuration,
  chainsBetween,
  type Destination,
  depthOf,
  lowestDepth,
  type Machine,
  mismatchOf,
  pollNow,
  type RuleInfo,
  startingChain,
} from '@moped/system';
import { ConfigurationReader } from './configurations.js';
import { describeJump, describeRule, describeStack, describeWrongValues } from './reasons.js';
import { Rejection } from './rejection.js';
import type { SavedStep } from './saved.js';

/** One way in which the model can make a step. */
export interface Way {
  readonly rules: readonly number[];
  readonly weight: bigint;
  /** The least depth of the stack during the step. */
  readonly lowest: number;
}

/** Follows saved steps through the model, and rejects one that the model cannot make. */
export class Walk {
  at: Configuration;
  private readonly reader: ConfigurationReader;

  constructor(
    readonly machine: Machine,
    first: SavedStep,
    private readonly stutters: boolean,
  ) {
    const { model } = machine;
    this.reader = new ConfigurationReader(machine);
    const start = this.read(first);
    this.at = start.configuration;
    if (first.rule) throw new Rejection('it names a rule, but the initial configuration follows from none');
    const chain = startingChain(machine, start);
    const mismatch = chain && mismatchOf(machine, undefined, chain, this.at);
    if (!chain || mismatch?.wrong.length === 0)
      throw new Rejection(`${describeStack(this.at, model)} is not an initial configuration`);
    if (mismatch) throw new Rejection(describeWrongValues(mismatch, 'initially', model));
  }

  /** Gives at least one way. */
  take(step: SavedStep): Way[] {
    const { machine, at: from } = this;
    const { model } = machine;
    pollNow();
    const destination = this.read(step);
    const to = destination.configuration;
    this.at = to;
    const attempts = chainsBetween(machine, from, destination).map((chain) => {
      const info = model.describeRule(chain.rules[0]);
      return { chain, info, isMeant: fits(step.rule, info), mismatch: mismatchOf(machine, from, chain, to) };
    });
    const ways = attempts
      .filter(({ isMeant, mismatch }) => isMeant && !mismatch)
      .map(({ chain }) => ({ rules: chain.rules, weight: model.weightOf(chain.rules[0]), lowest: lowestDepth(chain) }));
    if (ways.length > 0) return ways;

    const stays = from.control === to.control && from.top === to.top && areEqual(from.globals, to.globals);
    if (stays && !step.rule && machine.hasEnded(from)) {
      if (this.stutters) return [{ rules: [], weight: 1n, lowest: depthOf(to.top) }];
      throw new Rejection('the run has ended, and goes on only in a lasso found with --finite-runs stutter');
    }

    const other = attempts.find(({ mismatch }) => !mismatch);
    if (other && step.rule)
      throw new Rejection(`it is made by ${describeRule(other.info, model)}, not by ${describeRule(step.rule, model)}`);
    const meant = attempts.filter(({ isMeant }) => isMeant);
    const closest = meant.find(({ mismatch }) => mismatch?.wrong.length) ?? meant[0] ?? attempts[0];
    if (!closest?.mismatch) throw new Rejection(describeJump(from, to, model));
    const rule = describeRule(closest.info, model);
    if (closest.mismatch.wrong.length > 0)
      throw new Rejection(describeWrongValues(closest.mismatch, `after ${rule}`, model));
    throw new Rejection(`with the values of the step before, ${rule} does not lead to ${describeStack(to, model)}`);
  }

  private read(step: SavedStep): Destination {
    if (step.folded === undefined) return this.reader.next(step);
    throw new Rejection(
      `it folds ${step.folded} steps that the file does not hold, so it cannot be checked; save the trace with --max-steps all`,
    );
  }
}

function fits(stated: SavedStep['rule'], { label, line }: RuleInfo): boolean {
  return (stated?.label ?? label) === label && (stated?.line ?? line) === line;
}

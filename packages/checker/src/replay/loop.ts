import { type Configuration, depthOf, localsOf, type Model, type StackFrame } from '@moped/system';
import { describeStack, nameOf } from './reasons.js';
import { Rejection } from './rejection.js';

/** One time round the loop of a lasso. */
export interface Round {
  readonly from: Configuration;
  readonly to: Configuration;
  /** The least depth of the stack on the way. */
  readonly lowest: number;
}

/**
 * Rejects a round that does not restore all that it has read, the `drifting` variables aside. Gives what else the next round can depend on: how the
 * stack patterns saw the rest of the stack. Once that recurs, the rounds do too.
 */
export function requireRepeatable({ from, to, lowest }: Round, model: Model, drifting: readonly string[]): string {
  const cannotRepeat = (reason: string) => new Rejection(`the loop cannot repeat: ${reason}`);
  const elsewhere = () =>
    cannotRepeat(`it begins at ${describeStack(from, model)} and ends at ${describeStack(to, model)}`);
  const requireSame = (before: readonly bigint[], after: readonly bigint[], frame?: StackFrame) => {
    const scope = frame ? localsOf(model.system, frame.symbol) : model.system.globals;
    const at = before.findIndex(
      (value, position) => value !== after[position] && !drifting.includes(scope[position].name),
    );
    if (at >= 0) throw cannotRepeat(`${nameOf({ variable: scope[at], frame }, model)} does not end as it began`);
  };

  const depth = depthOf(from.top);
  if (from.control !== to.control || depthOf(to.top) < depth) throw elsewhere();
  let [before, after] = [from.top, to.top];
  for (; before && before.depth >= lowest; [before, after] = [before.below, after.below]) {
    if (before.symbol !== after?.symbol) throw elsewhere();
    requireSame(before.locals, after.locals, after);
  }
  requireSame(from.globals, to.globals);
  return `${depth - lowest} ${before?.matching}`;
}

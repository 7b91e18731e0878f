import { STAY } from '../system/path.js';
import type { Drift } from './drift.js';
import type { Configuration, Firing, Machine, Values } from './machine.js';

export interface Transition extends Firing {
  /** Does it leave a visible configuration, and so count as a step of the user's model? */
  readonly isVisible: boolean;
  /** For a push, perhaps: the callee's execution, up to its pop. */
  readonly call?: Call;
}

/** Calls that go the same way from the same values share one. */
export interface Call {
  readonly transitions: readonly Transition[];
  readonly exit: { readonly control: number; readonly globals: Values };
}

/** A path with all its values, every rule of which the interpreter has fired. */
export interface Execution {
  readonly start: Configuration;
  readonly stem: readonly Transition[];
  /** Where the stem ends. */
  readonly end: Configuration;
  /** Of a lasso: it leads from `end` to a configuration from which it can repeat. */
  readonly loop?: readonly Transition[];
  /** At `end`, what the loop does not restore. */
  readonly drift?: Drift;
  /** Every call, after those that it makes. */
  readonly calls: readonly Call[];
}

/** The configuration after a transition's own rule; a call that it begins is still to come. */
export function advance(machine: Machine, from: Configuration, transition: Transition): Configuration {
  return transition.rule === STAY ? from : machine.after(from, transition);
}

/** The configuration after a call, from the one at its entry. */
export function returnFrom(entry: Configuration, { exit }: Call): Configuration {
  return { ...exit, top: entry.top?.below };
}

/** Folds the visible transitions of an execution's parts, doing each shared call once. */
export function measure<T>(
  execution: Execution,
  monoid: { readonly identity: T; combine(earlier: T, later: T): T },
  weigh: (rule: number) => T,
): { of(transitions: readonly Transition[]): T; ofCall(call: Call): T } {
  const totals = new Map<Call, T>();
  const ofCall = (call: Call) => totals.get(call) as T;
  const of = (transitions: readonly Transition[]) => {
    let total = monoid.identity;
    for (const { rule, isVisible, call } of transitions) {
      if (isVisible) total = monoid.combine(total, weigh(rule));
      if (call) total = monoid.combine(total, ofCall(call));
    }
    return total;
  };
  for (const call of execution.calls) totals.set(call, of(call.transitions));
  return { of, ofCall };
}

export interface Passage {
  readonly before: Configuration;
  readonly transition: Transition;
  /** When calls are folded, after the transition's call. */
  readonly after: Configuration;
}

/** The transitions one by one, with those of their calls unless these are to be folded just then. */
export function* unfold(
  machine: Machine,
  from: Configuration,
  transitions: readonly Transition[],
  folds: () => boolean,
): Iterable<Passage> {
  const open = [transitions.values()];
  for (let before = from; open.length > 0; ) {
    const { value: transition } = open[open.length - 1].next();
    if (!transition) {
      open.pop();
      continue;
    }
    const entered = advance(machine, before, transition);
    const folded = folds();
    const after = transition.call && folded ? returnFrom(entered, transition.call) : entered;
    yield { before, transition, after };
    if (transition.call && !folded) open.push(transition.call.transitions.values());
    before = after;
  }
}

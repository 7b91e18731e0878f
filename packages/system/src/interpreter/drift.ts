import { Effects } from '../analysis/effects.js';
import type { Reference, Variable } from '../system/expression.js';
import { STAY } from '../system/path.js';
import { localsOf, type PushdownSystem } from '../system/system.js';
import { referencesOf } from '../system/traversal.js';
import { cached, Numbering } from '../tables/memo.js';
import { NONE } from '../tables/none.js';
import type { Call, Transition } from './execution.js';
import type { Configuration, Values } from './machine.js';

/**
 * The variables of a configuration that may have other values each time that a loop comes by, such as a counter that
 * nothing tests. The loop can repeat for ever if only assignments to such variables depend on them.
 */
export interface Drift {
  readonly globals: ReadonlySet<Variable>;
  /** None drift in the frames that are left out. */
  readonly top: DriftingFrame | undefined;
}

interface DriftingFrame {
  readonly locals: ReadonlySet<Variable>;
  readonly below: DriftingFrame | undefined;
}

export function isDrifting({ globals, top }: Drift, variable: Variable): boolean {
  return (variable.isGlobal ? globals : top?.locals)?.has(variable) ?? false;
}

/** The drifting variables, globals first and then from the top frame down. */
export function driftingVariables({ globals, top }: Drift): Variable[] {
  const variables = [...globals];
  for (let frame = top; frame; frame = frame.below) for (const local of frame.locals) variables.push(local);
  return variables;
}

/** Undefined if the rule may not fire every time. */
export function driftAfterRule(system: PushdownSystem, before: Drift, rule: number): Drift | undefined {
  if (rule === STAY) return before;
  const effect = Effects.of(system).ofRule(rule);
  const { writes, constraints } = system.actions[system.rules.action[rule]];
  const assigned = { next: new Set<Variable>(), saved: new Set<Variable>(), current: new Set<Variable>() };
  const drifted = (read: Reference) => effect.placeOf(read) === 'before' && isDrifting(before, read.variable);
  for (const { condition, defines } of constraints)
    if (defines && referencesOf(condition).some(drifted)) assigned[defines.copy].add(defines.variable);
  const drifts = (read: Reference) => drifted(read) || assigned[read.copy].has(read.variable);
  if (constraints.some(({ condition, defines }) => !defines && referencesOf(condition).some(drifts))) return undefined;

  const written = new Set(writes);
  const among = (scope: readonly Variable[], copy: 'next' | 'saved', continues: boolean) =>
    new Set(
      scope.filter((each) => assigned[copy].has(each) || (continues && !written.has(each) && isDrifting(before, each))),
    );
  let top = before.top?.below;
  if (effect.saved) top = { locals: among(effect.saved, 'saved', true), below: top };
  if (system.rules.nextSymbol[rule] !== NONE)
    top = { locals: among(effect.next ?? [], 'next', !effect.saved), below: top };
  return { globals: among(system.globals, 'next', true), top };
}

/** The same for transitions with their calls, each of which is followed once for each drift at its entry. */
export function driftAfter(
  system: PushdownSystem,
  before: Drift,
  transitions: readonly Transition[],
): Drift | undefined {
  const numbers = new Numbering<Variable>();
  const exits = new Map<Call, Map<string, Drift['globals']>>();
  const open: { rest: Iterator<Transition>; remember?(exit: Drift['globals']): void }[] = [
    { rest: transitions.values() },
  ];
  let drift: Drift | undefined = before;
  while (drift && open.length > 0) {
    const { done, value: transition } = open[open.length - 1].rest.next();
    if (done) {
      open.pop()?.remember?.(drift.globals);
      continue;
    }
    drift = driftAfterRule(system, drift, transition.rule);
    if (!drift || !transition.call) continue;
    const known: Map<string, Drift['globals']> = cached(exits, transition.call as Call, () => new Map());
    const key: string = [...drift.globals, ...(drift.top?.locals ?? [])].map((each) => numbers.numberOf(each)).join();
    const globals = known.get(key);
    if (globals) drift = { globals, top: drift.top?.below };
    else open.push({ rest: transition.call.transitions.values(), remember: (exit) => known.set(key, exit) });
  }
  return drift;
}

/**
 * The drift at the start of a loop that went from one configuration to another and read so many frames; undefined if
 * the loop may not repeat. `goRound` follows the loop once, and its last call begins with the result.
 */
export function driftOfLoop(
  system: PushdownSystem,
  { from, to, frames }: { from: Configuration; to: Configuration; frames: number },
  goRound: (before: Drift) => Drift | undefined,
): Drift | undefined {
  const differing = (scope: readonly Variable[], before: Values, after: Values) =>
    new Set(scope.filter((_, at) => before[at] !== after[at]));
  const globals = differing(system.globals, from.globals, to.globals);
  const locals: Set<Variable>[] = [];
  for (let [a, b] = [from.top, to.top]; a && b && locals.length < frames; [a, b] = [a.below, b.below])
    locals.push(differing(localsOf(system, a.symbol), a.locals, b.locals));
  const top = locals.reduceRight<DriftingFrame | undefined>((below, each) => ({ locals: each, below }), undefined);
  const drift = { globals, top };
  for (let count = -1; count !== driftingVariables(drift).length; ) {
    count = driftingVariables(drift).length;
    const after = goRound(drift);
    if (!after) return undefined;
    for (const global of after.globals) globals.add(global);
    for (let [frame, at] = [after.top, 0]; frame && at < locals.length; [frame, at] = [frame.below, at + 1])
      for (const local of frame.locals) locals[at].add(local);
  }
  return drift;
}

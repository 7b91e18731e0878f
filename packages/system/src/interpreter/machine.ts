import { positionIn } from '../analysis/masks.js';
import { automatonOfTest, StackMatcher } from '../patterns/matcher.js';
import { type Expression, type StackTest, TRUE, type Variable } from '../system/expression.js';
import type { Model } from '../system/model.js';
import { NO_VALUES, type Valuation } from '../system/path.js';
import { rulesAt, rulesByHead } from '../system/rule-index.js';
import { localsOf, type PushdownSystem, type Scope } from '../system/system.js';
import { NONE } from '../tables/none.js';
import { changesOf } from './changes.js';
import { type Givens, type Proposer, solve } from './solve.js';

/** The values of the globals, or of a scope, by position. */
export type Values = readonly bigint[];

export interface StackFrame {
  readonly symbol: number;
  readonly locals: Values;
  readonly below: StackFrame | undefined;
  readonly depth: number;
  /** For each stack test of the machine, its matcher's state after this frame. */
  readonly matching: readonly number[];
}

/** Of a stack, given its top frame. */
export function depthOf(top: { readonly depth: number } | undefined): number {
  return top?.depth ?? 0;
}

export interface Configuration {
  readonly control: number;
  readonly globals: Values;
  readonly top: StackFrame | undefined;
}

/** A rule with all the values that it leaves. */
export interface Firing {
  readonly rule: number;
  readonly globals: Values;
  readonly next: Values;
  readonly saved: Values;
}

const NOTHING: readonly never[] = [];

/** The concrete semantics of a model: one configuration and one rule at a time, without decision diagrams. */
export class Machine {
  private readonly system: PushdownSystem;
  private readonly tests: readonly StackTest[];
  private readonly matchers: readonly StackMatcher[];

  /** `queryTests` are the stack tests that `holds` may meet, besides the model's own. */
  constructor(
    readonly model: Model,
    queryTests: readonly StackTest[],
    readonly propose: Proposer,
  ) {
    this.system = model.system;
    this.tests = [...new Set([...model.checkpoints.keys(), ...queryTests])];
    this.matchers = this.tests.map((test) => new StackMatcher(automatonOfTest(test, model)));
  }

  /** An initial configuration with the chosen values, if there is one. */
  start(chosen: Valuation): Configuration | undefined {
    const { start, initial, globals } = this.system;
    const solution = solve([initial], {
      lookUp: (variable) => chosen.get(variable),
      matches: () => false,
      propose: this.propose,
    });
    if (!solution) return undefined;
    const valuesOf = (scope: Scope) =>
      scope.map((variable) => chosen.get(variable) ?? solution(variable, 'current') ?? 0n);
    const top = this.frame(start.symbol, valuesOf(localsOf(this.system, start.symbol)), undefined);
    return { control: start.control, globals: valuesOf(globals), top };
  }

  /** Fires a rule with the chosen values, finding the others. Undefined if the rule does not allow that. */
  fire(from: Configuration, rule: number, next: Valuation, saved: Valuation): Firing | undefined {
    const { rules, actions, globals } = this.system;
    if (from.control !== rules.control[rule] || from.top?.symbol !== rules.symbol[rule]) return undefined;
    const action = actions[rules.action[rule]];
    const { writes, constraints } = action;
    const isPush = rules.savedSymbol[rule] !== NONE;
    const [oldScope, oldLocals] = [localsOf(this.system, from.top.symbol), from.top.locals];
    const nextScope = rules.nextSymbol[rule] === NONE ? NOTHING : localsOf(this.system, rules.nextSymbol[rule]);
    if (writes.length + constraints.length === 0 && !isPush && nextScope === oldScope)
      return { rule, globals: from.globals, next: oldLocals, saved: NOTHING };

    const before = this.givensAt(from);
    const { written, conditions } = changesOf(action, before);
    const lookUp: Givens['lookUp'] = (variable, copy) => {
      if (copy === 'current') return before.lookUp(variable, copy);
      const continues = variable.isGlobal || copy === 'saved' || !isPush;
      const kept = continues && !written.has(variable) ? before.lookUp(variable, 'current') : undefined;
      return kept ?? (copy === 'next' ? next : saved).get(variable);
    };
    const solution = solve(conditions, { ...before, lookUp });
    if (!solution) return undefined;
    // A value that nothing decides stays as it was, so that traces show no needless change.
    const valuesOf = (scope: Scope, copy: 'next' | 'saved', old: Values | undefined) => {
      const valueAfter = (variable: Variable) => lookUp(variable, copy) ?? solution(variable, copy);
      if (!old) return scope.map((variable) => valueAfter(variable) ?? 0n);
      let values: bigint[] | undefined;
      for (const variable of written) {
        const at = positionIn(scope, variable);
        const value = at === undefined ? undefined : valueAfter(variable);
        if (at === undefined || value === undefined || value === old[at]) continue;
        values ??= [...old];
        values[at] = value;
      }
      return values ?? old;
    };
    const savedScope = isPush ? localsOf(this.system, rules.savedSymbol[rule]) : NOTHING;
    return {
      rule,
      globals: valuesOf(globals, 'next', from.globals),
      next: valuesOf(nextScope, 'next', !isPush && nextScope === oldScope ? oldLocals : undefined),
      saved: valuesOf(savedScope, 'saved', savedScope === oldScope ? oldLocals : undefined),
    };
  }

  after(from: Configuration, { rule, globals, next, saved }: Firing): Configuration {
    const { nextControl, nextSymbol, savedSymbol } = this.system.rules;
    let top = from.top?.below;
    if (savedSymbol[rule] !== NONE) top = this.frame(savedSymbol[rule], saved, top);
    if (nextSymbol[rule] !== NONE) top = this.frame(nextSymbol[rule], next, top);
    return { control: nextControl[rule], globals, top };
  }

  holds(condition: Expression, at: Configuration): boolean {
    return condition.kind === 'constant' ? condition.value : solve([condition], this.givensAt(at)) !== undefined;
  }

  isHidden({ control, top }: Configuration): boolean {
    return this.model.isHidden(control, top?.symbol ?? NONE);
  }

  /** Is the stack empty, or has the program halted? Outside programs, a run also ends where no rule applies. */
  hasEnded(at: Configuration): boolean {
    if (!at.top) return true;
    if (this.model.isProgram) return this.model.haltsAt?.(at.top.symbol) ?? false;
    return !rulesAt(rulesByHead(this.system), at.control, at.top.symbol).some(
      (rule) => this.fire(at, rule, NO_VALUES, NO_VALUES) && this.holds(this.model.appliesWhen?.(rule) ?? TRUE, at),
    );
  }

  frame(symbol: number, locals: Values, below: StackFrame | undefined): StackFrame {
    const { matchers } = this;
    const matching =
      matchers.length === 0 ? NOTHING : matchers.map((matcher, at) => matcher.push(below?.matching[at] ?? 0, symbol));
    return { symbol, locals, below, depth: (below?.depth ?? 0) + 1, matching };
  }

  /** Gives the `current` values of the variables in scope, and leaves all others open. */
  givensAt({ globals, top }: Configuration): Givens {
    const scope = top ? localsOf(this.system, top.symbol) : NOTHING;
    const lookUp = (variable: Variable) => {
      const position = positionIn(variable.isGlobal ? this.system.globals : scope, variable);
      return position === undefined ? undefined : (variable.isGlobal ? globals : top?.locals)?.[position];
    };
    return {
      lookUp: (variable, copy) => (copy === 'current' ? lookUp(variable) : undefined),
      matches: (test) => {
        const at = this.tests.indexOf(test);
        return this.matchers[at].accepts(top?.matching[at] ?? 0);
      },
      propose: this.propose,
    };
  }
}

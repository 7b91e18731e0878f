import { type Expression, FALSE, type Poll, type StackTest, type Variable } from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import type * as bp from '../grammar/tree.js';
import type { Failure } from '../integers/outcomes.js';
import type { ActionTable } from './actions.js';
import { DISCARD } from './declarations.js';
import { counted, type Reporter } from './reporter.js';
import type { Leaves, Value } from './values.js';
import type { Frame, Variables } from './variables.js';

/** What the lowering of one program shares. */
export interface Tables {
  readonly variables: Variables;
  readonly actions: ActionTable;
  readonly reporter: Reporter;
  readonly poll: Poll;
  readonly stackTests: StackTest[];
  /** By symbol, what a statement takes for granted. */
  readonly implicit: Map<number, readonly Failure[]>;
  /** Does every call return from its own callee? */
  readonly hasOwnStart: boolean;
  /** May `l$` be a local of other threads? Not where it could be a plain name. */
  mayStartThreads(): boolean;
  /** Targets that their assignment has again. Only Getafix allows that. */
  readonly overwritten: bp.Identifier[];
}

/** What a formula may contain beyond plain variables. */
export type Extras = 'none' | 'primes' | 'stack tests';

const EMPTY: readonly never[] = [];

/** Resolves the names in one phrase. */
export class Resolver implements Leaves {
  /** Is this a phrase in which `l$` may stand? */
  allowsTwins = false;
  private hasFailed = false;

  /** A global declaration has no frame. */
  constructor(
    private readonly tables: Tables,
    private readonly frame: Frame | undefined,
    private extras: Extras = 'none',
  ) {}

  value(formula: bp.Formula, extras: Extras = 'none'): Value {
    this.extras = extras;
    return this.tables.actions.values.of(formula, this);
  }

  values(formulas: readonly bp.Formula[]): readonly Value[] {
    return formulas.length === 0 ? EMPTY : formulas.map((formula) => this.value(formula));
  }

  canHold(formula: bp.Formula, extras: Extras = 'none'): Expression {
    return this.tables.actions.values.canBeTrue(this.value(formula, extras));
  }

  /** One for each target; undefined if their numbers differ. */
  assignedValues({ targets, values }: bp.Assignment): readonly Value[] | undefined {
    const lowered = this.values(values);
    if (values.length === targets.length) return lowered;
    const message = `this assigns ${counted(values.length, 'value')} to ${counted(targets.length, 'variable')}`;
    this.fail(targets[0], message, 'give one value for each variable');
    return undefined;
  }

  /** Undefined where a value is discarded, or overwritten by a later one. */
  targets(targets: readonly bp.Identifier[]): readonly (Variable | undefined)[] {
    if (targets.length === 0) return EMPTY;
    const found = targets.map((target) =>
      target.name === DISCARD && !this.tables.variables.lookUp(DISCARD, this.frame) ? undefined : this.lookUp(target),
    );
    const last = new Map(found.map((variable, at) => [variable, at]));
    const seen = new Set<Variable | undefined>();
    return found.map((variable, at) => {
      if (variable && seen.has(variable)) this.tables.overwritten.push(targets[at]);
      seen.add(variable);
      return last.get(variable) === at ? variable : undefined;
    });
  }

  variable(use: bp.VariableUse): Expression {
    const { pool } = this.tables.actions;
    const variable = this.lookUp(use);
    if (use.kind === 'primed' && this.extras !== 'primes')
      this.fail(use, `the new value of '${use.name}' can be used only after 'constrain'`, 'remove the prime');
    if (!variable) return FALSE;
    return use.kind === 'primed' && this.extras === 'primes' ? pool.next(variable) : pool.current(variable);
  }

  stackTest({ pattern, span }: Extract<bp.Formula, { kind: 'stack' }>): Expression {
    if (this.extras !== 'stack tests') {
      const message = "'stack(…)' can stand only in the condition of 'if', 'elsif', 'while', 'assume' or 'assert'";
      this.fail({ name: 'stack', start: span.start }, message, "test it with 'if'");
    }
    if (!pattern || this.hasFailed) return FALSE;
    const test: StackTest = { kind: 'stack', pattern, location: this.tables.reporter.source.locate(span) };
    this.tables.stackTests.push(test);
    return test;
  }

  lookUp(use: bp.Identifier): Variable | undefined {
    const { variables } = this.tables;
    const twin = () => (this.tables.mayStartThreads() ? variables.twinNamed(use.name, this.frame) : undefined);
    const variable = variables.lookUp(use.name, this.frame) ?? (this.allowsTwins ? twin() : undefined);
    if (!variable && twin())
      this.fail(
        use,
        `'${use.name}' can stand only in an assignment, a test, 'assume' or 'constrain'`,
        'it is a local of each other thread',
      );
    else if (!variable) {
      const spelling = suggest(use.name, variables.namesIn(this.frame));
      const remedy = this.frame
        ? `declare it: 'decl ${use.name};'`
        : 'an initial value can use the globals declared before it';
      this.fail(use, `unknown variable '${use.name}'`, spelling ?? remedy);
    }
    return variable;
  }

  private fail(at: bp.Identifier, message: string, hint: string): void {
    this.hasFailed = true;
    this.tables.reporter.atName(at, message, hint);
  }
}

import { Calculator, type Formulas, type Prover, type Term, type Terms } from '@moped/prover';
import type { Meter, Scope, Variable } from '@moped/system';
import { rangeOf, type State, type Values } from './state.js';

/** The values after a rule, for the constraints that mention them. */
export interface Later {
  readonly globals: Values;
  readonly next: { readonly scope: Scope; readonly values: Values };
  readonly saved: Later['next'];
}

/** What compiled expressions read. */
export class Environment {
  state!: State;
  later: Later | undefined = undefined;
  /** Results are remembered until this changes. */
  epoch = 0;
  /** The nodes evaluated since the work was last counted. */
  nodes = 0;
  readonly terms: Terms;
  readonly formulas: Formulas;
  readonly calculator: Calculator;
  readonly meter: Meter;

  constructor(
    { terms, formulas, meter }: Prover,
    readonly globals: Scope,
  ) {
    this.terms = terms;
    this.formulas = formulas;
    this.meter = meter;
    this.calculator = new Calculator(formulas);
  }

  enter(state: State, later?: Later): void {
    this.state = state;
    this.later = later;
    this.calculator.bounds = state.conditions;
    this.epoch++;
  }

  read(values: Values, position: number, variable: Variable): Term {
    const value = values[position];
    if (value && !value.form) return value;
    const { state, terms } = this;
    const range = value && state.conditions.rangeOf(value);
    if (range && range.low !== range.high) return value;
    values[position] = range ? terms.constant(range.low) : state.choose(terms, rangeOf(variable));
    return values[position];
  }
}

import { type Conditions, rangeOfWidth, type Term, type Terms } from '@moped/prover';
import { cached, type Head, type Mask, type Range, type Variable } from '@moped/system';

/** Values by position. One that is undefined is arbitrary, and gets an unknown when it is first read. */
export type Values = (Term | undefined)[];

/** The calls that are being followed in place. The one without `below` stands for the frame in which they began. */
export interface CallString {
  readonly id: number;
  /** Where the latest call returns to. */
  readonly returnSymbol: number;
  readonly below: CallString | undefined;
  /** Where the first frame was entered, if it is that of a summarised call. */
  readonly entry: Head | undefined;
  /** The globals that waiting frames need, and the top one does not touch. */
  readonly held: Mask;
}

/** A frame that waits for a call to return. Its locals are shared between states, and never written. */
export interface WaitingFrame {
  readonly symbol: number;
  readonly locals: Values;
  readonly below: WaitingFrame | undefined;
}

const knownRanges = new WeakMap<Variable, Range>();

/** A state holds a signed variable's value with its sign, though the system's terms read its bits without one. */
export function rangeOf(variable: Variable): Range {
  return cached(knownRanges, variable, () =>
    rangeOfWidth({ bits: variable.bits, isSigned: variable.isSigned ?? false }),
  );
}

/**
 * A set of configurations: those that its values give, for all values of the unknowns that meet the conditions. Rules
 * change it in place.
 */
export class State {
  /** The values with which the summarised call was entered, within which it lies. */
  entry: Values = [];
  waiting: WaitingFrame | undefined = undefined;
  /** The index of the next unknown. */
  unknownCount = 0;

  constructor(
    public control: number,
    public symbol: number,
    public calls: CallString,
    public globals: Values,
    public locals: Values,
    public conditions: Conditions,
  ) {}

  copy(): State {
    const { control, symbol, calls, globals, locals, conditions } = this;
    const copy = new State(control, symbol, calls, globals.slice(), locals.slice(), conditions.copy());
    copy.entry = this.entry;
    copy.waiting = this.waiting;
    copy.unknownCount = this.unknownCount;
    return copy;
  }

  choose(terms: Terms, range: Range): Term {
    return terms.of(terms.unknown(this.unknownCount++, range));
  }

  /** Goes on in the frame that waits. */
  pop(): void {
    const { symbol, locals, below } = this.waiting as WaitingFrame;
    this.symbol = symbol;
    this.locals = locals.slice();
    this.waiting = below;
    this.calls = this.calls.below ?? this.calls;
  }
}

/** Some values of a state, with an unknown that the state does not use in place of each that is undefined. */
export function withUnknowns(
  values: Values,
  variables: readonly Variable[],
  { unknownCount }: State,
  terms: Terms,
): Term[] {
  return values.map((value, at) => value ?? terms.of(terms.unknown(unknownCount + at, rangeOf(variables[at]))));
}

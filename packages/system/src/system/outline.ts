import type { Location } from '../errors/diagnostics.js';
import type { AssertionKind } from '../errors/partial-result.js';
import type { Expression } from './expression.js';

/**
 * Where a model says nothing of how a run goes on: at a construct that it cannot express, or where it has no room for
 * another copy of something.
 */
export type Gap = 'construct' | 'capacity';

export interface Assertion {
  /** A gap discards its paths as a failed assertion does, so it is listed among them. */
  readonly gap?: Gap;
  readonly kind: AssertionKind;
  readonly symbol: number;
  readonly location: Location;
  /** The `assert` statement, or in words what is taken for granted. */
  readonly text: string;
  /** Over the `current` values at the symbol. */
  readonly failure: Expression;
}

export interface Statement {
  readonly symbol: number;
  readonly procedure: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly lastLine: number;
}

/** The head of an `if`, `elsif` or `while`. */
export interface Test {
  readonly symbol: number;
  readonly location: Location;
  readonly text: string;
  readonly canBeTrue: Expression;
  readonly canBeFalse: Expression;
  /** The outcome that each of the symbol's rules stands for, in their order. */
  readonly outcomes: readonly boolean[];
}

export interface Obstacle {
  /** Words for it, such as `this 'assume'`. */
  readonly name: string;
  readonly text: string;
  readonly location: Location;
}

/** The parts of a program that questions about all of it report on, each in source order. */
export interface Outline {
  /** Does some statement take something for granted? */
  readonly hasImplicitAssertions: boolean;
  readonly hasGaps: boolean;
  /** All of them, or those of one statement. */
  assertions(symbol?: number): Assertion[];
  /** A procedure's `end` is none. */
  statements(): Statement[];
  tests(): Test[];
  /** Does it lie in a procedure that the user has not written? */
  isLibrary(symbol: number): boolean;
  locate(symbol: number): Location;
  /** The `end` of the symbol's procedure. */
  endOf(symbol: number): Location;
  /** What blocks a path that can take no step at the symbol: a statement or an `enforce` clause. */
  obstacleAt(symbol: number): Obstacle;
}

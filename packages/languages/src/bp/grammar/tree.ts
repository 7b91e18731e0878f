import type { Span, StackPattern } from '@moped/system';
import type { Identifier } from '../../program/reporter.js';

export type { Identifier };

/** `x`, or with an index as its operand `a[i]`. `'x` is the value after a statement. */
export interface VariableUse extends Identifier, Compound<[] | [index: Formula]> {
  readonly kind: 'variable';
  readonly isPrimed: boolean;
}

/** What is assigned to. */
export interface Target extends Identifier {
  readonly index?: Formula;
}

/** `x`, `x(BITS)`, `a[N]` or `a[M, N](BITS)`. */
export interface Declarator extends Identifier {
  readonly dimension?: readonly Formula[];
  readonly width?: Formula;
}

export type Calculation = '+' | '-' | '*' | '/' | '%' | '<<' | '>>';
export type Order = '<' | '<=' | '>=' | '>';

interface Compound<Operands> {
  readonly operands: Readonly<Operands>;
  /** How many operators, negations aside, lie on the longest way down. */
  readonly depth: number;
}

interface Quantified extends Compound<[low: Formula, high: Formula, body: Formula]> {
  readonly isUniversal: boolean;
  readonly variable: Identifier;
  readonly start: number;
}

export type Formula =
  | { readonly kind: 'constant'; readonly value: boolean; readonly start: number }
  /** 0 and 1 are Booleans too. */
  | { readonly kind: 'number'; readonly value: bigint; readonly start: number }
  /** It starts at its operator. `-x` is read as `0 - x`. */
  | ({ readonly kind: 'binary'; readonly operator: Calculation | Order; readonly start: number } & Compound<Formula[]>)
  /** Its operands are the arguments. */
  | ({ readonly kind: 'call'; readonly callee: Identifier; readonly end: number } & Compound<Formula[]>)
  | ({ readonly kind: 'quantified' } & Quantified)
  | ({ readonly kind: 'equality'; readonly operators: readonly ('=' | '!=')[] } & Compound<Formula[]>)
  | VariableUse
  /** `*` or `?`. */
  | { readonly kind: 'arbitrary'; readonly start: number }
  /** Written as `~`, it also takes an integer. */
  | ({ readonly kind: 'not'; readonly isTilde: boolean } & Compound<[Formula]>)
  /** A chain of one operator, or `c ? a : b`. A logical chain has a `&&` or `||`, and so takes no integers. */
  | ({ readonly kind: 'and' | 'or' | 'xor' | 'conditional'; readonly isLogical?: boolean } & Compound<Formula[]>)
  | ({ readonly kind: 'schoose'; readonly start: number } & Compound<[Formula, Formula]>)
  /** The pattern is undefined if it was faulty. */
  | { readonly kind: 'stack'; readonly pattern: StackPattern | undefined; readonly span: Span };

export interface Assignment {
  readonly kind: 'assign';
  readonly targets: readonly Target[];
  readonly values: readonly Formula[];
  readonly constraint: Formula | undefined;
}

export interface Call {
  readonly kind: 'call';
  readonly targets: readonly Target[];
  readonly callee: Identifier;
  readonly values: readonly Formula[];
  /** After its parentheses. */
  readonly end: number;
}

export interface Declaration {
  readonly kind: 'decl';
  readonly targets: readonly Declarator[];
  readonly initialiser: Assignment | Call | undefined;
}

/** `test` is the head of an `if`, `elsif` or `while`. `skip` is a `print` of nothing. */
export type Command =
  | Assignment
  | Call
  | Declaration
  | { readonly kind: 'test' | 'assume' | 'assert' | 'constrain' | 'enforce'; readonly condition: Formula }
  | { readonly kind: 'print' | 'return'; readonly values: readonly Formula[] }
  | { readonly kind: 'end_thread' | 'atomic_begin' | 'atomic_end' }
  /** The new thread's statement stands from `start` on. */
  | { readonly kind: 'start_thread'; readonly command: Command; readonly start: number }
  | { readonly kind: 'goto'; readonly labels: readonly Identifier[] }
  | { readonly kind: 'dead'; readonly targets: readonly Target[] };

/** A simple statement, or the head of a compound one. */
export interface Phrase extends Span {
  readonly kind: 'simple' | 'if' | 'elsif' | 'while';
  readonly command: Command;
}

/** A procedure's body is flat: a compound statement appears as its parts, which are known to nest properly. */
export type Statement = Phrase | ({ readonly kind: 'label' } & Identifier) | { readonly kind: 'else' | 'fi' | 'od' };

export interface Procedure extends Identifier {
  readonly parameters: readonly Declarator[];
  readonly resultCount: number;
  /** If some results are integers, their widths by position. */
  readonly resultWidths?: readonly (Formula | undefined)[];
  /** Undefined after a syntax error in it. */
  readonly body: readonly Statement[] | undefined;
  /** Where its `end` stands. */
  readonly end: number;
}

/** Takes a program piece by piece. */
export interface ProgramConsumer {
  defineConstant(name: Identifier, value: Formula): void;
  declareGlobals(declaration: Declaration): void;
  defineProcedure(procedure: Procedure): void;

  /** A syntax error has cost a declaration or a procedure's head, so names can no longer be trusted. */
  loseDefinition(): void;
}

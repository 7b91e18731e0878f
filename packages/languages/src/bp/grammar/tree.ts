import type { Span, StackPattern } from '@moped/system';
import type { SkimmedProcedure } from '../skimming/skimmed.js';

export interface Identifier {
  readonly name: string;
  readonly start: number;
}

/** `primed` is `'x`, the value after a statement. */
export interface VariableUse extends Identifier {
  readonly kind: 'variable' | 'primed';
}

/** A chain of one operator. `=` and `!=` associate with each other, so they are read as `xor` and `not`. */
export interface Chain {
  readonly kind: 'and' | 'or' | 'xor';
  readonly operands: readonly Formula[];
  /** How many operators, negations aside, lie on the longest way down. */
  readonly depth: number;
}

export type Formula =
  | { readonly kind: 'constant'; readonly value: boolean }
  | VariableUse
  /** `*` or `?`. */
  | { readonly kind: 'arbitrary'; readonly start: number }
  | { readonly kind: 'not'; readonly operand: Formula }
  | Chain
  /** `c ? a : b`. */
  | { readonly kind: 'conditional'; readonly operands: readonly [Formula, Formula, Formula]; readonly depth: number }
  | {
      readonly kind: 'schoose';
      readonly operands: readonly [Formula, Formula];
      readonly depth: number;
      readonly start: number;
    }
  /** The pattern is undefined if it was faulty. */
  | { readonly kind: 'stack'; readonly pattern: StackPattern | undefined; readonly span: Span };

export interface Assignment {
  readonly kind: 'assign';
  readonly targets: readonly Identifier[];
  readonly values: readonly Formula[];
  readonly constraint: Formula | undefined;
}

export interface Call {
  readonly kind: 'call';
  readonly targets: readonly Identifier[];
  readonly callee: Identifier;
  readonly values: readonly Formula[];
}

export interface Declaration {
  readonly kind: 'decl';
  readonly targets: readonly Identifier[];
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
  | { readonly kind: 'dead'; readonly targets: readonly Identifier[] };

/** A simple statement, or the head of a compound one. */
export interface Phrase extends Span {
  readonly kind: 'simple' | 'if' | 'elsif' | 'while';
  readonly command: Command;
}

/** A procedure's body is flat: a compound statement appears as its parts, which are known to nest properly. */
export type Statement = Phrase | ({ readonly kind: 'label' } & Identifier) | { readonly kind: 'else' | 'fi' | 'od' };

export interface Procedure extends Identifier {
  readonly parameters: readonly Identifier[];
  readonly resultCount: number;
  /** Undefined after a syntax error in it. */
  readonly body: readonly Statement[] | undefined;
  /** Where its `end` stands. */
  readonly end: number;
}

/** Takes a program piece by piece, so that no tree of the whole is ever held. */
export interface ProgramConsumer {
  declareGlobals(declaration: Declaration): void;
  defineProcedure(procedure: Procedure): void;
  defineSkimmed(procedure: SkimmedProcedure): void;
  isGlobal(name: string): boolean;
  /** A syntax error has cost a declaration or a procedure's head, so names can no longer be trusted. */
  loseDefinition(): void;
}

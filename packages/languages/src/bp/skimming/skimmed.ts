import type { Identifier, Procedure, ProgramConsumer } from '../grammar/tree.js';
import type { Lexer } from './lexer.js';

/** What a statement is, or a part of a compound one. */
export enum Form {
  Label,
  Skip,
  Goto,
  Assign,
  Dead,
  Call,
  Return,
  Assume,
  Assert,
  If,
  Elsif,
  While,
  Else,
  Fi,
  Od,
}

/** The numbers that describe a statement. */
export enum Field {
  Form,
  /** Its first token, and its last: the `:`, `;`, `then` or `do`. */
  Opening,
  Closer,
  /** Of a call or a return, how many values it has. Of a condition, 1 if it has variables and no constants. */
  Values,
  /** Of a call, how many variables it assigns. */
  Targets,
  Count,
}

/** A procedure in which there is no mistake of syntax, and no unknown variable. */
export interface SkimmedProcedure extends Identifier {
  readonly lexer: Lexer;
  readonly resultCount: number;
  readonly parameters: readonly Identifier[];
  /** By code: the parameters, the declared ones, then those that are only assigned. None hides a global. */
  readonly locals: readonly number[];
  /** The first assignment to each local that is neither declared nor read. */
  readonly unread: readonly Identifier[];
  /** The tokens of each `enforce`, less its keyword and its `;`. */
  readonly enforced: readonly (readonly [first: number, limit: number])[];
  /** The fields of one statement after another.  */
  readonly body: Int32Array;
  /** Where its `end` stands. */
  readonly end: number;
}

export interface SkimmingConsumer extends ProgramConsumer {
  defineProcedure(procedure: Procedure | SkimmedProcedure): void;
  /** What a name means outside any procedure: a Boolean scalar, or else an integer, an array or a constant. */
  globalNamed(name: string): 'plain' | 'typed' | undefined;
}

import type {
  AssertionKind,
  ComparisonOperator,
  Copy,
  Gap,
  Reference,
  Span,
  StackTest,
  Variable,
  Width,
} from '@moped/system';
import type { ArrayVariable, Locals } from './variables.js';

// The program form: what a reader makes of a programming language. Names are resolved and types are right, and each
// part knows its place in the user's text. Integers are exact, and never wrap unless `wrap` says so.

interface Operation<Kind extends string, Operands extends unknown[]> {
  readonly kind: Kind;
  /** They are evaluated from left to right. */
  readonly operands: Readonly<Operands>;
}

interface Placed {
  readonly at: Span;
}

/** An implicit assertion, with what it demands in words. */
export interface Check extends Placed {
  readonly kind: AssertionKind;
  readonly text: string;
  /** Set if it is no assertion, but marks where the model ends. `text` then names what lies beyond. */
  readonly gap?: Gap;
}

/** What must hold for a step to be taken. Without a check, the path is merely blocked where it does not. */
export interface Demand {
  readonly condition: Condition;
  readonly check: Check | undefined;
  /** The check fails, and the step is taken all the same. */
  readonly goesOn?: boolean;
}

/** A place between two steps of a procedure, compared by identity. */
export type Point = object;

export interface Way {
  readonly condition: Condition;
  readonly to: Point;
}

/** That the index is in range is an implicit assertion. */
export interface Element extends Operation<'element', [index: Integer]>, Placed {
  readonly array: ArrayVariable;
  readonly copy: Copy;
  /** Of a target: the statement's demands have seen to the range. */
  readonly isChecked?: boolean;
}

/**
 * A call within an expression, with its arguments as operands. Each further result of the same call follows directly,
 * without operands. None may stand in a constraint, an `enforced` condition, an initial value or a quantifier's body.
 */
export interface Result extends Operation<'result', Expression[]>, Placed {
  readonly callee: Signature;
  readonly position: number;
}

/** The variable of a quantifier, compared by identity. */
export interface Counter {
  readonly kind: 'counter';
}

/** The bounds are evaluated once, and must not choose. */
export interface Quantified extends Operation<'quantified', [low: Integer, high: Integer, body: Condition]>, Placed {
  readonly isUniversal: boolean;
  readonly counter: Counter;
}

/** Any value of the type that its place demands. An integer one can only be assigned. */
export const ARBITRARY = { kind: 'arbitrary' } as const;

/** `and`, `or`, `conditional` and `quantified` evaluate only the operands that they need. */
export type Condition =
  | { readonly kind: 'constant'; readonly value: boolean }
  | typeof ARBITRARY
  | Reference
  | Element
  | Result
  | StackTest
  | Operation<'not', [Condition]>
  | Operation<'and' | 'or' | 'xor', Condition[]>
  | Operation<'conditional', [Condition, Condition, Condition]>
  | (Operation<'compare', [Integer, Integer]> & Placed & { readonly operator: ComparisonOperator })
  | Quantified;

/** `/` and `%` round towards zero, and `>>` rounds down. A divisor of 0 and a negative shift fail an assertion. */
export type Operator = '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^';

export type Integer =
  | ({ readonly kind: 'number'; readonly value: bigint } & Placed)
  | Reference
  | Element
  | Result
  | Counter
  | (Operation<'arithmetic', [Integer, Integer]> & Placed & { readonly operator: Operator })
  | Operation<'conditional', [Condition, Integer, Integer]>
  | (Operation<'wrap', [Integer]> & Width)
  /** The operand without its implicit assertions, and 0 where it has no value. It must not choose. */
  | Operation<'total', [Integer]>
  /** Asserts that the operand lies within bounds. */
  | (Operation<'checked', [Integer]> & { readonly low: bigint; readonly high: bigint; readonly check: Check });

export type Expression = Condition | Integer;

/** A whole array gets the value in each element. */
export type Target = Variable | ArrayVariable | Element;

/** Without a target, the value is evaluated and discarded. An integer must be `checked`, unless it always fits. */
export interface Assignment {
  readonly target: Target | undefined;
  readonly value: Expression;
}

export interface Demanding {
  /** They are tested in order, before anything else is evaluated. Only commands that assign or call have them. */
  readonly demands?: readonly Demand[];
}

export interface Signature {
  readonly name: string;
  /** Where its name stands. */
  readonly start: number;
  readonly parameters: readonly Variable[];
  /** The hidden globals that carry them. */
  readonly results: readonly Variable[];
}

export interface Call extends Demanding {
  readonly callee: Signature;
  /** To the callee's parameters. */
  readonly arguments: readonly Assignment[];
  /** From its results. No value may fail to fit, and no index may read a global. */
  readonly results: readonly Assignment[];
}

export interface Label extends Span {
  readonly name: string;
}

/** One step of the program, unless it has calls within expressions. All values are evaluated before any is assigned. */
export type Command =
  /** No scalar is a target twice. The constraint is on the values before and after. */
  | { readonly kind: 'assign'; readonly assignments: readonly Assignment[]; readonly constraint?: Condition }
  /** The variables get any values that satisfy the constraint. */
  | { readonly kind: 'change'; readonly variables: readonly Variable[]; readonly constraint: Condition }
  /** `outcome` notes which way an `if` goes. Such a test is part of an expression, and no statement of the user's. */
  | {
      readonly kind: 'assume' | 'assert' | 'if' | 'elsif' | 'while';
      readonly condition: Condition;
      readonly outcome?: Variable;
    }
  /** It goes each way whose condition holds. `test` is the user's condition, if the ways are its two outcomes. */
  | {
      readonly kind: 'branch';
      readonly ways: readonly Way[];
      readonly assignments: readonly Assignment[];
      readonly test?: Span;
    }
  | ({ readonly kind: 'call' } & Call)
  /** It assigns to the procedure's results, or else leaves them arbitrary. */
  | { readonly kind: 'return'; readonly assignments: readonly Assignment[] }
  | { readonly kind: 'goto'; readonly labels: readonly Label[] }
  /** The new thread has a copy of the frame. Within a procedure, threads with the same text are interchangeable. */
  | { readonly kind: 'start thread'; readonly body: readonly Statement[]; readonly text: string }
  | { readonly kind: 'start thread at'; readonly label: Label }
  | { readonly kind: 'end thread' }
  /** Ends the program, with all its threads. `returns` says that it stands for the return of its procedure. */
  | { readonly kind: 'halt'; readonly amongThreads: boolean; readonly returns?: boolean }
  | { readonly kind: 'atomic'; readonly begins: boolean };

export type Step = Command &
  Demanding &
  Span & {
    /** It is not in the user's text, so it is never dead code. */
    readonly isImplicit?: boolean;
    /** What is shown in place of its text. */
    readonly caption?: string;
  };

/**
 * A body is flat: `fi` closes an `if` with its `elsif` and `else`, and `od` closes a `while`. A `jump` takes no step. If
 * it leads back, a step must follow its `point` directly.
 */
export type Statement =
  | Step
  | ({ readonly kind: 'label' } & Label)
  | { readonly kind: 'else' | 'fi' | 'od' }
  | { readonly kind: 'point' | 'jump'; readonly point: Point };

export interface Procedure {
  readonly signature: Signature;
  /** With the parameters. */
  readonly locals: Locals;
  /** A path on which one of these becomes false within the procedure is discarded. */
  readonly enforced: readonly ({ readonly condition: Condition } & Span)[];
  readonly body: readonly Statement[];
  /** Set if no expression in it has a `result` or tests the stack, which saves looking. */
  readonly isPlain?: boolean;
  /** The text that ends it. */
  readonly end: Span;
  /** The user has not written it. */
  readonly isLibrary?: boolean;
  /** Can a callee or another thread change the variable? By default that holds of the globals alone. */
  isShared?(variable: Variable): boolean;
}

export function isInteger(expression: Expression): expression is Integer {
  if (expression.kind === 'conditional') return isInteger(expression.operands[1]);
  if (expression.kind === 'variable') return expression.variable.type === 'int';
  if (expression.kind === 'result') return expression.callee.results[expression.position].type === 'int';
  if (expression.kind === 'element') return expression.array.type === 'int';
  return ['number', 'counter', 'arithmetic', 'wrap', 'total', 'checked'].includes(expression.kind);
}

/** An element's index, with the assertion that it is in range. */
export function checkedIndex({ array: { name, first, cells }, operands, at }: Element): Integer {
  const last = first + cells.length - 1;
  const check = { kind: 'index', at, text: `the index of '${name}' is from ${first} to ${last}` } as const;
  return { kind: 'checked', operands, low: BigInt(first), high: BigInt(last), check };
}

/** The expression and all its parts, from left to right. One that is shared is listed once. */
export function partsOf(expression: Expression): Expression[] {
  const parts = new Set<Expression>();
  const visit = (part: Expression) => {
    if (parts.size < parts.add(part).size && 'operands' in part) for (const operand of part.operands) visit(operand);
  };
  visit(expression);
  return [...parts];
}

/** The targets that are elements of arrays, and so have an index to evaluate. */
export function targetElementsOf(assignments: readonly Assignment[]): Element[] {
  return assignments.flatMap(({ target }) => (target && 'kind' in target ? target : []));
}

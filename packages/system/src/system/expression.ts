import type { Location } from '../errors/diagnostics.js';
import type { StackPattern } from './stack-pattern.js';

/**
 * A scalar, or one element of an array. Compared by identity: locals of one name and type are one object in
 * all the scopes that have them, so that equal statements of different procedures share their action.
 */
export interface Variable {
  /** As a trace shows it: `x`, `a[3]`, `{p==0}`. */
  readonly name: string;
  readonly type: 'bool' | 'int';
  readonly bits: number;
  readonly isGlobal: boolean;
  /** Its bits are shown in two's complement. Terms read them without a sign. */
  readonly isSigned?: boolean;
  /** The name of the array that this is an element of. */
  readonly array?: string;
  /** Introduced by lowering, such as a returned value on its way; never shown. */
  readonly hidden?: boolean;
  /** A local that lowering has introduced, and that lasts beyond a step. Traces keep it apart from the user's own. */
  readonly isTemporary?: boolean;
}

/** Which value of a variable: before a rule, after it (`x'`), or in the frame that a push saves (`x''`). */
export type Copy = 'current' | 'next' | 'saved';

export interface Reference {
  readonly kind: 'variable';
  readonly variable: Variable;
  readonly copy: Copy;
}

/** `elements[index - first]`. Out of range it is false as a Boolean and undefined as a term. */
export interface Element {
  readonly kind: 'element';
  readonly elements: readonly Variable[];
  readonly first: number;
  readonly index: Term;
  readonly copy: Copy;
}

/** `&`, `|` and `^` see two's complement. No language has `min`: lowering caps the amount of a shift with it. */
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '<<' | 'min' | BitwiseOperator;
export type BitwiseOperator = '&' | '|' | '^';
export type ComparisonOperator = '<' | '<=' | '=' | '!=' | '>=' | '>';

/** An unbounded signed integer; undefined after a division by zero, a negative shift or an index out of range. */
export type Term =
  | { readonly kind: 'number'; readonly value: bigint }
  | Reference
  | Element
  | { readonly kind: 'arithmetic'; readonly operator: ArithmeticOperator; readonly left: Term; readonly right: Term }
  | ({ readonly kind: 'wrap'; readonly operand: Term } & Width)
  /** Only the chosen term has to be defined. */
  | { readonly kind: 'conditional'; readonly condition: Expression; readonly whenTrue: Term; readonly whenFalse: Term };

/** A machine's integer type. Wrapping to it keeps the low bits, and reads them with or without a sign. */
export interface Width {
  readonly bits: number;
  readonly isSigned: boolean;
}

export function wrap(value: bigint, { bits, isSigned }: Width): bigint {
  return isSigned ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

/** A nondeterministic automaton that reads a stack from the top. */
export interface StackAutomaton {
  readonly kind: 'automaton';
  readonly initial: readonly number[];
  readonly accepting: readonly number[];
  readonly edges: readonly {
    readonly from: number;
    readonly to: number;
    readonly symbols: ReadonlySet<number>;
    readonly negated: boolean;
  }[];
}

/** Does the whole stack, before the rule, match? */
export interface StackTest {
  readonly kind: 'stack';
  readonly pattern: StackPattern | StackAutomaton;
  readonly location: Location;
}

/** Some later values, of the globals and of these scopes, satisfy the operand: such a rule can fire. */
export interface Possibility {
  readonly kind: 'possible';
  readonly operand: Expression;
  readonly scopes: Readonly<Record<'next' | 'saved', readonly Variable[]>>;
}

/** A deterministic condition. Subexpressions may be shared, so a traversal remembers what it has seen. */
export type Expression =
  | { readonly kind: 'constant'; readonly value: boolean }
  | Reference
  | Element
  /** One binary digit of a variable, counted from the least significant. */
  | { readonly kind: 'bit'; readonly of: Reference; readonly position: number }
  | { readonly kind: 'not'; readonly operand: Expression }
  | { readonly kind: 'and' | 'or' | 'xor'; readonly operands: readonly Expression[] }
  /** False if either side is undefined, whatever the operator. */
  | { readonly kind: 'compare'; readonly operator: ComparisonOperator; readonly left: Term; readonly right: Term }
  | Possibility
  | StackTest;

export const TRUE: Expression = { kind: 'constant', value: true };
export const FALSE: Expression = { kind: 'constant', value: false };

export function constant(value: boolean): Expression {
  return value ? TRUE : FALSE;
}

export function reference(variable: Variable, copy: Copy = 'current'): Reference {
  return { kind: 'variable', variable, copy };
}

export function not(operand: Expression): Expression {
  if (operand.kind === 'constant') return constant(!operand.value);
  return operand.kind === 'not' ? operand.operand : { kind: 'not', operand };
}

export function and(operands: readonly Expression[]): Expression {
  return junction('and', operands, TRUE, FALSE);
}

export function or(operands: readonly Expression[]): Expression {
  return junction('or', operands, FALSE, TRUE);
}

function junction(kind: 'and' | 'or', given: readonly Expression[], neutral: Expression, absorbing: Expression) {
  if (given.includes(absorbing)) return absorbing;
  const operands = given.filter((operand) => operand !== neutral);
  return operands.length > 1 ? { kind, operands } : (operands[0] ?? neutral);
}

export function xor(given: readonly Expression[]): Expression {
  const operands = given.filter((operand) => operand.kind !== 'constant');
  const parity: Expression = operands.length > 1 ? { kind: 'xor', operands } : (operands[0] ?? FALSE);
  return given.filter((operand) => operand === TRUE).length % 2 === 1 ? not(parity) : parity;
}

export function iff(left: Expression, right: Expression): Expression {
  return not(xor([left, right]));
}

/** Two values of one type are the same. */
export function equal(left: Reference, right: Reference): Expression {
  return left.variable.type === 'bool' ? iff(left, right) : { kind: 'compare', operator: '=', left, right };
}

/** The later value, if all that the condition says is that one variable keeps its value. */
export function keptBy(condition: Expression): Reference | undefined {
  const isEquation = condition.kind === 'compare' && condition.operator === '=';
  const isEquivalence = condition.kind === 'not' && condition.operand.kind === 'xor';
  const [left, right, more] = isEquivalence
    ? condition.operand.operands
    : isEquation
      ? [condition.left, condition.right]
      : [];
  if (more || left?.kind !== 'variable' || right.kind !== 'variable' || left.variable !== right.variable)
    return undefined;
  return left.copy === right.copy
    ? undefined
    : left.copy === 'current'
      ? right
      : right.copy === 'current'
        ? left
        : undefined;
}

/** The operands of nested conjunctions, in order. */
export function conjuncts(expression: Expression, found = new Set<Expression>()): Set<Expression> {
  if (expression.kind === 'and') for (const operand of expression.operands) conjuncts(operand, found);
  else if (expression !== TRUE) found.add(expression);
  return found;
}

/** `left operator right`, or undefined. */
export function calculate(operator: ArithmeticOperator, left: bigint, right: bigint): bigint | undefined {
  switch (operator) {
    case '+':
      return left + right;
    case '-':
      return left - right;
    case '*':
      return left * right;
    case '/':
      return right === 0n ? undefined : left / right;
    case '<<':
      return right < 0n ? undefined : left << right;
    case '&':
      return left & right;
    case '|':
      return left | right;
    case '^':
      return left ^ right;
    case 'min':
      return left < right ? left : right;
  }
}

import { call } from './calls.js';
import { type Cell, Expressions } from './expressions.js';
import type { Scope } from './scope.js';
import {
  ASSIGNMENT,
  binary,
  compoundAssignment,
  conditional,
  increment,
  operand,
  POSTFIX,
  PREFIX,
  type Term,
  term,
} from './terms.js';
import { opaque } from './twin.js';
import { type Integer, isWideBitField } from './types.js';

function writableCell(expressions: Expressions, hasFixedAddress = false): Cell | undefined {
  return expressions.cell(expressions.scope.writable().variables, hasFixedAddress);
}

/** An assignment, a compound assignment, `++` or `--`. */
function change(expressions: Expressions, target: Cell, depth: number): Term {
  const { random } = expressions.scope;
  const { text, type } = target;
  const result = (written: string, precedence: number) => term(opaque(written), type, undefined, precedence);
  const assign = (value: Term) => result(`${text} = ${operand(value)}`, ASSIGNMENT);
  const update = () => {
    const old = expressions.valueOf(target);
    const { left, operator, right } = expressions.operation(old, () => expressions.any(depth - 1));
    if (left !== old || isWideBitField(type)) return assign(binary(left, operator, right));
    return result(compoundAssignment(text, operator, right), ASSIGNMENT);
  };
  const step = () => {
    const isPrefix = random.chance(0.5);
    return result(increment(text, random.pick(['+', '-']), isPrefix), isPrefix ? PREFIX : POSTFIX);
  };
  const mayStep = !isWideBitField(type) && (expressions.mayOverflow || !type.signed || type.bits < 32);
  return random.oneOf([4, () => assign(expressions.any(depth))], [6, update], [mayStep ? 2 : 0, step]);
}

/** An expression with side effects, which sequence points keep apart. */
function sequenced(expressions: Expressions, depth: number): Term {
  const { unit, random } = expressions.scope;
  const inner = () => (random.chance(0.25) ? expressions.condition() : sequenced(expressions, depth - 1));
  const callees = unit.functions.filter(({ signature }) => signature.result?.kind === 'integer');
  const called = () => {
    const callee = random.pick(callees);
    return term(call(expressions, callee), callee.signature.result as Integer);
  };
  const changed = () => {
    const target = writableCell(expressions);
    return target && !isWideBitField(target.type) ? change(expressions, target, 0) : expressions.any(1);
  };
  if (depth <= 0) return random.oneOf([5, changed], [callees.length && 1, called]);
  return random.oneOf(
    [4, () => binary(inner(), random.pick(['&&', '||']), sequenced(expressions, depth - 1))],
    [2, () => binary(inner(), ',', inner())],
    [2, () => conditional(inner(), inner(), inner())],
  );
}

/** `x = y++ + z`, where nothing but `y++` touches `y`. */
function unsequenced(expressions: Expressions): Term {
  const changed = writableCell(expressions, true);
  if (!changed || isWideBitField(changed.type)) return expressions.any();
  const others = expressions.in(expressions.scope.apartFrom(changed.of));
  const { left, operator, right } = others.operation(change(expressions, changed, 0), () => others.any(0));
  return binary(left, operator, right);
}

export function assignment(scope: Scope): void {
  const expressions = new Expressions(scope);
  scope.emit(`${change(expressions, writableCell(expressions), 2).text};`);
}

/** Assigns the value of an expression that has side effects of its own. */
export function nestedEffects(scope: Scope): void {
  const { random } = scope;
  const expressions = new Expressions(scope);
  const target = writableCell(expressions.in(scope.direct()), true);
  const rest = expressions.in(scope.apartFrom(target.of));
  const value = random.chance(0.6) ? sequenced(rest, 1) : unsequenced(rest);
  scope.emit(random.chance(0.8) ? `${target.text} = ${operand(value)};` : `${value.text};`);
}

/** What an `if` tests. */
export function test(scope: Scope): string {
  const expressions = new Expressions(scope);
  return (scope.random.chance(0.25) ? sequenced(expressions, 1) : expressions.condition(2)).text;
}

function globalCell(scope: Scope): string {
  const globals = scope.direct().only((variable) => variable.depth === 0);
  return writableCell(new Expressions(globals, 'none'), true).text;
}

/** Stores the result of a call in a global, where the comparison sees it. */
export function record(scope: Scope, value: string): void {
  scope.emit(`${globalCell(scope)} = ${value};`);
}

/** Mixes an integer into a global, so that an earlier value there still shows. `value` must change no global. */
export function accumulate(scope: Scope, value: string): void {
  scope.emit(`${globalCell(scope)} ^= ${value};`);
}

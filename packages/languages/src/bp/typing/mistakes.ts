import type { Identifier } from '../../program/reporter.js';
import { suggest } from '../../text/suggestions.js';
import { FOREIGN } from '../grammar/hints.js';
import { isComparison, tokenOf } from '../grammar/syntax.js';
// What is said of a formula that has the wrong type or an unknown name.
import type * as bp from '../grammar/tree.js';
import type { Namespace } from './namespace.js';

export type TypeMistake = readonly [at: Identifier, message: string, hint: string];

export const SYMBOLS = { and: '&', or: '|', xor: '^' } as const;

const plainName = (formula: bp.Formula) =>
  formula.kind === 'variable' && formula.depth === 0 ? formula.name : undefined;

/** `whole` is the Boolean formula that it is an operand of. */
export function notACondition(formula: bp.Formula, whole?: bp.Formula): TypeMistake {
  const name = plainName(formula);
  const message = `expected a Boolean, but ${name ? `'${name}'` : 'this'} is an integer`;
  const isChain = whole?.kind === 'and' || whole?.kind === 'or' || whole?.kind === 'xor';
  if (isChain && !whole.isLogical && whole.operands.some(isComparison)) {
    const symbol = SYMBOLS[whole.kind];
    return [
      tokenOf(formula),
      message,
      `comparisons bind more tightly than '${symbol}': write '(x ${symbol} y) = z', or compare each integer`,
    ];
  }
  const hint =
    formula.kind === 'number'
      ? "an integer variable is declared as in 'decl int x(8);'"
      : `compare it, as in '${name ?? 'x'} != 0'`;
  return [tokenOf(formula), message, hint];
}

export function notAnInteger(formula: bp.Formula): TypeMistake {
  const name = plainName(formula);
  const message = `expected an integer, but ${name ? `'${name}'` : 'this'} is a Boolean`;
  if (formula.kind === 'not') return [tokenOf(formula), message, "'!' binds tightly: write '!(x < y)'"];
  if (formula.kind === 'binary') return [tokenOf(formula), message, "write 'x < y & y < z', or 'condition ? 1 : 0'"];
  if ('isLogical' in formula && formula.isLogical)
    return [tokenOf(formula), message, "on integers, write '&' and '|', not '&&' and '||'"];
  const hint = name ? `declare it as in 'int ${name}(8)', or write '${name} ? 1 : 0'` : "write 'condition ? 1 : 0'";
  return [tokenOf(formula), message, hint];
}

export function mixedEquality(left: bp.Formula): TypeMistake {
  const hint =
    left.kind === 'not' ? "'!' binds tightly: write '!(x = y)'" : "write 'x != 0' to make a Boolean of an integer";
  return [tokenOf(left), 'this compares an integer with a Boolean', hint];
}

export function unknownName(use: Identifier, names: Namespace, isProcedure: boolean): TypeMistake {
  const { name } = use;
  if (names.twinNamed(name)) {
    const message = `'${name}' can stand only in an assignment, a test, 'assume' or 'constrain', and not beside a call`;
    return [use, message, 'it is a local of each other thread'];
  }
  if (isProcedure) return [use, `unknown variable '${name}'`, `call the procedure, as in '${name}(…)'`];
  const remedy = names.locals
    ? `declare it: 'decl ${name};'`
    : 'an initial value can use the globals declared before it';
  return [use, `unknown variable '${name}'`, suggest(name, names.all) ?? remedy];
}

export function misplacedCall(use: Identifier): TypeMistake {
  const message = "a call cannot stand in 'constrain', 'enforce', a quantifier's body or outside the procedures";
  return [use, message, FOREIGN.get(use.name) ?? `call it in a statement before, as in 'r := ${use.name}(…);'`];
}

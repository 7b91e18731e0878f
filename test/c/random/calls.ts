import type { Expressions } from './expressions.js';
import { operand } from './terms.js';
import { isSame, type Type } from './types.js';
import type { Callee, Signature } from './unit.js';

/** The most that a recursive function is given as its depth. */
export const DEEPEST = 3;

/** An expression of this type, which is no array. */
export function valueOfType(expressions: Expressions, type: Type): string {
  const { scope } = expressions;
  if (type.kind === 'integer') return operand(expressions.any(1));
  const parts = scope.parts((other) => isSame(other, type));
  return parts.length > 0 && scope.random.chance(0.7)
    ? scope.random.pick(parts).text
    : expressions.compoundLiteral(type);
}

/** Locals are preferred, since a pointer into the caller's frame is the harder case. */
function pointerTo(expressions: Expressions, type: Type): string {
  const { scope } = expressions;
  const parts = scope.writable().parts((other) => isSame(other, type));
  const locals = parts.filter((part) => part.of.depth > 0);
  if (locals.length > 0 && scope.random.chance(0.7)) return `&${scope.random.pick(locals).text}`;
  return `&${parts.length > 0 && scope.random.chance(0.9) ? scope.random.pick(parts).text : expressions.compoundLiteral(type)}`;
}

/** `depth` is the argument that bounds a recursion. */
export function argumentList(expressions: Expressions, { parameters }: Signature, depth?: string): string {
  const { random } = expressions.scope;
  const texts = parameters.map(({ role, type }) => {
    if (role === 'value') return valueOfType(expressions, type);
    if (role === 'pointer') return pointerTo(expressions, type);
    return depth ?? (random.chance(0.7) ? random.between(1, DEEPEST) : operand(expressions.upTo(DEEPEST)));
  });
  return `(${texts.join(', ')})`;
}

/** `designator` names the function, or points to it. */
export function call(expressions: Expressions, callee: Callee, designator = callee.name): string {
  const { unit, repeats } = expressions.scope;
  unit.steps += repeats * callee.steps;
  unit.uncalled.delete(callee);
  return `${designator}${argumentList(expressions, callee.signature)}`;
}

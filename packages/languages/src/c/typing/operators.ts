import type { ComparisonOperator } from '@moped/system';
import type { Operator } from '../../program/form.js';
import type { Place } from '../preprocessing/tokens.js';
import { Mistake, type Typing } from './context.js';
import {
  addressOf,
  advanced,
  assigned,
  constant,
  converted,
  isNull,
  outside,
  requireSizedTarget,
  rvalue,
  tested,
  VARIABLE_LENGTH,
} from './conversions.js';
import type { DataModel } from './data-model.js';
import { type Expression, isDesignation } from './tree.js';
import {
  areCompatible,
  type CType,
  hasVariableLength,
  innermost,
  isScalar,
  membersOf,
  spell,
  unqualified,
  VOID,
} from './types.js';

// The types of C's operators, and the conversions of their operands.

const COMPARISONS = new Set(['<', '<=', '==', '!=', '>=', '>']);
const ON_FLOATS = new Set(['+', '-', '*', '/', ...COMPARISONS]);

/** Of two values. */
export function binary(model: DataModel, operator: string, left: Expression, right: Expression, at: Place): Expression {
  const [a, b] = [left.type, right.type];
  const isComparison = COMPARISONS.has(operator);
  const combined = (type: CType, rightType = type): Expression => {
    const operands = [converted(left, type), converted(right, rightType)] as const;
    if (!isComparison) return { kind: 'arithmetic', operator: operator as Operator, operands, type, at };
    return {
      kind: 'compare',
      operator: (operator === '==' ? '=' : operator) as ComparisonOperator,
      operands,
      type: model.int,
      at,
    };
  };
  if (a.kind === 'integer' && b.kind === 'integer')
    return operator === '<<' || operator === '>>'
      ? combined(model.promoted(a), model.promoted(b))
      : combined(model.common(a, b));
  const kinds = `${a.kind} ${b.kind}`;
  if (kinds.includes('pointer') && isScalar(a) && isScalar(b) && !kinds.includes('opaque')) {
    if (isComparison) return a.kind === b.kind ? combined(a, b) : combined(a.kind === 'pointer' ? a : b);
    if (b.kind === 'integer' && (operator === '+' || operator === '-')) return advanced(left, operator, right, at);
    if (a.kind === 'integer' && operator === '+') return advanced(right, operator, left, at);
    if (a.kind === b.kind && operator === '-') {
      const [operands, type] = [[left, right] as const, model.differenceType];
      if (hasVariableLength(requireSizedTarget(left))) return outside(VARIABLE_LENGTH, [left, right], type, at);
      return { kind: 'difference', operands, type, at };
    }
  }
  const opaque = widerOpaque(a, b);
  if (opaque && (ON_FLOATS.has(operator) || opaque.name.startsWith('vector')))
    return outside(opaque.construct, [left, right], isComparison ? model.int : opaque, at);
  throw new Mistake(at, `'${operator}' cannot be applied to '${spell(a)}' and '${spell(b)}'`);
}

export function prefix(context: Typing, operator: string, operand: Expression, at: Place): Expression {
  const { model } = context;
  if (operator === '++' || operator === '--') return increment(context, operator, operand, false, at);
  if (operator === '&') {
    if (!isDesignation(operand) || (operand.kind === 'member' && operand.member.isBitField))
      throw new Mistake(at, 'this has no address');
    return addressOf(model, operand, at);
  }
  const value = rvalue(model, operand);
  if (operator === '*') return subscript(model, value, constant(0n, model.int, at), at);
  if (operator === '!') return { kind: 'not', operands: [tested(model, value)], type: model.int, at };
  if (value.type.kind === 'opaque') return value;
  if (value.type.kind !== 'integer' || operator.startsWith('_'))
    throw new Mistake(at, `'${operator}' cannot be applied to '${spell(value.type)}'`);
  const type = model.promoted(value.type);
  if (operator === '+') return converted(value, type);
  if (operator === '-') return binary(model, '-', constant(0n, type, at), value, at);
  return binary(model, '^', value, constant(type.isSigned ? -1n : (1n << BigInt(type.bits)) - 1n, type, at), at);
}

/** `left[right]`, in either order. An array is not made a pointer first, so that its own bounds count. */
export function subscript(model: DataModel, left: Expression, right: Expression, at: Place): Expression {
  const [base, given] = left.type.kind === 'integer' && right.type.kind !== 'integer' ? [right, left] : [left, right];
  const index = rvalue(model, given);
  const holder = base.type.kind === 'array' ? base : rvalue(model, base);
  const { type } = holder;
  if (type.kind !== 'array' && type.kind !== 'pointer')
    throw new Mistake(at, `'${spell(type)}' is neither a pointer nor an array`);
  if (index.type.kind !== 'integer')
    throw new Mistake(index.at, `an index must be an integer, not '${spell(index.type)}'`);
  if (type.kind === 'array') return { kind: 'element', operands: [holder, index], type: type.element, at };
  if (index.kind !== 'constant' || index.value !== 0n) requireSizedTarget(holder);
  const pointer = hasVariableLength(type.target) ? outside(VARIABLE_LENGTH, [holder], type, at) : holder;
  return { kind: 'dereference', operands: [pointer, index], type: type.target, at };
}

/** `operator` is `=`, or such as `+=`. */
export function assignment(
  context: Typing,
  operator: string,
  target: Expression,
  given: Expression,
  at: Place,
): Expression {
  const { model } = context;
  const type = unqualified(target.type);
  requireModifiable(target);
  if (type.kind === 'opaque') return outside(type.construct, [given], type, at);
  if (operator === '=') return { kind: 'assign', operands: [target, assigned(context, given, type)], type, at };
  const previous = { kind: 'previous', target, type, at: target.at } as const;
  const value = converted(binary(model, operator.slice(0, -1), previous, given, at), type);
  return { kind: 'assign', operands: [target, value], update: { operand: given, isPostfix: false }, type, at };
}

export function increment(
  context: Typing,
  operator: string,
  target: Expression,
  isPostfix: boolean,
  at: Place,
): Expression {
  const typed = assignment(context, `${operator[0]}=`, target, constant(1n, context.model.int, at), at);
  return typed.kind === 'assign' && typed.update ? { ...typed, update: { ...typed.update, isPostfix } } : typed;
}

export function conditional(
  model: DataModel,
  test: Expression,
  first: Expression,
  second: Expression,
  at: Place,
): Expression {
  const type = commonOf(model, first, second);
  if (!type) throw new Mistake(at, `the branches have the types '${spell(first.type)}' and '${spell(second.type)}'`);
  return {
    kind: 'conditional',
    operands: [tested(model, test), converted(first, type), converted(second, type)],
    type,
    at,
  };
}

function commonOf(model: DataModel, first: Expression, second: Expression): CType | undefined {
  const [a, b] = [first.type, second.type];
  if (a.kind === 'integer' && b.kind === 'integer') return model.common(a, b);
  if (a.kind === 'void' || b.kind === 'void') return VOID;
  if (a.kind === 'pointer' && b.kind === 'pointer') {
    if (isNull(first) || isNull(second)) return isNull(first) ? b : a;
    return areCompatible(a, b) ? a : model.pointerTo(VOID);
  }
  if (a.kind === 'pointer' || b.kind === 'pointer') return a.kind === 'pointer' ? a : b;
  return areCompatible(a, b) ? a : widerOpaque(a, b);
}

function widerOpaque(a: CType, b: CType) {
  if (![a, b].every(({ kind }) => kind === 'integer' || kind === 'opaque')) return undefined;
  return [a, b].filter((type) => type.kind === 'opaque').sort((x, y) => y.size - x.size)[0];
}

function requireModifiable(target: Expression): void {
  const { type, at } = target;
  if (!isDesignation(target) || type.kind === 'function' || type.kind === 'void')
    throw new Mistake(at, 'this is not an object, so it cannot be assigned');
  if (type.kind === 'array') throw new Mistake(at, 'an array cannot be assigned', 'copy it with memcpy');
  if (hasConstPart(type)) throw new Mistake(at, 'this is read-only, so it cannot be assigned');
}

function hasConstPart(type: CType): boolean {
  const inner = innermost(type);
  return inner.isConst || membersOf(inner).some((member) => hasConstPart(member.type));
}

import type { Place } from '../preprocessing/tokens.js';
import { constantOf } from './constants.js';
import { Mistake, type Typing } from './context.js';
import type { DataModel } from './data-model.js';
import { type Expression, type ExpressionOf, isDesignation } from './tree.js';
import {
  areCompatible,
  type CType,
  type FunctionType,
  hasVariableLength,
  isBoolean,
  isScalar,
  sizeOf,
  spell,
  unqualified,
} from './types.js';

export const VARIABLE_LENGTH = 'this use of an array of variable length';

export function constant(value: bigint, type: CType, at: Place): Expression {
  return { kind: 'constant', value, type, at };
}

export function outside(construct: string, operands: Expression[], type: CType, at: Place): Expression {
  return { kind: 'outside', construct, operands, type, at };
}

/** The value of an expression: an object is read, and an array or a function becomes a pointer. */
export function rvalue(model: DataModel, given: Expression): Expression {
  const { type, at } = given;
  if (!isDesignation(given)) return given;
  if (type.kind === 'function') return addressOf(model, given, at);
  if (type.kind === 'array') {
    const operands = [given, constant(0n, model.int, at)] as const;
    const first = { kind: 'element', operands, type: type.element, at } as const;
    return { kind: 'address', operands: [first], type: model.pointerTo(type.element), at };
  }
  if (type.kind === 'void') return converted(addressOf(model, given, at), type);
  if (sizeOf(type) === undefined) throw new Mistake(at, `'${spell(type)}' is not defined, so this has no value`);
  if (type.kind === 'opaque') return outside(type.construct, [], unqualified(type), at);
  return { kind: 'read', operands: [given], type: unqualified(type), at };
}

/** `&a[i]` is `a + i`, so it may point one past the end. */
export function addressOf(model: DataModel, part: Expression, at: Place): Expression {
  const type = model.pointerTo(part.type);
  if (part.kind !== 'element' && part.kind !== 'dereference') return { kind: 'address', operands: [part], type, at };
  const [pointer, index] = [rvalue(model, part.operands[0]), part.operands[1]];
  return constantOf(index) === 0n
    ? { ...converted(pointer, type), at }
    : advanced(converted(pointer, type), '+', index, at);
}

export function advanced(pointer: Expression, operator: '+' | '-', count: Expression, at: Place): Expression {
  const { type } = pointer;
  if (hasVariableLength(requireSizedTarget(pointer))) return outside(VARIABLE_LENGTH, [pointer, count], type, at);
  return { kind: 'advance', operator, operands: [pointer, count], type, at };
}

export function requireSizedTarget({ type, at }: Expression): CType {
  const target = type.kind === 'pointer' ? type.target : type;
  if (sizeOf(target) !== undefined || hasVariableLength(target)) return target;
  throw new Mistake(at, `this points to '${spell(target)}', whose size is not known`);
}

/** As by a cast. Undefined if there is no such conversion. */
export function conversion(value: Expression, to: CType): Expression | undefined {
  const { type: from, at } = value;
  const type = unqualified(to);
  if (from === type) return value;
  if (type.kind === 'record') return areCompatible(from, type) ? value : undefined;
  if (type.kind !== 'void') {
    if (!isScalar(from) || !isScalar(type)) return undefined;
    const opaque = from.kind === 'opaque' ? from : type;
    if (opaque.kind === 'opaque') return outside(opaque.construct, [value], type, at);
  }
  return { kind: 'convert', operands: [value], type, at };
}

export function converted(value: Expression, to: CType): Expression {
  const result = conversion(value, to);
  if (!result) throw new Mistake(value.at, `'${spell(value.type)}' cannot be converted to '${spell(to)}'`);
  return result;
}

/** As by assignment. Like GCC, it only warns of a pointer that becomes an integer, or the reverse. */
export function assigned(context: Typing, value: Expression, to: CType): Expression {
  const result = converted(value, to);
  const kinds = [value.type.kind, to.kind];
  if (kinds.includes('pointer') && kinds.includes('integer') && !isBoolean(to) && !isNull(value))
    context.warn(value.at, `'${spell(value.type)}' is converted to '${spell(to)}' without a cast`);
  return result;
}

export function isNull(value: Expression): boolean {
  const { type } = value;
  return (
    (type.kind === 'integer' || (type.kind === 'pointer' && type.target.kind === 'void')) && constantOf(value) === 0n
  );
}

/** A value that is compared with 0. */
export function tested(model: DataModel, value: Expression): Expression {
  if (!isScalar(value.type)) throw new Mistake(value.at, `'${spell(value.type)}' is neither true nor false`);
  return value.type.kind === 'opaque' ? converted(value, model.int) : value;
}

/**
 * The arguments of a call, with the types of the function that it turns out to call. Those may differ from what the
 * caller knew, if that had no prototype or went through a pointer. Undefined if they do not fit.
 */
export function argumentsFor({ operands }: ExpressionOf<'call'>, parameters: NonNullable<FunctionType['parameters']>) {
  const given = operands.slice(1);
  const fitted = given.map((value, at) => {
    const type = parameters[at];
    return !type || (type.kind === 'pointer' && value.type.kind === 'pointer') ? value : conversion(value, type);
  });
  return given.length < parameters.length || fitted.includes(undefined) ? undefined : (fitted as Expression[]);
}

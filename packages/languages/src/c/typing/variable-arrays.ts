import { LIMITS } from '@moped/system';
import type * as c from '../grammar/tree.js';
import type { Place } from '../preprocessing/tokens.js';
import { Mistake, type Typing } from './context.js';
import { constant, converted, outside, rvalue, VARIABLE_LENGTH } from './conversions.js';
import type { DataModel } from './data-model.js';
import { binary } from './operators.js';
import type { CObject, Expression, Initialiser, Site } from './tree.js';
import {
  type ArrayType,
  alignOf,
  type CType,
  hasVariableLength,
  isVariablyModified,
  type Member,
  membersOf,
  sizeOf,
} from './types.js';

// A local array of variable length is kept in a struct: first the array, with room for a fixed number of elements, and
// then each of its lengths. So the lengths are wherever the array is, and have as many copies.

/** The struct for such an array, and what its lengths are set to. Undefined for any other type. */
export function holderOf(
  context: Typing,
  type: CType,
  { derivations }: c.Declarator,
): { type: CType; lengths: Initialiser } | undefined {
  const { model } = context;
  const dimensions: { length: ArrayType['length']; syntax: c.Expression }[] = [];
  let element = type;
  for (; element.kind === 'array' && hasVariableLength(element); element = element.element) {
    const derivation = derivations[dimensions.length];
    // From a `typedef` or `typeof`, the length would be that of another time.
    if (derivation?.kind !== 'array' || !derivation.length) return undefined;
    dimensions.push({ length: element.length, syntax: derivation.length });
  }
  if (dimensions.length === 0 || isVariablyModified(element)) return undefined;

  const variable = dimensions.filter(({ length }) => length === 'variable');
  let room = 1;
  while ((room + 1) ** variable.length <= LIMITS.variableLength) room++;
  const lengthType = model.integerOf({ bits: 16, isSigned: false }) as CType;
  const extents = variable.map((_, at) => ({
    name: at === 0 ? 'length' : `length${at + 1}`,
    type: lengthType,
    offset: at + 1,
    isBitField: false,
  }));
  const array = dimensions.reduceRight<CType>(
    (inner, dimension) => ({
      kind: 'array',
      element: inner,
      length: dimension.length,
      ...(dimension.length === 'variable' && { room, extent: extents[variable.indexOf(dimension)] }),
    }),
    element,
  );
  const members = [{ name: undefined, type: array, offset: 0, isBitField: false }, ...extents];
  // No expression has this type, so its size is never asked for.
  const layout = { size: 0, align: alignOf(element), members };
  return {
    type: { kind: 'record', record: { keyword: 'struct', tag: undefined, layout } },
    lengths: variable.map(({ syntax }, at) => ({
      path: [extents[at]],
      value: rvalue(model, context.expression(syntax)),
    })),
  };
}

/** What the name of such an array stands for. */
export function arrayIn(holder: CObject, at: Place): Expression {
  return memberIn(holder, membersOf(holder.type)[0], at);
}

/** `sizeof` an array of variable length, or one of its rows. */
export function variableSizeOf(model: DataModel, operand: Expression | undefined, at: Place): Expression {
  const { sizeType } = model;
  let array = operand;
  while (array?.kind === 'element' && array.operands[1].kind === 'constant') [array] = array.operands;
  const holder = array?.kind === 'member' ? array.operands[0] : undefined;
  if (!operand || holder?.kind !== 'object' || !holder.object.holdsArray)
    return outside(VARIABLE_LENGTH, [], sizeType, at);
  const measure = (type: CType): Expression => {
    if (type.kind !== 'array' || !hasVariableLength(type)) return constant(BigInt(sizeOf(type) ?? 0), sizeType, at);
    const length = type.extent
      ? converted(rvalue(model, memberIn(holder.object, type.extent, at)), sizeType)
      : constant(BigInt(type.length), sizeType, at);
    return binary(model, '*', length, measure(type.element), at);
  };
  return measure(operand.type);
}

function memberIn(object: CObject, member: Member, at: Place): Expression {
  const whole = { kind: 'object', object, type: object.type, at } as const;
  return { kind: 'member', operands: [whole], member, type: member.type, at };
}

/** Such an array would have no length there. */
export function refuseJumpIntoArray(from: Site, to: Site): void {
  let array = to.visible;
  while (array && !(array.binding.kind === 'object' && array.binding.object.holdsArray)) array = array.outer;
  let known = array && from.visible;
  while (known && known !== array) known = known.outer;
  if (array && !known)
    throw new Mistake(from.at, `this jumps past the declaration of '${array.name}', whose length is variable`);
}

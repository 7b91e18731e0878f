import type { Condition, Integer } from '../../program/form.js';
import { innermostOf, Part } from '../memory/parts.js';
import { cellFieldsOf, type Field, FLAG } from '../memory/storage.js';
import type { Place } from '../preprocessing/tokens.js';
import type { Expression } from '../typing/tree.js';
import { areAlike, isBoolean, isUnion } from '../typing/types.js';
import {
  type Candidate,
  cellsAt,
  commitToMember,
  hold,
  isShared,
  isStale,
  isUsable,
  lengthOf,
  OTHER_MEMBER,
  storeReached,
} from './access.js';
import type { Value } from './holdings.js';
import { valuesForSharedAccess, valuesOf } from './locations.js';
import { indexAt, OTHER_TYPE, type Pointer, pointerOf, positionsOf } from './pointers.js';
import type { Lowering } from './program.js';
import {
  and,
  any,
  calculate,
  chooseAmong,
  is,
  minus,
  NO,
  not,
  number,
  numberOf,
  or,
  plus,
  quotient,
  remainder,
  stored,
  times,
  truthOf,
  valueIn,
  YES,
  ZERO,
} from './terms.js';

// `memcpy`, `memmove`, `memset` and `memcmp`, on whole elements of one type.

/** Where the guard holds, a stretch of bytes is `count` elements of the part, from the one at `index` on. */
interface Stretch extends Candidate {
  readonly count: Integer;
}

const PART_OF_AN_ELEMENT = 'a length in bytes that is not that of whole elements';

export function copyBlock(context: Lowering, given: readonly Expression[], mayOverlap: boolean, at: Place): Value {
  const { steps } = context;
  const operands = operandsOf(context, given, at);
  const sources = operands.stretchesAt(1);

  // Each element that may be written gets its value first, so that the blocks may overlap.
  const writes = operands.stretchesAt(0).flatMap((target) => {
    for (const source of sources) {
      const both = and(target.guard, source.guard);
      if (!areAlike(target.part.type, source.part.type)) steps.leave(both, at, OTHER_TYPE);
      else if (!mayOverlap && target.part === source.part) {
        const apart = minus(target.index, source.index);
        const isClear = or(is(apart, '=', 0), is(apart, '>=', target.count), is(minus(0, apart), '>=', target.count));
        steps.check(or(not(both), isClear), 'pointer', at, "the blocks of 'memcpy' do not overlap");
      }
    }
    const fitting = sources.filter(({ part }) => areAlike(target.part.type, part.type));
    return elementsOf(context, fitting.length > 0 ? [target] : []).map((element) => {
      const offset = minus(element.index, target.index);
      const values = fitting.map((source) =>
        read(context, { ...source, index: plus(source.index, offset) }, element.guard, at),
      );
      return {
        element,
        value: values[0].map((_, cell) =>
          chooseAmong(fitting.map(({ guard }, each) => ({ guard, value: values[each][cell] }))),
        ),
      };
    });
  });
  const held = writes.map(({ element, value }) => ({
    guard: steps.hold([numberOf(element.guard)], () => [FLAG]),
    value: hold(context, value, { type: element.part.type, at }),
  }));
  const result = hold(context, operands.values[0], given[0]);
  if (operands.areBothShared) steps.accessShared();
  for (const [position, { element }] of writes.entries())
    write(
      context,
      { ...element, guard: truthOf(held[position].guard.release()[0]) },
      held[position].value.release(),
      at,
    );
  return result.release();
}

export function setBlock(context: Lowering, given: readonly Expression[], at: Place): Value {
  const { steps } = context;
  const operands = operandsOf(context, given, at);
  const blocks = operands.stretchesAt(0);
  const [result, [filler]] = operands.values;
  const byte = stored(filler, { bits: 8 });
  const cellOf = ({ leaf: { type, member }, union }: Field, guard: Condition): Integer => {
    if (union) return ZERO;
    const isWhole = type.kind === 'integer' && !member?.isBitField && !isBoolean(type);
    const fits = isWhole
      ? YES
      : or(is(byte, '=', 0), type.kind !== 'integer' ? NO : is(byte, '=', member?.isBitField ? 255 : 1));
    steps.leave(and(guard, not(fits)), at, OTHER_TYPE);
    return type.kind === 'integer' ? times(byte, ((1n << BigInt(8 * type.size)) - 1n) / 255n) : ZERO;
  };
  for (const block of blocks) {
    const { part, guard } = block;
    const value = cellFieldsOf(part).map((field) => cellOf(field, guard));
    for (const element of elementsOf(context, [block])) write(context, element, value, at);
  }
  return result;
}

/** As glibc does, it gives the difference of the first bytes that differ. */
export function compareBlocks(context: Lowering, given: readonly Expression[], at: Place): Value {
  const { steps } = context;
  const operands = operandsOf(context, given, at);
  // With threads, both blocks are read in one step.
  const firsts = operands.stretchesAt(0);
  const seconds = operands.stretchesAt(1);
  const cases = firsts.flatMap((first) =>
    seconds.flatMap((second) => {
      const guard = and(first.guard, second.guard);
      if (!areAlike(first.part.type, second.part.type) || !hasOnlyValueBytes(first.part)) {
        steps.leave(
          guard,
          at,
          areAlike(first.part.type, second.part.type) ? "'memcmp' on padding, pointers or unions" : OTHER_TYPE,
        );
        return [];
      }
      const most = Math.min(
        Number(valueIn(first.count) ?? Number.POSITIVE_INFINITY),
        first.part.count,
        second.part.count,
      );
      const differences = Array.from({ length: most }, (_, offset) => {
        const isInside = and(guard, is(offset, '<', first.count));
        const [a, b] = [first, second].map(({ part, index }) => {
          read(context, { part, index: plus(index, offset), guard: YES }, isInside, at);
          return bytesOf(context, part, plus(index, offset));
        });
        return a.map((byte, position) => ({
          guard: and(isInside, is(byte, '!=', b[position])),
          value: minus(byte, b[position]),
        }));
      });
      return differences.flat();
    }),
  );
  return [chooseAmong([...cases, { guard: YES, value: ZERO }])];
}

/** Evaluates the arguments, and begins a step of its own if one of the pointers may lead to shared memory. */
function operandsOf(context: Lowering, given: readonly Expression[], at: Place) {
  const shared = given
    .filter(({ type }) => type.kind === 'pointer')
    .filter((pointer) =>
      [...context.program.pointsTo.targetsOf(pointer)].some(
        (target) => target instanceof Part && isShared(context, target.object),
      ),
    );
  const values = (shared.length > 0 ? valuesForSharedAccess : valuesOf)(context, given);
  const stretchesAt = (position: number) =>
    stretchesOf(context, pointerOf(context, given[position], values[position][0]), values[2][0], at);
  return { values, stretchesAt, areBothShared: shared.length > 1 };
}

/** A block of no bytes has no guard that holds. */
function stretchesOf(context: Lowering, pointer: Pointer, bytes: Integer, at: Place): Stretch[] {
  const { steps } = context;
  return steps.under(is(bytes, '>', 0), () => {
    const positions = positionsOf(context, pointer, at);
    const fitting = positions.map(({ part, guard, row, position }) => {
      const fits = is(bytes, '<=', times(minus(lengthOf(context, { part, row }), position), part.size));
      // A block may well run on from a member or a row into the rest of its object.
      const isArrayOfItsOwn = !part.parent || (part.isElement ? !part.parent.isElement : part.type.kind === 'array');
      if (!isArrayOfItsOwn || part.count === 0) steps.leave(and(guard, not(fits)), at, OTHER_TYPE);
      return and(guard, fits);
    });
    steps.check(any(fitting), 'pointer', at, 'the block of bytes lies within an object');
    return positions.flatMap((each) => {
      const part = innermostOf(each.part);
      const guard = and(each.guard, is(bytes, '>', 0));
      if (part.count === 0 || part.size === 0) return [];
      steps.leave(and(guard, is(remainder(bytes, part.size), '!=', 0)), at, PART_OF_AN_ELEMENT);
      const block = {
        part,
        guard,
        index: times(indexAt(each), part.count / each.part.count),
        count: quotient(bytes, part.size),
      };
      return isUsable(context, block, at) ? block : [];
    });
  });
}

/** Each element that a block may have, under the guard that it does. */
function elementsOf({ program }: Lowering, blocks: readonly Stretch[]): Candidate[] {
  return blocks.flatMap(({ part, index, count, guard }) =>
    Array.from({ length: program.storage.copiesOf(part.object) * part.count }, (_, each) => ({
      part,
      index: number(each),
      guard: and(guard, is(index, '<=', each), is(minus(each, index), '<', count)),
    })).filter((element) => element.guard !== NO),
  );
}

function read(context: Lowering, element: Candidate, when: Condition, at: Place): Value {
  context.steps.leave(and(when, element.guard, isStale(context, element)), at, OTHER_MEMBER);
  commitToMember(context, { ...element, guard: and(when, element.guard) });
  return cellsAt(context, element);
}

function write(context: Lowering, element: Candidate, value: Value, at: Place): void {
  storeReached(context, [element], value, element.part.type, at);
}

/** Is each byte part of an integer? */
function hasOnlyValueBytes(part: Part): boolean {
  if (part.type.kind === 'integer') return !part.member?.isBitField;
  const filled = part.children.reduce((sum, child) => sum + child.size * child.length, 0);
  return !isUnion(part.type) && filled === part.size && part.children.every(hasOnlyValueBytes);
}

/** In the order of memory, where the least significant byte comes first. */
function bytesOf(context: Lowering, part: Part, index: Integer): Integer[] {
  if (part.type.kind !== 'integer')
    return part.children.flatMap((child) =>
      Array.from({ length: child.length }, (_, each) =>
        bytesOf(context, child, plus(times(index, child.length), each)),
      ).flat(),
    );
  const [value] = cellsAt(context, { part, index });
  return Array.from({ length: part.size }, (_, byte) => stored(calculate('>>', value, 8 * byte), { bits: 8 }));
}

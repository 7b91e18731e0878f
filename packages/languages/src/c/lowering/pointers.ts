import { type ComparisonOperator, wrap } from '@moped/system';
import type { Condition, Integer } from '../../program/form.js';
import { DANGLING, NULL, UNKNOWN } from '../memory/addresses.js';
import { Part } from '../memory/parts.js';
import type { Target } from '../memory/points-to.js';
import type { Place } from '../preprocessing/tokens.js';
import { constantOf } from '../typing/constants.js';
import { VARIABLE_LENGTH } from '../typing/conversions.js';
import type { Expression } from '../typing/tree.js';
import { type CType, sizeOf } from '../typing/types.js';
import { isInRow, type Location, lengthOf } from './access.js';
import type { Lowering } from './program.js';
import {
  and,
  any,
  choose,
  chooseAmong,
  is,
  isWithin,
  minus,
  NO,
  not,
  number,
  or,
  plus,
  quotient,
  remainder,
  stored,
  times,
  valueIn,
  wrapped,
  YES,
  ZERO,
} from './terms.js';

/** A pointer's value, with all that it may point to. */
export interface Pointer {
  readonly term: Integer;
  readonly targets: ReadonlySet<Target>;
}

/** Where the guard holds, a pointer is at this position in one of the part's arrays, or one past its end. */
export interface Position {
  readonly part: Part;
  readonly guard: Condition;
  readonly row: Integer;
  readonly position: Integer;
}

export const OTHER_TYPE = 'bytes of one type that are used as another';
const VALID = 'the pointer is not null, not dangling and not outside its array';

export function pointerOf({ program }: Lowering, expression: Expression, term: Integer): Pointer {
  return { term, targets: program.pointsTo.targetsOf(expression) };
}

export function addressOf({ program, steps }: Lowering, location: Location, at: Place): Integer {
  for (const { part, guard } of location) if (!part.hasAddress) steps.leave(guard, at, VARIABLE_LENGTH);
  const cases = location.map(({ part, index, guard }) => ({
    guard,
    value: addressAt(program.storage, { part, ...split(part, index) }),
  }));
  return cases.length > 0 ? chooseAmong(cases) : ZERO;
}

/** The places that it may be at. If it is arbitrary or an integer, the run leaves the fragment. */
export function positionsOf(context: Lowering, pointer: Pointer, at: Place): Position[] {
  const { steps } = context;
  if (pointer.targets.has('arbitrary'))
    steps.leave(is(pointer.term, '=', UNKNOWN), at, 'following a pointer that is arbitrary');
  steps.leave(isInteger(context, pointer), at, 'an integer that is used as an address');
  return positionsInObjects(context, pointer);
}

/** `pointer[index]`, where the pointer points to that type. */
export function dereference(context: Lowering, pointer: Pointer, index: Integer, type: CType, at: Place): Location {
  const positions = viewed(context, pointer, type, index, at).map((each) => ({
    ...each,
    position: plus(each.position, index),
  }));
  const isValid = (each: Position) => and(each.guard, isInRow(context, each, each.position));
  context.steps.check(any(positions.map(isValid)), 'pointer', at, VALID);
  return positions.map((each) => ({
    part: each.part,
    index: indexAt(each),
    guard: positions.length > 1 ? each.guard : YES,
  }));
}

/** `pointer + count`, where the pointer moves by that type. */
export function advance(context: Lowering, pointer: Pointer, count: Integer, type: CType, at: Place): Integer {
  const { storage } = context.program;
  const positions = viewed(context, pointer, type, count, at);
  const isValid = (each: Position) => and(each.guard, isInRow(context, each, plus(each.position, count), 1));
  context.steps.check(or(is(count, '=', 0), any(positions.map(isValid))), 'pointer', at, VALID);
  const converted = positions.filter((each) => each.from !== each.part && each.from.walkedAs(type));
  const cases = converted.map((each) => ({ guard: each.guard, value: addressAt(storage, each) }));
  return plus(chooseAmong([...cases, { guard: YES, value: pointer.term }]), count);
}

export function comparePointers(
  context: Lowering,
  operator: ComparisonOperator,
  left: Pointer,
  right: Pointer,
  at: Place,
): Condition {
  if (operator !== '=' && operator !== '!=') return is(distance(context, left, right, undefined, at), operator, 0);
  const { steps } = context;
  for (const [one, other] of [
    [left, right],
    [right, left],
  ]) {
    const equals = (value: bigint) => and(is(one.term, '=', value), is(other.term, '!=', NULL));
    if (one.targets.has('arbitrary')) steps.leave(equals(UNKNOWN), at, 'a comparison with a pointer that is arbitrary');
    if (mayDangle(one))
      steps.check(not(equals(DANGLING)), 'pointer', at, 'the object that the pointer points to still exists');
  }
  // A struct and its first member have different numbers, but one address.
  const pairs = pairsOf(positionsInObjects(context, left), positionsInObjects(context, right)).filter(
    ([a, b]) => a.part !== b.part || a.part.count > a.part.length,
  );
  const coincide = pairs.map(([a, b]) => and(a.guard, b.guard, isSameCopy(a, b), is(bytesTo(a), '=', bytesTo(b))));
  const areEqual = or(is(left.term, '=', right.term), any(coincide));
  return operator === '=' ? areEqual : not(areEqual);
}

/** `left - right`, in elements of that type. Without a type, only its sign is right. */
export function distance(
  context: Lowering,
  left: Pointer,
  right: Pointer,
  type: CType | undefined,
  at: Place,
): Integer {
  const size = type && sizeOf(type);
  const cases = pairsOf(positionsOf(context, left, at), positionsOf(context, right, at)).map(([a, b]) => {
    const isOneArray = a.part === b.part && a.part.count === a.part.length && (size ?? a.part.size) === a.part.size;
    const value = isOneArray ? minus(a.position, b.position) : quotient(minus(bytesTo(a), bytesTo(b)), size ?? 1);
    return { guard: and(a.guard, b.guard, isSameCopy(a, b)), value };
  });
  const all = [...cases, { guard: and(is(left.term, '=', NULL), is(right.term, '=', NULL)), value: ZERO }];
  context.steps.check(any(all.map(({ guard }) => guard)), 'pointer', at, 'both pointers point into one object');
  return chooseAmong(all);
}

/** Whether it is constant is told from the expression, as the analysis of pointers does. */
export function pointerFromInteger({ program, steps }: Lowering, integer: Expression, value: Integer): Integer {
  const { addresses } = program.storage;
  const word = stored(value, { bits: 8 * program.model.word });
  if (addresses.integerTag) return choose(is(word, '=', 0), ZERO, plus(word, addresses.integerTag));
  const known = constantOf(integer) === undefined ? undefined : valueIn(word);
  if (known === undefined) steps.leave(YES, integer.at, 'this cast of an integer to a pointer');
  return known ? number(addresses.ofConstant(known)) : ZERO;
}

/** Only null and what came from an integer have one. As in GCC, it has a sign. */
export function integerFromPointer(context: Lowering, pointer: Pointer, at: Place): Integer {
  const { steps, program } = context;
  const { addresses } = program.storage;
  const { term, targets } = pointer;
  const width = { bits: 8 * program.model.word, isSigned: true };
  if ([...targets].some((target) => target instanceof Part || target === 'arbitrary'))
    steps.leave(
      and(is(term, '!=', NULL), not(isInteger(context, pointer))),
      at,
      'an address that is cast to an integer',
    );
  if (addresses.integerTag) return wrapped(term, width);
  const cases = constantsIn(targets).map((value) => ({
    guard: is(term, '=', addresses.ofConstant(value)),
    value: number(wrap(value, width)),
  }));
  return chooseAmong([...cases, { guard: YES, value: ZERO }]);
}

/** The places that it may be at, whatever its type. */
export function positionsInObjects({ program }: Lowering, { term, targets }: Pointer): Position[] {
  return [...targets].flatMap((part) => {
    if (!(part instanceof Part)) return [];
    const { first, rows, rowBits } = program.storage.addresses.of(part);
    const row = rows > 1 ? quotient(minus(term, first), 1n << BigInt(rowBits)) : ZERO;
    const guard = isWithin(term, first, first + (BigInt(rows) << BigInt(rowBits)) - 1n);
    return guard === NO ? [] : { part, guard, row, position: stored(term, { bits: rowBits }) };
  });
}

export function indexAt({ part, row, position }: Position): Integer {
  return plus(times(row, part.length), position);
}

/**
 * The positions of a pointer to that type, which is about to move by `count`. After a cast they are in another part than
 * the one that its number names: `(int *)&record` is at the record's first member.
 */
function viewed(
  context: Lowering,
  pointer: Pointer,
  type: CType,
  count: Integer,
  at: Place,
): (Position & { from: Part })[] {
  const { steps } = context;
  return positionsOf(context, pointer, at).flatMap((given) => {
    const { part: from, guard } = given;
    const part = from.viewedAs(type);
    if (part?.count === 0) steps.leave(guard, at, 'an array of unknown length');
    if (part === from) return { ...given, from };
    const index = indexAt(given);
    const isInner = part !== undefined && part.count >= from.count;
    const fits = and(
      is(given.position, '<', lengthOf(context, given)),
      from.walkedAs(type) ? YES : is(count, '=', 0),
      !part ? NO : isInner ? YES : is(remainder(index, from.count / part.count), '=', 0),
    );
    steps.leave(and(guard, not(fits)), at, OTHER_TYPE);
    if (!part || part.count === 0) return [];
    return {
      part,
      guard,
      from,
      ...split(part, isInner ? times(index, part.count / from.count) : quotient(index, from.count / part.count)),
    };
  });
}

function split({ length }: Part, index: Integer): Pick<Position, 'row' | 'position'> {
  return length === 0
    ? { row: ZERO, position: ZERO }
    : { row: quotient(index, length), position: remainder(index, length) };
}

function addressAt(
  { addresses }: Lowering['program']['storage'],
  { part, row, position }: Omit<Position, 'guard'>,
): Integer {
  const { first, rowBits } = addresses.of(part);
  return plus(plus(first, times(row, 1n << BigInt(rowBits))), position);
}

/** From the start of its object. */
function bytesTo({ part, row, position }: Omit<Position, 'guard'>): Integer {
  const { parent, member } = part;
  const outer =
    parent && parent.count > 1
      ? bytesTo({ part: parent, ...split(parent, remainder(row, parent.count)) })
      : number(offsetOf(parent));
  return plus(plus(outer, member?.offset ?? 0), times(position, part.size));
}

function offsetOf(part: Part | undefined): number {
  return part ? (part.member?.offset ?? 0) + offsetOf(part.parent) : 0;
}

function isSameCopy(a: Position, b: Position): Condition {
  const [first, second] = [a, b].map(({ part, row }) => quotient(row, part.parent?.count ?? 1));
  return is(first, '=', second);
}

function pairsOf(first: readonly Position[], second: readonly Position[]): [Position, Position][] {
  return first.flatMap((a) =>
    second.filter((b) => a.part.object === b.part.object).map((b): [Position, Position] => [a, b]),
  );
}

function isInteger({ program }: Lowering, { term, targets }: Pointer): Condition {
  const { addresses } = program.storage;
  const constants = constantsIn(targets);
  if (addresses.integerTag)
    return targets.has('integer') || constants.length > 0 ? is(term, '>', addresses.integerTag) : NO;
  return any(constants.map((value) => is(term, '=', addresses.ofConstant(value))));
}

function constantsIn(targets: ReadonlySet<Target>): bigint[] {
  return [...targets].filter((target) => typeof target === 'bigint');
}

function mayDangle({ targets }: Pointer): boolean {
  return [...targets].some((target) => target instanceof Part && target.object.block !== undefined);
}

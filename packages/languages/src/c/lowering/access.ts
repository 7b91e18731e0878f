import { bitsOf, type Variable, type Width } from '@moped/system';
import type { Condition, Integer } from '../../program/form.js';
import { Part } from '../memory/parts.js';
import { type Column, FLAG } from '../memory/storage.js';
import type { Place } from '../preprocessing/tokens.js';
import type { CObject, Definition, Expression } from '../typing/tree.js';
import type { CType } from '../typing/types.js';
import type { Held, Value } from './holdings.js';
import type { Lowering } from './program.js';
import {
  and,
  any,
  choose,
  chooseAmong,
  is,
  isWithin,
  NO,
  not,
  number,
  numberOf,
  ONE,
  or,
  plus,
  quotient,
  times,
  total,
  truthOf,
  valueIn,
  wrapped,
  YES,
  ZERO,
} from './terms.js';

// Reads and writes memory.

/** Where the guard holds, an expression designates the part with this index. The index also counts an object's copies. */
export interface Candidate {
  readonly part: Part;
  readonly index: Integer;
  readonly guard: Condition;
}

/** What an expression designates. Once its checks have passed, exactly one guard holds. */
export type Location = readonly Candidate[];

export const OTHER_MEMBER = 'a union that is read through another member';

/** The states of a local that other threads can reach. It is 0 before its block is entered. */
export const [ALIVE, DEAD] = [1, 2];

export function widthsOf({ program: { storage } }: Lowering, type: CType, at: Place): Width[] {
  return storage.widthsOf(type, at);
}

/** What an expression stands for where no run gets its value. */
export function noValue(context: Lowering, type: CType, at: Place): Value {
  return widthsOf(context, type, at).map(() => ZERO);
}

export function hold(context: Lowering, value: Value, { type, at }: { type: CType; at: Place }): Held {
  return context.steps.hold(value, () => widthsOf(context, type, at));
}

export function holdLocation(
  { steps, program: { storage } }: Lowering,
  location: Location,
): Record<keyof Held, () => Location> {
  const widthOf = ({ part }: Candidate) => ({
    bits: bitsOf({ low: 0n, high: BigInt(storage.copiesOf(part.object) * part.count) }),
    isSigned: false,
  });
  const held = steps.hold(
    location.flatMap(({ index, guard }) => [index, numberOf(guard)]),
    () => location.flatMap((candidate) => [widthOf(candidate), FLAG]),
  );
  const rebuilt = (terms: Value) =>
    location.map(({ part }, at) => ({ part, index: terms[2 * at], guard: truthOf(terms[2 * at + 1]) }));
  return { peek: () => rebuilt(held.peek()), release: () => rebuilt(held.release()) };
}

/** The variable that says which copy of its locals the running call has. */
export function instanceOf({ program: { storage } }: Lowering, owner: Definition): Variable {
  return storage.helper(owner, 'instance#', bitsOf({ low: 0n, high: BigInt(storage.instances - 1) }), 1, owner)[0];
}

/** By copy. */
export function lifeOf({ program }: Lowering, object: CObject): readonly Variable[] {
  const { storage } = program;
  return program.zeroed(
    storage.helper(object, `${object.owner?.name}::${object.name}#life`, 2, storage.copiesOf(object)),
  );
}

export function isShared({ program }: Lowering, object: CObject): boolean {
  const { storage, hasThreads } = program;
  return hasThreads && (object.block ? storage.residences.isPublished(object) : !storage.isReadOnly(object));
}

/** Another thread's frame may point to a local, and no step can change that frame. So such a local notes if it exists. */
export function isWatched(context: Lowering, object: CObject): boolean {
  const { entry, pointsTo } = context.program;
  const lastsToTheEnd = !object.block || (object.block === entry.body && !pointsTo.builtins.has('pthread_exit'));
  return !lastsToTheEnd && isShared(context, object);
}

/** The one variable of an integer or pointer that is named and private. Most accesses are to such, and need no more. */
export function plainCellOf(context: Lowering, designation: Expression): Variable | undefined {
  if (designation.kind !== 'object') return undefined;
  const { program } = context;
  const { object, type } = designation;
  const isPlain =
    (type.kind === 'integer' || type.kind === 'pointer') && !type.isVolatile && !type.isConst && !object.aliasOf;
  if (!isPlain || isShared(context, object) || program.obstacleTo(object)) return undefined;
  const [{ cells }] = program.storage.columnsOf(Part.of(object));
  return cells.length === 1 ? cells[0] : undefined;
}

/** Begins an access. It may end the step first, so the location is given back as it must be written then. */
export function reach(context: Lowering, given: Location, at: Place): Location {
  let location = given;
  if (given.some(({ part }) => isShared(context, part.object))) {
    const held = holdLocation(context, given);
    context.steps.accessShared();
    location = held.release();
  }
  return location.filter((candidate) => isUsable(context, candidate, at));
}

/** Demands that the object exists, and lies within the fragment. False if it never does. */
export function isUsable(context: Lowering, { part, index, guard }: Candidate, at: Place): boolean {
  const { steps, program } = context;
  const { object } = part;
  const obstacle = program.obstacleTo(object);
  if (obstacle) steps.leave(guard, at, obstacle);
  else if (isWatched(context, object)) {
    const life = select(context, { cells: lifeOf(context, object) }, quotient(index, part.count));
    steps.check(or(not(guard), is(life, '=', ALIVE)), 'pointer', at, 'the object still exists');
  }
  return !obstacle && guard !== NO;
}

export function load(context: Lowering, location: Location, type: CType, at: Place): Value {
  return loadReached(context, reach(context, location, at), type, at);
}

export function loadReached(context: Lowering, location: Location, type: CType, at: Place): Value {
  const { steps, program } = context;
  if (type.isVolatile) program.volatileAccess ??= at;
  if (location.length === 0) return noValue(context, type, at);
  for (const candidate of location) steps.leave(and(candidate.guard, isStale(context, candidate)), at, OTHER_MEMBER);
  const values = location.map((candidate) => cellsAt(context, candidate));
  for (const candidate of location) commitToMember(context, candidate);
  const merged = values[0].map((_, cell) =>
    chooseAmong(location.map(({ guard }, at) => ({ guard, value: values[at][cell] }))),
  );
  return type.kind === 'integer' ? [wrapped(merged[0], type)] : merged;
}

export function store(context: Lowering, location: Location, value: Value, type: CType, at: Place): void {
  const held = hold(context, value, { type, at });
  const reached = reach(context, location, at);
  storeReached(context, reached, held.release(), type, at);
}

export function storeReached(context: Lowering, location: Location, value: Value, type: CType, at: Place): void {
  const { steps, program } = context;
  if (type.isVolatile) program.volatileAccess ??= at;
  for (const candidate of location) {
    // Without a frame, this is the object's own initialiser.
    if (steps.frame && program.storage.isReadOnly(candidate.part.object))
      steps.check(not(candidate.guard), 'pointer', at, 'the object may be written');
    else overwrite(context, candidate, value);
  }
}

/** The bits of its cells, in the order of a value. */
export function cellsAt(context: Lowering, { part, index }: Pick<Candidate, 'part' | 'index'>): Integer[] {
  return context.program.columnsOf(part).flatMap((column) => {
    const cells = cellsIn(context, column, part, index);
    // No member of a union that is input has been written.
    return column.union && part.object.role === 'input' ? cells.map(() => ZERO) : cells;
  });
}

/** Of the array that has the part's elements in that row. */
export function lengthOf(context: Lowering, { part, row }: { part: Part; row: Integer }): Integer {
  const { extent, parent, object } = part;
  if (!extent || !parent) return number(part.length);
  return cellsAt(context, { part: Part.of(object).child(extent), index: quotient(row, parent.count) })[0];
}

/** Is the position that of an element, or no further past the last than `slack`? */
export function isInRow(
  context: Lowering,
  place: { part: Part; row: Integer },
  position: Integer,
  slack = 0,
): Condition {
  const hasRoom = isWithin(position, 0, place.part.length - 1 + slack);
  return place.part.extent ? and(hasRoom, is(position, '<', plus(lengthOf(context, place), slack))) : hasRoom;
}

/** Without checks. */
export function overwrite(context: Lowering, candidate: Candidate, value: Value): void {
  const { part } = candidate;
  let position = 0;
  for (const column of context.program.columnsOf(part)) {
    const count = column.leaf.count / part.count;
    fill(context, column, candidate, value.slice(position, position + count));
    position += count;
  }
  for (const { union } of part.enclosingUnions()) {
    const written = new Set(part.leaves());
    for (const flags of flagsOf(context, union)) if (written.has(flags.leaf)) fill(context, flags, candidate, ZERO);
  }
  commitToMember(context, candidate);
}

/**
 * Makes the other members of each enclosing union stale. A read does so too: the members of a union that has any value
 * are separate variables, and reading two would give values that no bytes have.
 */
export function commitToMember(context: Lowering, candidate: Candidate): void {
  const { part } = candidate;
  if (context.steps.frame && context.program.storage.isReadOnly(part.object)) return;
  for (const { union, member } of part.enclosingUnions()) {
    const whole = { ...candidate, part: union, index: quotient(candidate.index, part.count / union.count) };
    const own = new Set(member.leaves());
    for (const flags of flagsOf(context, union)) if (!own.has(flags.leaf)) fill(context, flags, whole, ONE);
  }
}

/** Has another member of an enclosing union been written since? */
export function isStale(context: Lowering, { part, index }: Pick<Candidate, 'part' | 'index'>): Condition {
  const unions = part.enclosingUnions();
  const leaves = new Set(unions.length > 0 ? part.leaves() : []);
  const flags = unions.flatMap(({ union }) => flagsOf(context, union).filter(({ leaf }) => leaves.has(leaf)));
  return any(flags.flatMap((column) => cellsIn(context, column, part, index).map(truthOf)));
}

/** The cell at an index. Out of range, it is any one. */
export function select(
  { steps }: Lowering,
  { cells, array }: Pick<Column, 'cells'> & Partial<Column>,
  index: Integer,
): Integer {
  const known = cells.length === 1 ? 0n : valueIn(index);
  if (known !== undefined) return known >= 0n && known < cells.length ? steps.read(cells[Number(known)]) : ZERO;
  if (array && !cells.some((cell) => steps.isWritten(cell)))
    return total({ kind: 'element', array, operands: [index], copy: 'current', at: steps.site.at });
  const among = (from: number, to: number): Integer => {
    const middle = (from + to) >> 1;
    return to - from === 1
      ? steps.read(cells[from])
      : choose(is(index, '<', middle), among(from, middle), among(middle, to));
  };
  return cells.length === 0 ? ZERO : among(0, cells.length);
}

/** Writes the cells of one column that belong to the candidate. A single term goes to all of them. */
export function fill(
  { steps }: Lowering,
  { cells, leaf, array }: Column,
  { part, index, guard }: Candidate,
  values: Value | Integer,
): void {
  const count = leaf.count / part.count;
  const known = valueIn(index);
  if (known === undefined && count === 1 && array && guard !== NO) {
    steps.writeElement(array, index, 'kind' in values ? values : values[0], guard);
    return;
  }
  const [first, last] = known === undefined ? [0, cells.length / count - 1] : [Number(known), Number(known)];
  for (let each = first; each >= 0 && each <= last && each * count < cells.length; each++) {
    const when = and(guard, cells.length === count ? YES : is(index, '=', each));
    for (let at = 0; at < count; at++)
      steps.write(cells[each * count + at], 'kind' in values ? values : values[at], when);
  }
}

function cellsIn(context: Lowering, column: Column, part: Part, index: Integer): Integer[] {
  const count = column.leaf.count / part.count;
  return Array.from({ length: count }, (_, at) => select(context, column, plus(times(index, count), at)));
}

function flagsOf({ program }: Lowering, union: Part): Column[] {
  return program.columnsOf(union).filter((column) => column.union === union);
}

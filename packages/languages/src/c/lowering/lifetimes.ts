import { reference, type Variable } from '@moped/system';
import { ARBITRARY, type Integer } from '../../program/form.js';
import { DANGLING } from '../memory/addresses.js';
import { Part } from '../memory/parts.js';
import type { Target } from '../memory/points-to.js';
import type { Column } from '../memory/storage.js';
import type { CObject, Definition } from '../typing/tree.js';
import { ALIVE, DEAD, instanceOf, isShared, isWatched, lifeOf, overwrite } from './access.js';
import type { Value } from './holdings.js';
import { wholeOf } from './locations.js';
import { positionsInObjects } from './pointers.js';
import type { Lowering } from './program.js';
import { and, any, choose, chooseAmong, is, not, number, ONE, quotient, truthOf, ZERO } from './terms.js';

// Where locals begin and end.

/** Null, or a pointer of which nothing is known. */
const ARBITRARY_POINTER: Integer = { kind: 'conditional', operands: [ARBITRARY, ONE, ZERO] };

/** In a new frame each variable has any bits. Is that what this local may hold before it is assigned? */
export function startsArbitrary({ program }: Lowering, object: CObject): boolean {
  const isPlain = ({ leaf, union }: Column) => !union && leaf.type.kind === 'integer';
  return program.storage.isInFrame(object) && program.columnsOf(Part.of(object)).every(isPlain);
}

/** What a cell of a column holds before it is assigned. */
export function indeterminate({ leaf, union }: Pick<Column, 'leaf' | 'union'>): Integer | typeof ARBITRARY {
  return union ? ZERO : leaf.type.kind === 'pointer' ? ARBITRARY_POINTER : ARBITRARY;
}

/** Gives a local any value. With several copies that takes a step before this one, since a choice cannot be guarded. */
export function forget(context: Lowering, object: CObject): void {
  const { steps, program } = context;
  if (program.obstacleTo(object)) return;
  const whole = wholeOf(context, object);
  const columns = program.columnsOf(whole.part);
  if (program.storage.copiesOf(object) === 1) {
    for (const column of columns) for (const cell of column.cells) steps.writeChoice(cell, indeterminate(column));
    return;
  }
  const chosen = columns.flatMap((column) =>
    column.cells.slice(0, column.leaf.count).map(({ bits }) => {
      const temporary = steps.temporary(bits);
      steps.writeChoice(temporary, indeterminate(column));
      return reference(temporary);
    }),
  );
  steps.end();
  overwrite(context, wholeOf(context, object), chosen);
}

export function beginLifetimes(context: Lowering, objects: readonly CObject[]): void {
  const { steps } = context;
  for (const object of context.program.hasThreads ? objects.filter((each) => isWatched(context, each)) : []) {
    const { index } = wholeOf(context, object);
    for (const [copy, life] of lifeOf(context, object).entries()) {
      const isOwn = is(index, '=', copy);
      steps.leave(
        and(isOwn, is(steps.read(life), '=', DEAD)),
        object.at,
        'a local that other threads can reach, and that lives more than once',
      );
      steps.write(life, number(ALIVE), isOwn);
    }
  }
}

/** Each pointer to these locals becomes dangling: those in memory, and those in the value, which is given back. */
export function endLifetimes(
  context: Lowering,
  objects: readonly CObject[],
  result?: { value: Value; targetsAt(cell: number): Iterable<Target> | undefined },
): Value {
  const { steps, program } = context;
  const { storage, pointsTo } = program;
  let value = result?.value ?? [];
  for (const object of objects) {
    if (!storage.residences.isPointedTo(object)) continue;
    const { index } = wholeOf(context, object);
    const swept = (term: Integer, held: Iterable<Target> = []) => {
      const targets = new Set([...held].filter((target) => target instanceof Part && target.object === object));
      const isInside = positionsInObjects(context, { term, targets }).map(({ part, guard, row }) =>
        and(guard, is(quotient(row, part.parent?.count ?? 1), '=', index)),
      );
      return choose(any(isInside), number(DANGLING), term);
    };
    if (isWatched(context, object))
      for (const [copy, life] of lifeOf(context, object).entries())
        steps.write(life, number(DEAD), is(index, '=', copy));
    for (const holder of storage.residences.holdersOf(object)) {
      if (!outlasts(context, holder.object, objects)) continue;
      for (const cell of program.columnsOf(holder)[0].cells)
        steps.write(cell, swept(steps.read(cell), pointsTo.held.get(holder)));
    }
    value = value.map((term, cell) => swept(term, result?.targetsAt(cell)));
  }
  return value;
}

/** Must the holder be swept? Another function's frame can only get the pointer from one that is. */
function outlasts({ program, steps }: Lowering, holder: CObject, ending: readonly CObject[]): boolean {
  const { storage, pointsTo } = program;
  if (holder.role === 'result' || holder === pointsTo.threadResult.object || program.obstacleTo(holder)) return false;
  return !storage.isInFrame(holder) || (holder.owner === steps.frame && !ending.includes(holder));
}

/** Makes room for those of a function's locals that lie outside its frame. */
export class Activation {
  private readonly swapped: Part[];
  private readonly copied: CObject[];

  constructor(
    private readonly context: Lowering,
    private readonly definition: Definition,
    locals: readonly CObject[],
  ) {
    const { residences } = context.program.storage;
    this.swapped = locals.filter((local) => residences.of(local) === 'swapped').map((local) => Part.of(local));
    this.copied = locals.filter((local) => residences.of(local) === 'instances');
  }

  begin(): void {
    const { context, definition } = this;
    const { steps } = context;
    for (const [cell, saved] of this.savedCells()) steps.write(saved, steps.read(cell));
    if (this.copied.length === 0) return;
    const taken = this.taken();

    const free = taken.map((cell, copy) => ({ guard: not(truthOf(steps.read(cell))), value: number(copy) }));
    const construct = `pointers into more than ${taken.length} calls of '${definition.name}'`;
    steps.leave(not(any(free.map(({ guard }) => guard))), definition.start.at, construct, 'capacity');
    const instance = chooseAmong(free);
    steps.write(instanceOf(context, definition), instance);
    for (const [copy, cell] of taken.entries()) steps.write(cell, ONE, is(instance, '=', copy));
  }

  end(): void {
    const { context, definition, copied } = this;
    const { steps } = context;
    for (const [cell, saved] of this.savedCells()) steps.write(cell, steps.read(saved));
    // The copy of a local that other threads can reach is not used again: one of them might still point to it.
    if (copied.length === 0 || copied.some((local) => isShared(context, local))) return;
    const instance = steps.read(instanceOf(context, definition));
    for (const [copy, cell] of this.taken().entries()) steps.write(cell, ZERO, is(instance, '=', copy));
  }

  private taken(): readonly Variable[] {
    const { program } = this.context;
    return program.zeroed(program.storage.takenCopies(this.definition));
  }

  private savedCells(): [cell: Variable, saved: Variable][] {
    const { context, definition } = this;
    const cells = this.swapped.flatMap((part) => context.program.columnsOf(part).flatMap((column) => column.cells));
    return cells.map((cell) => [
      cell,
      context.program.storage.helper(definition, `${cell.name}#saved`, cell.bits, 1, definition)[0],
    ]);
  }
}

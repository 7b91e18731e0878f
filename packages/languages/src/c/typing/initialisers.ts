import { LIMITS, tick } from '@moped/system';
import type * as c from '../grammar/tree.js';
import type { Place } from '../preprocessing/tokens.js';
import { constantOf } from './constants.js';
import { Mistake, requireConstant, type Typing } from './context.js';
import { assigned, converted, rvalue } from './conversions.js';
import { findPart } from './traversal.js';
import type { Expression, Initialiser } from './tree.js';
import { areCompatible, type CType, isScalar, isUnion, type Member, membersOf, pathToMember, spell } from './types.js';

type Path = readonly (Member | number)[];

/** An aggregate that is being filled, and the position of its next member or element. */
interface Level {
  readonly type: CType;
  readonly path: Path;
  next: number;
}

/** The initialiser as a list of values with their paths, and the type, which may have got its length from it. */
export function initialiserOf(
  context: Typing,
  type: CType,
  syntax: c.Initialiser,
): { initialiser: Initialiser; type: CType } {
  const reading = new InitialiserReading(context);
  const length = reading.whole(type, [], syntax);
  return {
    initialiser: reading.entries,
    type: type.kind === 'array' && type.length === 'unknown' ? { ...type, length } : type,
  };
}

/** Follows designators, and finds the braces that were left out. */
class InitialiserReading {
  readonly entries: Initialiser[number][] = [];
  /** Until then, all that is still to come is zero. */
  private hasJumped = false;

  constructor(private readonly context: Typing) {}

  /** Gives how many elements it reaches, if the type is an array. */
  whole(type: CType, path: Path, syntax: c.Initialiser): number {
    if (syntax.kind !== 'braces') {
      const value = this.context.expression(syntax);
      if (type.kind === 'array' && !isStringFor(type, value))
        throw new Mistake(syntax.at, 'the initialiser of an array needs braces');
      return this.add(type, path, value);
    }
    const [first] = syntax.items;
    if (this.hasJumped && path.length > 0) this.entries.push({ path });
    const isBracedString = type.kind === 'array' && type.element.kind === 'integer' && first?.value.kind === 'string';
    if (first && first.designators.length === 0 && (isScalar(type) || isBracedString))
      return this.whole(type, path, first.value);
    return this.items({ type, path, next: 0 }, syntax);
  }

  private items(root: Level, { items }: c.Initialiser & { kind: 'braces' }): number {
    let levels = [root];
    let length = 0;
    for (const { designators, value } of items) {
      tick();
      const firstEntry = this.entries.length;
      const ranges: { depth: number; first: number }[] = [];
      if (designators.length > 0) levels = this.designate(root, designators, ranges, value.at);
      if (!this.place(levels, value)) {
        this.context.warn(value.at, `'${spell(root.type)}' has no room for this value, which is ignored`);
        continue;
      }
      length = Math.max(length, root.next + 1);
      advance(levels[levels.length - 1]);
      for (const { depth, first } of ranges) this.repeat(firstEntry, depth, first, value.at);
    }
    return length;
  }

  /** Puts the value at the next position, going into aggregates until it fits. False if there is none left. */
  private place(levels: Level[], syntax: c.Initialiser): boolean {
    const value = syntax.kind === 'braces' ? undefined : this.context.expression(syntax);
    for (;;) {
      const part = partAt(levels[levels.length - 1]);
      if (!part) {
        if (levels.length === 1) return false;
        levels.pop();
        advance(levels[levels.length - 1]);
      } else if (!value) {
        this.whole(part.type, part.path, syntax);
        return true;
      } else if (isScalar(part.type) || isStringFor(part.type, value) || isRecordFor(part.type, value)) {
        this.add(part.type, part.path, value);
        return true;
      } else if (!partAt(part) && levels[levels.length - 1].type.kind === 'array') return false;
      else levels.push(part);
    }
  }

  private add(type: CType, path: Path, value: Expression): number {
    const { context, entries } = this;
    if (type.kind === 'array' && value.kind === 'object') {
      const units = value.object.initialiser ?? [];
      const room = typeof type.length === 'number' ? type.length : units.length;
      if (room < units.length - 1) context.warn(value.at, `'${spell(type)}' has no room for all of this string`);
      if (this.hasJumped) entries.push({ path });
      for (const [index, unit] of units.slice(0, room).entries())
        entries.push({ path: [...path, index], value: converted(unit.value as Expression, type.element) });
      return units.length;
    }
    const fitted = assigned(context, rvalue(context.model, value), type);
    // A union stays readable through every member as long as nothing is written into its zeros.
    if (this.hasJumped || path.length === 0 || constantOf(fitted) !== 0n) entries.push({ path, value: fitted });
    return 0;
  }

  /** The levels down to the designated part. Of a range it is the last element, and `ranges` gets the first. */
  private designate(
    root: Level,
    designators: readonly c.Designator[],
    ranges: { depth: number; first: number }[],
    at: Place,
  ): Level[] {
    const levels: Level[] = [];
    const descend = () => {
      levels.push(levels.length === 0 ? root : (partAt(levels[levels.length - 1]) as Level));
      return levels[levels.length - 1];
    };
    this.hasJumped = true;
    for (const designator of designators) {
      let level = descend();
      if ('member' in designator) {
        const { member: name } = designator;
        const members = pathToMember(level.type, name.text);
        if (!members) throw new Mistake(name, `'${spell(level.type)}' has no member '${name.text}'`);
        for (const [depth, member] of members.entries()) {
          if (depth > 0) level = descend();
          level.next = membersOf(level.type).indexOf(member);
        }
        continue;
      }
      const [first, last] = [designator.first, designator.last ?? designator.first].map((index) =>
        Number(requireConstant(this.context, index, 'an index in an initialiser')),
      );
      level.next = last;
      if (level.type.kind !== 'array' || first < 0 || first > last || !partAt(level))
        throw new Mistake(designator.first.at ?? at, `'${spell(level.type)}' has no such element`);
      if (first < last) ranges.unshift({ depth: level.path.length, first });
    }
    return levels;
  }

  /** Copies the entries from `from` on to the earlier elements of a range. */
  private repeat(from: number, depth: number, first: number, at: Place): void {
    for (const { path, value } of this.entries.slice(from)) {
      if (this.entries.length + (path[depth] as number) - first > LIMITS.constantCells)
        throw new Mistake(at, `a range cannot initialise more than ${LIMITS.constantCells} values`);
      if (value && findPart(value, ({ kind }) => ['call', 'assign', 'statements'].includes(kind)))
        throw new Mistake(at, 'the value of a range cannot have side effects');
      for (let index = first; index < (path[depth] as number); index++)
        this.entries.push({ path: path.with(depth, index), value });
    }
  }
}

function partAt({ type, path, next }: Level): Level | undefined {
  if (type.kind === 'array') {
    const hasRoom = typeof type.length === 'number' ? next < type.length : path.length === 0;
    return hasRoom ? { type: type.element, path: [...path, next], next: 0 } : undefined;
  }
  const member = membersOf(type)[next];
  return member && { type: member.type, path: [...path, member], next: 0 };
}

function advance(level: Level): void {
  level.next = isUnion(level.type) ? Number.POSITIVE_INFINITY : level.next + 1;
}

function isStringFor(type: CType, value: Expression): boolean {
  if (type.kind !== 'array' || value.kind !== 'object' || value.object.role !== 'string') return false;
  return (
    type.element.kind === 'integer' &&
    value.type.kind === 'array' &&
    type.element.bits === (value.type.element as typeof type.element).bits
  );
}

function isRecordFor(type: CType, value: Expression): boolean {
  return type.kind === 'record' && areCompatible(type, value.type);
}

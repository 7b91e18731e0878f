import { cached, LIMITS, type Location, limitExceeded, tick, type Variable, type Width } from '@moped/system';
import { type ArrayVariable, cellsOf, type Declared, type Variables } from '../../program/variables.js';
import type { Place } from '../preprocessing/tokens.js';
import type { DataModel } from '../typing/data-model.js';
import type { CObject, Definition } from '../typing/tree.js';
import { type CType, innermost, isUnion } from '../typing/types.js';
import { Addresses } from './addresses.js';
import { Part } from './parts.js';
import type { PointsTo } from './points-to.js';
import { Residences } from './residences.js';

/**
 * One integer or pointer of an object, for each index of its part. With `union` it is instead a flag, which says that a
 * write to another member of that union has made the leaf's value stale.
 */
export interface Field {
  readonly leaf: Part;
  readonly union?: Part;
}

/** The variables that hold a field. */
export interface Column extends Field {
  readonly cells: readonly Variable[];
  /** Set if there are several. */
  readonly array: ArrayVariable | undefined;
}

/** The order in which the cells of a value are listed. */
export function fieldsOf(part: Part): Field[] {
  const { kind } = part.type;
  if (kind === 'integer' || kind === 'pointer') return [{ leaf: part }];
  const flags = isUnion(part.type) ? part.leaves().map((leaf) => ({ leaf, union: part })) : [];
  return [...part.children.flatMap(fieldsOf), ...flags];
}

/** For each cell of a value of that part, its field. */
export function cellFieldsOf(part: Part): Field[] {
  return fieldsOf(part).flatMap((field) => Array<Field>(field.leaf.count / part.count).fill(field));
}

export const FLAG: Width = { bits: 1, isSigned: false };

/** Gives each object its variables when it is first used, so that one which no code mentions costs nothing. */
export class Storage {
  readonly residences: Residences;
  readonly addresses: Addresses;
  /** The objects that have columns, in the order of their first use. */
  readonly objects = new Map<CObject, readonly Column[]>();
  /** The cells that never change. They are no variables of the system. */
  readonly constants = new Map<Variable, bigint>();
  /** Once the system is made, a static that has no variables yet is one that nothing changes. */
  isSealed = false;
  private readonly locals = new Map<Definition, Declared[]>();
  private readonly names = new Map<Definition | undefined, Set<string>>();
  private readonly columns = new Map<Part, readonly Column[]>();
  private readonly helpers = new Map<object, Map<string, readonly Variable[]>>();

  /** `instances` is how many copies a local gets that needs several. */
  constructor(
    readonly variables: Variables,
    pointsTo: PointsTo,
    model: DataModel,
    readonly instances: number,
    private readonly locate: (at: Place) => Location,
  ) {
    this.residences = new Residences(pointsTo);
    this.addresses = new Addresses(pointsTo, 8 * model.word, ({ object }) => this.copiesOf(object));
  }

  copiesOf(object: CObject): number {
    return object.block && this.residences.of(object) === 'instances' ? this.instances : 1;
  }

  isInFrame(object: CObject): boolean {
    return object.block !== undefined && this.residences.of(object) === 'frame';
  }

  /** May the program not write to it? */
  isReadOnly({ block, type, role, isDefined }: CObject): boolean {
    return !block && isDefined && (role === 'string' || innermost(type).isConst === true);
  }

  widthOf({ leaf: { type }, union }: Field): Width {
    return union ? FLAG : type.kind === 'integer' ? type : { bits: this.addresses.bits, isSigned: false };
  }

  /** Of each cell of a value of that type. */
  widthsOf(type: CType, at: Place): Width[] {
    if (type.kind === 'integer') return [type];
    const part = Part.ofValue(type, at);
    this.limit(part, 1, false);
    return cellFieldsOf(part).map((field) => this.widthOf(field));
  }

  /** In the order of `fieldsOf`. */
  columnsOf(part: Part): readonly Column[] {
    return cached(this.columns, part, () => {
      const all = cached(this.objects, part.object, () => this.allocate(part.object));
      const isWithin = (inner: Part | undefined): boolean =>
        inner !== undefined && (inner === part || isWithin(inner.parent));
      tick(all.length);
      return part.parent ? all.filter(({ leaf, union }) => isWithin(union ?? leaf)) : all;
    });
  }

  /** Variables that no object has, such as a thread's state. They are global unless a frame is given. */
  helper(key: object, name: string, bits: number, count = 1, frame?: Definition): readonly Variable[] {
    return cached(
      cached(this.helpers, key, () => new Map()),
      name,
      () => {
        const declared = {
          ...declarationOf(this.unique(name, frame), { bits, isSigned: false }, count),
          isTemporary: true,
        };
        return cellsOf(frame ? this.declareLocal(frame, declared) : this.variables.declareGlobal(declared));
      },
    );
  }

  /** By copy of a function's locals, whether a call is using it. */
  takenCopies(definition: Definition): readonly Variable[] {
    return this.helper(definition, `${definition.name}#taken`, 1, this.instances);
  }

  /** The temporaries come last. */
  localsOf(definition: Definition): Declared[] {
    const isTemporary = (declared: Declared) => Number(typeof declared !== 'string' && declared.isTemporary === true);
    return (this.locals.get(definition) ?? []).toSorted((a, b) => isTemporary(a) - isTemporary(b));
  }

  private allocate(object: CObject): Column[] {
    const [root, copies] = [Part.of(object), this.copiesOf(object)];
    const isConstant = !object.block && (this.isReadOnly(object) || this.isSealed);
    const frame = this.isInFrame(object) ? object.owner : undefined;
    const plain =
      object.role === 'literal' ? 'literal#' : object.role === 'input' ? `${object.owner?.name}()` : object.name;
    const name = isConstant
      ? plain
      : this.unique(object.owner && !frame ? `${object.owner.name}::${plain}` : plain, frame);
    this.limit(root, copies, isConstant);
    const columns = fieldsOf(root).map((field, position): Column => {
      const { leaf, union } = field;
      const mark = union ? `#stale${position}` : '';
      const names = Array.from({ length: copies * leaf.count }, (_, index) => {
        const copy = copies > 1 ? `${name}@${Math.floor(index / leaf.count) + 1}` : name;
        return leaf.spell(copy, index % leaf.count) + mark;
      });
      tick(names.length);
      // An arbitrary pointer has two values.
      const width = object.role === 'input' && leaf.type.kind === 'pointer' ? FLAG : this.widthOf(field);
      const whole =
        names.length === 1
          ? names[0]
          : leaf
              .spell(name, 0)
              .replaceAll('[0]', '[]')
              .replace(/(\[\])+$/, '') + mark;
      const declared = { ...declarationOf(whole, width, names.length), ...(names.length !== 1 && { names }) };
      if (isConstant) return { ...field, array: undefined, cells: names.map((cell) => this.constant(cell, width)) };
      const named = frame ? this.declareLocal(frame, declared) : this.variables.declareGlobal(declared);
      return { ...field, cells: cellsOf(named), array: 'cells' in named ? named : undefined };
    });
    this.variables.checkSize(() => this.locate(object.at));
    return columns;
  }

  private constant(name: string, { bits }: Width): Variable {
    const cell = { name, type: 'int', bits, isGlobal: true } as const;
    this.constants.set(cell, 0n);
    return cell;
  }

  private declareLocal(frame: Definition, declared: Declared): Variable | ArrayVariable {
    cached(this.locals, frame, () => []).push(declared);
    return this.variables.local(declared);
  }

  /** A name that hides another gets a number. */
  private unique(name: string, frame: Definition | undefined): string {
    const taken = cached(this.names, frame, () => new Set());
    let free = name;
    for (let number = 2; taken.has(free); number++) free = `${name}#${number}`;
    taken.add(free);
    return free;
  }

  /** It is worked out from the type, so that a huge object is refused at once. */
  private limit(root: Part, copies: number, isConstant: boolean): void {
    const { name, at } = root.object;
    const most = isConstant ? LIMITS.constantCells : LIMITS.stateBits;
    let size = 0;
    const open = [root];
    for (let part = open.pop(); part && size <= most; part = open.pop()) {
      const isLeaf = part.type.kind === 'integer' || part.type.kind === 'pointer';
      if (isLeaf) size += copies * Math.max(1, part.count) * (isConstant ? 1 : this.widthOf({ leaf: part }).bits);
      else open.push(...part.children);
      tick();
    }
    if (size <= most) return;
    const subject = name === '' || root.object.role === 'string' ? 'this value' : `'${name}'`;
    const message = `${subject} takes more than ${most} ${isConstant ? 'constants' : 'bits'}`;
    throw limitExceeded(message, this.locate(at), 'check the program with smaller arrays');
  }
}

function declarationOf(name: string, { bits, isSigned }: Width, length: number) {
  return { name, type: 'int', bits, length, ...(length !== 1 && { first: 0 }), ...(isSigned && { isSigned }) } as const;
}

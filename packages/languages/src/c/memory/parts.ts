import type { Place } from '../preprocessing/tokens.js';
import type { CObject } from '../typing/tree.js';
import { areAlike, type CType, hasVariableLength, isUnion, type Member, membersOf, sizeOf } from '../typing/types.js';

const roots = new WeakMap<CObject, Part>();

/**
 * An object, one of its members, or the elements of one of its arrays. In `struct { int a[3]; } s[2]`, one part stands
 * for all six `s[i].a[j]`, and an *index* from 0 to 5 tells them apart.
 */
export class Part {
  /** Of the array whose elements these are. Anything else counts as an array of one, as in C's pointer arithmetic. */
  readonly length: number;
  /** How many there are in the object. */
  readonly count: number;
  /** If that length is only the array's room: the member of the object that holds the real one. */
  readonly extent: Member | undefined;
  private made: readonly Part[] | undefined;

  private constructor(
    readonly object: CObject,
    readonly type: CType,
    readonly parent?: Part,
    readonly member?: Member,
  ) {
    const array = parent?.type.kind === 'array' ? parent.type : undefined;
    const { room = 0, extent } = (object.holdsArray && array) || {};
    this.length = !array ? 1 : typeof array.length === 'number' ? array.length : room;
    this.extent = extent;
    this.count = (parent?.count ?? 1) * this.length;
  }

  static of(object: CObject): Part {
    const part = roots.get(object) ?? new Part(object, object.type);
    roots.set(object, part);
    return part;
  }

  /** Of a value that lies in no object. */
  static ofValue(type: CType, at: Place): Part {
    return new Part({ name: '', type, at, isDefined: true }, type);
  }

  get children(): readonly Part[] {
    const { object, type } = this;
    this.made ??=
      type.kind === 'array'
        ? [new Part(object, type.element, this)]
        : membersOf(type).map((member) => new Part(object, member.type, this, member));
    return this.made;
  }

  get isElement(): boolean {
    return this.parent?.type.kind === 'array';
  }

  get size(): number {
    return sizeOf(this.type) ?? 0;
  }

  /** It has no address unless it lies at a fixed distance from the start of its object, and has a fixed size. */
  get hasAddress(): boolean {
    let part: Part | undefined = this;
    while (part && !hasVariableLength(part.type)) part = part.parent;
    return !part || (part !== this && !part.isElement);
  }

  /** A number stands for the elements. */
  child(step: Member | number): Part {
    return this.children[typeof step === 'number' ? 0 : membersOf(this.type).indexOf(step)];
  }

  /** The integers and pointers in it, in the order of their declaration. */
  leaves(): Part[] {
    const { kind } = this.type;
    return kind === 'integer' || kind === 'pointer' ? [this] : this.children.flatMap((child) => child.leaves());
  }

  /** The unions that it lies in, each with its member that leads here. */
  enclosingUnions(): { union: Part; member: Part }[] {
    const { parent } = this;
    if (!parent) return [];
    return isUnion(parent.type)
      ? [{ union: parent, member: this }, ...parent.enclosingUnions()]
      : parent.enclosingUnions();
  }

  /** What a pointer to it points to as a pointer to that type: itself, or what begins at the same address. */
  viewedAs(type: CType): Part | undefined {
    const inner = this.firstWithin(type);
    if (inner) return inner;
    let outer: Part = this;
    while (outer.parent && !outer.member?.offset && !areAlike(outer.type, type)) outer = outer.parent;
    return areAlike(outer.type, type) && !outer.member?.isBitField ? outer : undefined;
  }

  /**
   * The same, if such a pointer may also move within all that it was made from. `(char *)&array` may. `(char *)&record`
   * may not, even if the first member is a `char`: it would go on to bytes of other types.
   */
  walkedAs(type: CType): Part | undefined {
    const view = this.viewedAs(type);
    const isInner = view !== undefined && view !== this && view.size <= this.size && view.count >= this.count;
    return isInner && (this.length > 1 || view.size * view.length !== this.size) ? undefined : view;
  }

  /** As C writes the one with that index, given the object's name. */
  spell(name: string, index: number): string {
    const { parent, member, length } = this;
    if (!parent) return name;
    if (!member) return `${parent.spell(name, Math.floor(index / length))}[${index % length}]`;
    return parent.spell(name, index) + (member.name === undefined ? '' : `.${member.name}`);
  }

  private firstWithin(type: CType): Part | undefined {
    if (areAlike(this.type, type) && !this.member?.isBitField) return this;
    for (const child of this.children) {
      const found = child.member?.offset ? undefined : child.firstWithin(type);
      if (found) return found;
    }
    return undefined;
  }
}

/** What is left once all dimensions of an array are taken off. */
export function innermostOf(part: Part): Part {
  return part.type.kind === 'array' ? innermostOf(part.children[0]) : part;
}

import type { Width } from '@moped/system';

interface Qualified {
  readonly isConst?: boolean;
  readonly isVolatile?: boolean;
  readonly isAtomic?: boolean;
  /** In bytes, where an attribute has set it. */
  readonly alignment?: number;
}

interface Sized {
  /** In bytes. */
  readonly size: number;
  readonly align: number;
}

/** `_Bool` has one bit, and a bit-field as many as it declares. */
export interface IntegerType extends Qualified, Sized, Width {
  readonly kind: 'integer';
  /** Such as `unsigned long`. An enum has the name of the type that holds its values. */
  readonly name: string;
  readonly enumeration?: Enumeration;
}

export interface Enumeration {
  readonly tag: string | undefined;
  /** The first enumerator with each value. */
  readonly names: ReadonlyMap<bigint, string>;
}

/** One whose values we cannot compute with. */
export interface OpaqueType extends Qualified, Sized {
  readonly kind: 'opaque';
  readonly name: string;
  /** What it belongs to, such as `floating point`. */
  readonly construct: string;
}

export interface PointerType extends Qualified, Sized {
  readonly kind: 'pointer';
  readonly target: CType;
}

export interface ArrayType extends Qualified {
  readonly kind: 'array';
  readonly element: CType;
  readonly length: number | 'unknown' | 'variable';
  /** Of a local whose length is variable: the most that it can be, and the member beside the array that holds it. */
  readonly room?: number;
  readonly extent?: Member;
}

export interface Member {
  /** Undefined for a struct or union whose members count as those of the enclosing one. */
  readonly name: string | undefined;
  readonly type: CType;
  /** In bytes. */
  readonly offset: number;
  readonly isBitField: boolean;
}

/** A struct or union, compared by identity. It gets its layout when its definition is complete. */
export interface CRecord {
  readonly keyword: 'struct' | 'union';
  readonly tag: string | undefined;
  layout?: Sized & { readonly members: readonly Member[] };
}

export interface RecordType extends Qualified {
  readonly kind: 'record';
  readonly record: CRecord;
}

export interface FunctionType extends Qualified {
  readonly kind: 'function';
  readonly result: CType;
  /** Undefined without a prototype. */
  readonly parameters: readonly CType[] | undefined;
  readonly isVariadic: boolean;
}

export type CType =
  | (Qualified & { readonly kind: 'void' })
  | IntegerType
  | OpaqueType
  | PointerType
  | ArrayType
  | RecordType
  | FunctionType;

export const VOID: CType = { kind: 'void' };

/** Undefined for a type that is incomplete or of variable length. As in GCC, `void` and functions take one byte. */
export function sizeOf(type: CType): number | undefined {
  if (type.kind === 'record') return type.record.layout?.size;
  if (type.kind !== 'array') return 'size' in type ? type.size : 1;
  const element = sizeOf(type.element);
  return typeof type.length === 'number' && element !== undefined ? type.length * element : undefined;
}

export function alignOf(type: CType): number {
  if (type.alignment) return type.alignment;
  if (type.kind === 'array') return alignOf(type.element);
  return type.kind === 'record' ? (type.record.layout?.align ?? 1) : 'align' in type ? type.align : 1;
}

export function membersOf(type: CType): readonly Member[] {
  return (type.kind === 'record' && type.record.layout?.members) || [];
}

/** The members that lead to the one of that name. There are several if it lies in an anonymous one. */
export function pathToMember(type: CType, name: string): Member[] | undefined {
  for (const member of membersOf(type)) {
    if (member.name === name) return [member];
    const inner = member.name === undefined && pathToMember(member.type, name);
    if (inner) return [member, ...inner];
  }
  return undefined;
}

/** What is left once all dimensions of an array are taken off. */
export function innermost(type: CType): CType {
  return type.kind === 'array' ? innermost(type.element) : type;
}

export function isUnion(type: CType): boolean {
  return type.kind === 'record' && type.record.keyword === 'union';
}

export function isBoolean(type: CType): boolean {
  return type.kind === 'integer' && type.name === '_Bool';
}

export function isScalar({ kind }: CType): boolean {
  return kind === 'integer' || kind === 'pointer' || kind === 'opaque';
}

export function hasVariableLength(type: CType): boolean {
  return type.kind === 'array' && (type.length === 'variable' || hasVariableLength(type.element));
}

/** An array of variable length, or a pointer to one. */
export function isVariablyModified(type: CType): boolean {
  return type.kind === 'pointer'
    ? isVariablyModified(type.target)
    : type.kind === 'array' && (type.length === 'variable' || isVariablyModified(type.element));
}

export function holdsPointers(type: CType): boolean {
  const inner = innermost(type);
  return inner.kind === 'pointer' || membersOf(inner).some((member) => holdsPointers(member.type));
}

/** The qualifiers of an array belong to its elements. */
export function qualified<T extends CType>(type: T, { isConst, isVolatile, isAtomic }: Qualified): T {
  if (!isConst && !isVolatile && !isAtomic) return type;
  if (type.kind === 'array') return { ...type, element: qualified(type.element, { isConst, isVolatile, isAtomic }) };
  return { ...type, ...(isConst && { isConst }), ...(isVolatile && { isVolatile }), ...(isAtomic && { isAtomic }) };
}

export function unqualified<T extends CType>(type: T): T {
  if (!type.isConst && !type.isVolatile && !type.isAtomic) return type;
  return { ...type, isConst: undefined, isVolatile: undefined, isAtomic: undefined };
}

/** As C defines it. Qualifiers count only where `strictly` says so. */
export function areCompatible(a: CType, b: CType, strictly = false): boolean {
  if (strictly && (!a.isConst !== !b.isConst || !a.isVolatile !== !b.isVolatile)) return false;
  switch (a.kind) {
    case 'void':
      return b.kind === 'void';
    case 'integer':
      return (
        b.kind === 'integer' &&
        a.name === b.name &&
        (a.enumeration ?? b.enumeration) === (b.enumeration ?? a.enumeration)
      );
    case 'opaque':
      return b.kind === 'opaque' && a.name === b.name;
    case 'pointer':
      return b.kind === 'pointer' && areCompatible(a.target, b.target, strictly);
    case 'record':
      return b.kind === 'record' && a.record === b.record;
    case 'array': {
      if (b.kind !== 'array' || !areCompatible(a.element, b.element, strictly)) return false;
      return a.length === b.length || typeof a.length !== 'number' || typeof b.length !== 'number';
    }
    case 'function': {
      if (b.kind !== 'function' || !areCompatible(a.result, b.result, strictly)) return false;
      const [own, other] = [a.parameters, b.parameters];
      if (!own || !other) return true;
      return own.length === other.length && own.every((type, at) => areCompatible(type, other[at], strictly));
    }
  }
}

/** Can an object of one type be read as the other, without looking at its bytes? */
export function areAlike(a: CType, b: CType): boolean {
  if (a.kind === 'integer' && b.kind === 'integer') return a.bits === b.bits && a.size === b.size;
  if (a.kind === 'array' && b.kind === 'array')
    return (a.length === b.length || b.length === 'unknown') && areAlike(a.element, b.element);
  return a.kind === 'pointer' || a.kind === 'function' ? a.kind === b.kind : areCompatible(a, b);
}

/** As C writes it, around a declarator. */
export function spell(type: CType, declarator = ''): string {
  const qualifiers = `${type.isConst ? 'const ' : ''}${type.isVolatile ? 'volatile ' : ''}`;
  const inner = declarator.startsWith('*') ? `(${declarator})` : declarator;
  if (type.kind === 'pointer') return spell(type.target, `*${qualifiers}${declarator}`.trimEnd());
  if (type.kind === 'array')
    return spell(type.element, `${inner}[${typeof type.length === 'number' ? type.length : ''}]`);
  if (type.kind === 'function') {
    const parameters = [...(type.parameters ?? []).map((each) => spell(each)), ...(type.isVariadic ? ['...'] : [])];
    return spell(type.result, `${inner}(${parameters.join(', ') || (type.parameters ? 'void' : '')})`);
  }
  const tagged = type.kind === 'record' ? `${type.record.keyword} ${type.record.tag ?? '{…}'}` : undefined;
  const enumeration = type.kind === 'integer' && type.enumeration?.tag ? `enum ${type.enumeration.tag}` : undefined;
  return `${qualifiers}${tagged ?? enumeration ?? ('name' in type ? type.name : 'void')} ${declarator}`.trimEnd();
}

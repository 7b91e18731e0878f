import { range } from '../../naive/semantics/values.js';

export type DataModel = 'LP64' | 'ILP32';

export interface Integer {
  readonly kind: 'integer';
  readonly name: string;
  readonly bits: number;
  readonly signed: boolean;
  /** Of a bit-field: the type that it is declared with. */
  readonly base?: Integer;
}

export interface ArrayOf {
  readonly kind: 'array';
  readonly element: Type;
  readonly length: number;
}

export interface Struct {
  readonly kind: 'struct';
  readonly name: string;
  readonly members: readonly { readonly name: string; readonly type: Type }[];
}

export type Type = Integer | ArrayOf | Struct;

/** An object or a part of one, with the lvalue that names it. */
export interface Place<T extends Type = Type> {
  readonly text: string;
  readonly type: T;
}

export const integer = (name: string, bits: number, signed: boolean): Integer => ({
  kind: 'integer',
  name,
  bits,
  signed,
});

export const arrayOf = (element: Type, length: number): ArrayOf => ({ kind: 'array', element, length });

export const BOOL = integer('_Bool', 1, false);
export const CHAR = integer('char', 8, true);
export const SIGNED_CHAR = integer('signed char', 8, true);
export const UNSIGNED_CHAR = integer('unsigned char', 8, false);
export const INT = integer('int', 32, true);
export const UNSIGNED = integer('unsigned', 32, false);
export const LONG_LONG = integer('long long', 64, true);
export const UNSIGNED_LONG_LONG = integer('unsigned long long', 64, false);

export const longBits = (model: DataModel) => (model === 'LP64' ? 64 : 32);

export function integerTypes(model: DataModel): Integer[] {
  const long = longBits(model);
  return [
    BOOL,
    integer('bool', 1, false),
    CHAR,
    SIGNED_CHAR,
    UNSIGNED_CHAR,
    integer('short', 16, true),
    integer('unsigned short int', 16, false),
    INT,
    integer('signed', 32, true),
    UNSIGNED,
    integer('long', long, true),
    integer('long unsigned', long, false),
    LONG_LONG,
    UNSIGNED_LONG_LONG,
    integer('size_t', long, false),
    integer('ptrdiff_t', long, true),
    ...[8, 16, 32, 64].flatMap((bits) => [integer(`int${bits}_t`, bits, true), integer(`uint${bits}_t`, bits, false)]),
  ];
}

export const lowest = ({ bits, signed }: Integer) => (signed ? -(1n << BigInt(bits - 1)) : 0n);

export const highest = ({ bits, signed }: Integer) => (1n << BigInt(signed ? bits - 1 : bits)) - 1n;

/** The integer promotions. Of the result only width and sign matter, so `long` comes out as `int` or `long long`. */
export function promoted({ bits, signed }: Integer): Integer {
  if (bits > 32) return signed ? LONG_LONG : UNSIGNED_LONG_LONG;
  return bits < 32 || signed ? INT : UNSIGNED;
}

/** The usual arithmetic conversions, of two promoted types. */
export function common(a: Integer, b: Integer): Integer {
  if (a.bits !== b.bits) return a.bits > b.bits ? a : b;
  return a.signed ? b : a;
}

export const unsignedOf = ({ bits }: Integer) => (bits > 32 ? UNSIGNED_LONG_LONG : UNSIGNED);

export const isBitField = (type: Type) => type.kind === 'integer' && type.base !== undefined;

/** GCC computes with such a field in its own width, and other compilers in that of its base. */
export const isWideBitField = (type: Integer) => isBitField(type) && type.bits > 32;

/** `declaration(int[2][3], 'a')` is `int a[2][3]`. An empty declarator gives the name of the type. */
export function declaration(type: Type, declarator = ''): string {
  if (type.kind === 'array') return declaration(type.element, `${postfix(declarator)}[${type.length}]`);
  if (type.kind === 'integer' && type.base) return `${type.name} ${declarator} : ${type.bits}`;
  return `${type.name} ${declarator}`.trim();
}

export const isSame = (a: Type, b: Type) => declaration(a) === declaration(b);

/** An lvalue in a form that a postfix operator may follow. */
export const postfix = (text: string) => (/^[*(]/.test(text) ? `(${text})` : text);

export const memberOf = (text: string, name: string) =>
  text.startsWith('*') ? `${postfix(text.slice(1))}->${name}` : `${text}.${name}`;

/** The place itself and all that it contains, in the order of memory. */
export function partsOf(place: Place): Place[] {
  const { text, type } = place;
  if (type.kind === 'integer') return [place];
  const children =
    type.kind === 'array'
      ? range(0, type.length - 1).map((at) => ({ text: `${postfix(text)}[${at}]`, type: type.element }))
      : type.members.map((member) => ({ text: memberOf(text, member.name), type: member.type }));
  return [place, ...children.flatMap(partsOf)];
}

export const cellsOf = (place: Place) =>
  partsOf(place).filter((part): part is Place<Integer> => part.type.kind === 'integer');

export const bitsOf = (type: Type) => cellsOf({ text: '', type }).reduce((sum, cell) => sum + cell.type.bits, 0);

import type { Width } from '@moped/system';
import {
  alignOf,
  type CRecord,
  type CType,
  type IntegerType,
  type Member,
  type OpaqueType,
  type PointerType,
  sizeOf,
} from './types.js';

export const FLOATING_POINT = 'floating point';

/** A member before it has a place. */
export interface DeclaredMember {
  readonly name: string | undefined;
  readonly type: CType;
  /** Of a bit-field. */
  readonly width?: number;
  readonly isPacked: boolean;
  /** What an attribute demands. */
  readonly alignment: number | undefined;
}

/** The sizes and alignments of GCC on x86-64 or i386, and the conversions that follow from them. */
export class DataModel {
  private readonly integers = new Map<string, IntegerType>();
  /** The size of a pointer and of a `long`. */
  readonly word: number;
  readonly int: IntegerType;
  readonly sizeType: IntegerType;
  readonly differenceType: IntegerType;

  constructor(readonly name: 'LP64' | 'ILP32') {
    this.word = name === 'LP64' ? 8 : 4;
    const sizes = { char: 1, short: 2, int: 4, long: this.word, 'long long': 8, __int128: 16 };
    const add = (name: string, size: number, isSigned: boolean, bits = 8 * size) =>
      this.integers.set(name, { kind: 'integer', name, size, align: size === 8 ? this.word : size, bits, isSigned });
    for (const [plain, size] of Object.entries(sizes)) {
      add(plain, size, true);
      add(`unsigned ${plain}`, size, false);
    }
    add('signed char', 1, true);
    add('_Bool', 1, false, 1);
    this.int = this.integer('int');
    this.sizeType = this.integer(name === 'LP64' ? 'unsigned long' : 'unsigned int');
    this.differenceType = this.integer(name === 'LP64' ? 'long' : 'int');
  }

  integer(name: string): IntegerType {
    return this.integers.get(name) as IntegerType;
  }

  /** The first type of at least so many bits. */
  integerOf({ bits, isSigned }: Width): IntegerType | undefined {
    return [...this.integers.values()].find((type) => type.bits >= bits && type.isSigned === isSigned);
  }

  floating(name: string): OpaqueType {
    const isExtended = /long|64x/.test(name);
    const size = isExtended ? this.word + 8 : Number(/\d+\b/.exec(name)) / 8 || (name.includes('float') ? 4 : 8);
    const align = this.word === 4 && size < 16 ? Math.min(size, 4) : size;
    return {
      kind: 'opaque',
      name,
      construct: FLOATING_POINT,
      size: name.includes('_Complex') ? 2 * size : size,
      align,
    };
  }

  pointerTo(target: CType): PointerType {
    return { kind: 'pointer', target, size: this.word, align: this.word };
  }

  /** The integer promotions. As in GCC, a bit-field that is wider than `int` keeps its width. */
  promoted(type: IntegerType): IntegerType {
    if (type.bits < 32) return this.int;
    if (type.bits < 8 * type.size && type.bits === 32) return this.integerOf(type) as IntegerType;
    return type.bits === 8 * type.size ? this.integer(type.name) : type;
  }

  /** The usual arithmetic conversions. */
  common(first: IntegerType, second: IntegerType): IntegerType {
    const [a, b] = [this.promoted(first), this.promoted(second)];
    if (a === b) return a;
    if (a.bits !== b.bits) return a.bits > b.bits ? a : b;
    const longs = ({ name }: IntegerType) => name.split('long').length;
    const higher = longs(a) >= longs(b) ? a : b;
    if (!higher.isSigned || a.isSigned === b.isSigned) return higher;
    return { ...this.integer(`unsigned ${higher.name}`), bits: higher.bits };
  }
}

/** By the System V ABI. `packing` is the largest alignment that `#pragma pack` allows. */
export function layoutOf(
  { keyword }: CRecord,
  fields: readonly DeclaredMember[],
  packing = Number.POSITIVE_INFINITY,
  least = 1,
) {
  const roundUp = (bits: number, bytes: number) => Math.ceil(bits / (8 * bytes)) * 8 * bytes;
  const members: Member[] = [];
  let [bit, end, align] = [0, 0, least];
  for (const { name, type, width, isPacked, alignment } of fields) {
    const [size, natural] = [sizeOf(type) ?? 0, alignOf(type)];
    const own = Math.min(Math.max(isPacked ? 1 : natural, alignment ?? 1), packing);
    if (keyword === 'union') bit = 0;
    // A bit-field goes on in the same unit of its type, if it fits there.
    const isLoose = isPacked || packing < Number.POSITIVE_INFINITY;
    if (width === undefined || alignment)
      bit = roundUp(bit, width === undefined ? own : Math.min(alignment ?? 1, packing));
    if (width === 0 || (width && !isLoose && (bit % (8 * natural)) + width > 8 * size)) bit = roundUp(bit, natural);
    if (name !== undefined || width === undefined) {
      const narrowed = type.kind === 'integer' && width ? { ...type, bits: width } : type;
      members.push({ name, type: narrowed, offset: Math.floor(bit / 8), isBitField: width !== undefined });
      align = Math.max(align, own);
    }
    bit += width ?? 8 * size;
    end = Math.max(end, bit);
  }
  return { members, size: roundUp(end, align) / 8, align };
}

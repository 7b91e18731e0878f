import { bitsOf, cached } from '@moped/system';
import { Part } from './parts.js';
import type { PointsTo, Target } from './points-to.js';

export const NULL = 0n;
/** A pointer that is not null, and of which nothing more is known. With null, it makes up the arbitrary pointers. */
export const UNKNOWN = 1n;
/** What a pointer becomes when its object's lifetime ends. */
export const DANGLING = 2n;

/** The addresses of a part: a *row* for each array of it, with a place for each element and one past the last. */
export interface Range {
  readonly part: Part;
  readonly first: bigint;
  readonly rows: number;
  /** A row takes 2 to the power of this, so that the position within it is the address's low bits. */
  readonly rowBits: number;
}

/**
 * A pointer is a small number, and no address in bytes. Each part has numbers of its own, so a pointer that runs off an
 * array never lands in the next member.
 */
export class Addresses {
  /** Of a pointer. Only a query's condition takes addresses that need more. */
  readonly bits: number;
  /** An integer that travels in a pointer has this added, unless it is 0. Undefined if only constants do. */
  readonly integerTag: bigint | undefined;
  private readonly ranges = new Map<Part, Range>();
  private readonly constants = new Map<bigint, bigint>();
  private next = DANGLING + 1n;

  constructor(
    { targets, carriesIntegers }: PointsTo,
    wordBits: number,
    private readonly copiesOf: (part: Part) => number,
  ) {
    this.integerTag = carriesIntegers ? 1n << BigInt(wordBits) : undefined;
    for (const target of targets) this.reserve(target);
    this.bits = this.integerTag ? wordBits + 1 : bitsOf({ low: 0n, high: this.next - 1n });
  }

  of(part: Part): Range {
    return cached(this.ranges, part, () => {
      const rowBits = bitsOf({ low: 0n, high: BigInt(part.length) });
      const rows = this.copiesOf(part) * (part.parent?.count ?? 1);
      const first = (((this.next - 1n) >> BigInt(rowBits)) + 1n) << BigInt(rowBits);
      this.next = first + (BigInt(rows) << BigInt(rowBits));
      return { part, first, rows, rowBits };
    });
  }

  /** The pointer that a constant is cast to. It is not 0, and has no sign. */
  ofConstant(value: bigint): bigint {
    return this.integerTag ? this.integerTag + value : cached(this.constants, value, () => this.next++);
  }

  /** The integer that a pointer was cast from, or else the range that it lies in. */
  meaningOf(pointer: bigint): bigint | Range | undefined {
    if (this.integerTag && pointer > this.integerTag) return pointer - this.integerTag;
    for (const [value, address] of this.constants) if (address === pointer) return value;
    return [...this.ranges.values()].find(
      ({ first, rows, rowBits }) => pointer >= first && (pointer - first) >> BigInt(rowBits) < rows,
    );
  }

  private reserve(target: Target): void {
    if (target instanceof Part) this.of(target);
    else if (typeof target === 'bigint') this.ofConstant(target);
  }
}

import { Numbering } from '@moped/system';

/** A value below this is its own code. */
const FIRST_WIDE = 2 ** 30;

/** A code has at most so many bits. */
export const CODE_BITS = 31;

/** States hold values as small numbers, whatever the variables' widths. Large values are numbered as they turn up. */
export class ValueCodes {
  private readonly wide = new Numbering<bigint>();

  codeOf(value: bigint): number {
    return value < FIRST_WIDE ? Number(value) : FIRST_WIDE + this.wide.numberOf(value);
  }

  valueBehind(code: number): bigint {
    return code < FIRST_WIDE ? BigInt(code) : this.wide.values[code - FIRST_WIDE];
  }
}

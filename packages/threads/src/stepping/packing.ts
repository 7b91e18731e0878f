import type { Scope } from '@moped/system';
import { CODE_BITS } from '../program/value-codes.js';

/** Packs the values of the globals into a few 32-bit words. A field holds its value's code plus one. */
export class Packing {
  readonly words: number;
  private readonly none: readonly number[];
  private readonly fields: readonly { word: number; shift: number; mask: number }[];

  constructor(globals: Scope) {
    let [word, shift] = [0, 0];
    this.fields = globals.map((global) => {
      const bits = Math.min(global.bits, CODE_BITS);
      if (shift + bits + 1 > 32) [word, shift] = [word + 1, 0];
      shift += bits + 1;
      return { word, shift: shift - bits - 1, mask: 2 ** (bits + 1) - 1 };
    });
    this.words = word + 1;
    this.none = [...new Int32Array(this.words)];
  }

  pack(values: readonly number[]): number[] {
    const words = [...this.none];
    for (const [at, { word, shift }] of this.fields.entries()) words[word] |= (values[at] + 1) << shift;
    return words;
  }

  /** `words` may go on with anything. */
  unpack(words: readonly number[]): number[] {
    return this.fields.map(({ word, shift, mask }) => ((words[word] >>> shift) & mask) - 1);
  }

  /** The bits of the fields at these positions, and those of an earlier mask. */
  maskOf(positions: Iterable<number>, earlier = this.none): number[] {
    const words = [...earlier];
    for (const position of positions) {
      const { word, shift, mask } = this.fields[position];
      words[word] |= mask << shift;
    }
    return words;
  }
}

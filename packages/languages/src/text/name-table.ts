import { tick } from '@moped/system';
import { decodeBytes } from './decode.js';

/** One round of the hash that `NameTable.internBytes` wants, starting from 0. */
export function hashByte(hash: number, byte: number): number {
  return (Math.imul(hash, 0x01000193) + byte) | 0;
}

/** Numbers names from 0 in the order of their first use, without making a string of each use. */
export class NameTable {
  count = 0;
  private bytes = new Uint8Array(1024);
  /** Name `n` is `bytes` from `starts[n]` up to `starts[n + 1]`. */
  private starts = new Int32Array(64);
  /** Open addressing over pairs: a hash, and a number plus 1. At most half full. */
  private slots = new Int32Array(2 * 128);
  private shift = 32 - 7;
  private readonly encoder = new TextEncoder();
  private readonly unnamed = new Set<number>();
  private readonly byString = new Map<string, number>();

  intern(name: string): number {
    let number = this.byString.get(name);
    if (number === undefined) {
      const bytes = this.encoder.encode(name);
      number = this.internBytes(bytes, 0, bytes.length, bytes.reduce(hashByte, 0));
      this.byString.set(name, number);
    }
    return number;
  }

  internBytes(source: Uint8Array, start: number, end: number, hash: number): number {
    const slot = this.slotOf(source, start, end, hash);
    const known = this.slots[slot + 1];
    return known > 0 ? known - 1 : this.insert(slot, source.subarray(start, end), hash);
  }

  /** -1 for an unknown name. */
  findBytes(source: Uint8Array, start: number, end: number, hash: number): number {
    return this.slots[this.slotOf(source, start, end, hash) + 1] - 1;
  }

  /** A number that no name leads to. */
  addUnnamed(): number {
    this.unnamed.add(this.count);
    return this.append(new Uint8Array());
  }

  isNamed(number: number): boolean {
    return this.unnamed.size === 0 || !this.unnamed.has(number);
  }

  find(name: string): number | undefined {
    const bytes = this.encoder.encode(name);
    const known = this.slots[this.slotOf(bytes, 0, bytes.length, bytes.reduce(hashByte, 0)) + 1];
    return known > 0 ? known - 1 : undefined;
  }

  nameOf(number: number): string {
    tick();
    if (!this.isNamed(number)) return `#${number}`;
    return decodeBytes(this.bytes.subarray(this.starts[number], this.starts[number + 1]));
  }

  /** The numbers that have a name. */
  *named(): Generator<number> {
    for (let number = 0; number < this.count; number++) if (this.isNamed(number)) yield number;
  }

  *names(): Generator<string> {
    for (const number of this.named()) yield this.nameOf(number);
  }

  /** The slot that holds this name, or else the free one where it belongs. */
  private slotOf(source: Uint8Array, start: number, end: number, hash: number): number {
    const { slots, starts, bytes } = this;
    for (let slot = this.home(hash); ; slot = (slot + 2) & (slots.length - 1)) {
      const known = slots[slot + 1];
      if (known === 0) return slot;
      if (slots[slot] !== hash) continue;
      let stored = starts[known - 1];
      if (starts[known] - stored !== end - start) continue;
      let at = start;
      while (at < end && source[at] === bytes[stored++]) at++;
      if (at === end) return slot;
    }
  }

  private home(hash: number): number {
    return (Math.imul(hash, 0x9e3779b1) >>> this.shift) << 1;
  }

  private insert(slot: number, name: Uint8Array, hash: number): number {
    const number = this.append(name);
    this.slots[slot] = hash;
    this.slots[slot + 1] = number + 1;
    if (4 * this.count > this.slots.length) this.rehash();
    return number;
  }

  private append(name: Uint8Array): number {
    const start = this.starts[this.count];
    if (start + name.length > this.bytes.length) {
      const grown = new Uint8Array(2 * (start + name.length));
      grown.set(this.bytes);
      this.bytes = grown;
    }
    if (this.count + 1 === this.starts.length) {
      const grown = new Int32Array(2 * this.starts.length);
      grown.set(this.starts);
      this.starts = grown;
    }
    this.bytes.set(name, start);
    this.starts[this.count + 1] = start + name.length;
    return this.count++;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    this.shift--;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = this.home(old[from]);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

/** A growing array of 32-bit integers that also serves as a stack. Entries that were never set are 0. */
export class IntArray {
  private items = new Int32Array(64);
  /** Of the stack. */
  length = 0;

  get(index: number): number {
    return index < this.items.length ? this.items[index] : 0;
  }

  set(index: number, value: number): void {
    if (index >= this.items.length) {
      const grown = new Int32Array(Math.max(2 * this.items.length, index + 1));
      grown.set(this.items);
      this.items = grown;
    }
    this.items[index] = value;
  }

  push(value: number): void {
    this.set(this.length++, value);
  }

  pop(): number {
    return this.items[--this.length];
  }

  top(): number {
    return this.items[this.length - 1];
  }
}

import { tick } from '../errors/polling.js';
import { NONE } from './none.js';
import { grown } from './triple-index.js';

/** Linked lists of small integers by small keys, newest first. An item is in at most one list. */
export class Lists {
  /** Both hold an item plus one, so that fresh memory means NONE. */
  private firsts: Int32Array<ArrayBuffer>;
  private nexts: Int32Array<ArrayBuffer>;

  constructor(keys = 16, items = 16) {
    this.firsts = new Int32Array(keys);
    this.nexts = new Int32Array(items);
  }

  /** The items below `count`, each list in ascending order. An item whose key is NONE is left out. */
  static grouping(keys: number, count: number, keyOf: (item: number) => number): Lists {
    const lists = new Lists(keys, count);
    for (let item = count - 1; item >= 0; item--) {
      const key = keyOf(item);
      if (key !== NONE) lists.add(key, item);
    }
    return lists;
  }

  add(key: number, item: number): void {
    tick();
    if (key >= this.firsts.length) this.firsts = grown(this.firsts, key + 1);
    if (item >= this.nexts.length) this.nexts = grown(this.nexts, item + 1);
    this.nexts[item] = this.firsts[key];
    this.firsts[key] = item + 1;
  }

  first(key: number): number {
    return key >= 0 && key < this.firsts.length ? this.firsts[key] - 1 : NONE;
  }

  next(item: number): number {
    return this.nexts[item] - 1;
  }

  items(key: number): number[] {
    const items = [];
    for (let item = this.first(key); item !== NONE; item = this.next(item)) items.push(item);
    return items;
  }
}

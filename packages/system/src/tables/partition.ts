import { tick } from '../errors/polling.js';

/** Disjoint sets of the integers below a size. A set is named by its least member. */
export class Partition {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size);
    for (let member = 0; member < size; member++) this.parent[member] = member;
  }

  find(member: number): number {
    const { parent } = this;
    tick();
    let at = member;
    while (parent[at] !== at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  join(a: number, b: number): void {
    const rootOfA = this.find(a);
    const rootOfB = this.find(b);
    this.parent[Math.max(rootOfA, rootOfB)] = Math.min(rootOfA, rootOfB);
  }
}

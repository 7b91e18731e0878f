/** How many branches one side takes before the other has its turn. */
const STRETCH = 8;

/**
 * What is still to be searched. A depth-first search that goes wrong early stays wrong for long, so there are two, which
 * take the rules in opposite orders. One that has nothing left takes the other's oldest branch.
 */
export class Frontier<Branch> {
  /** Does the side whose turn it is take the last rule first? */
  isReversed = true;
  private own: Branch[] = [];
  private other: Branch[] = [];
  private taken = 0;

  push(branch: Branch): void {
    this.own.push(branch);
  }

  take(): Branch | undefined {
    if (++this.taken % STRETCH === 0) {
      [this.own, this.other] = [this.other, this.own];
      this.isReversed = !this.isReversed;
    }
    return this.own.pop() ?? this.other.shift();
  }
}

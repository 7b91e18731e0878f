import { IntArray } from './int-array.js';

export const NO_NODE = -1;

/** The stack of a depth-first search: the open nodes, each with the successors that it has yet to try. */
export class SearchPath {
  private readonly nodes = new IntArray();
  /** Those of each open node lie on a NO_NODE. */
  private readonly untried = new IntArray();

  constructor(private readonly successors: (node: number) => readonly number[]) {}

  get isEmpty(): boolean {
    return this.nodes.length === 0;
  }

  /** The node that was entered last. */
  get node(): number {
    return this.nodes.top();
  }

  enter(node: number): void {
    const successors = this.successors(node);
    this.nodes.push(node);
    this.untried.push(NO_NODE);
    for (let index = successors.length - 1; index >= 0; index--) this.untried.push(successors[index]);
  }

  /** The next successor of `node`. If there is none, leaves that node and gives NO_NODE. */
  advance(): number {
    const next = this.untried.pop();
    if (next === NO_NODE) this.nodes.pop();
    return next;
  }
}

import type { BuchiGraph, CycleSearch } from './cycle-search.js';
import { IntArray } from './int-array.js';
import { NO_NODE, SearchPath } from './search-path.js';

const UNVISITED = 0;
const FINISHED = -1;

/** Gaiser and Schwoon's ASCC, after Couvreur. It stops as soon as the edges it has followed hold an accepting cycle. */
export class SccSearch implements CycleSearch {
  private readonly path: SearchPath;
  /** The nodes of unfinished components. */
  private readonly active = new IntArray();
  /** Of an active node, its height on `active`. */
  private readonly numbers = new IntArray();
  /** The first node of each unfinished component. An accepting node is a component by itself until it is reported. */
  private readonly roots = new IntArray();

  constructor(private readonly graph: BuchiGraph) {
    this.path = new SearchPath((node) => graph.successors(node));
  }

  hasVisited(node: number): boolean {
    return this.numbers.get(node) !== UNVISITED;
  }

  searchFrom(root: number): number {
    const { path, numbers, roots } = this;
    for (this.enter(root); !path.isEmpty; ) {
      const { node } = path;
      const next = path.advance();
      if (next === NO_NODE) {
        if (roots.top() === node) this.finishComponent();
        continue;
      }
      const number = numbers.get(next);
      if (number === UNVISITED) this.enter(next);
      else if (number !== FINISHED) {
        // The edge closes a cycle through every component from that of `next` on.
        for (; ; roots.pop()) {
          if (this.graph.isAccepting(roots.top())) return roots.top();
          if (numbers.get(roots.top()) <= number) break;
        }
      }
    }
    return NO_NODE;
  }

  private enter(node: number): void {
    this.active.push(node);
    this.numbers.set(node, this.active.length);
    this.roots.push(node);
    this.path.enter(node);
  }

  private finishComponent(): void {
    const below = this.numbers.get(this.roots.pop()) - 1;
    while (this.active.length > below) this.numbers.set(this.active.pop(), FINISHED);
  }
}

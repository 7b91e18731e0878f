import type { BuchiGraph, CycleSearch } from './cycle-search.js';
import { IntArray } from './int-array.js';
import { NO_NODE, SearchPath } from './search-path.js';

/** Not visited. */
const WHITE = 0;
/** On the path of the outer search. */
const CYAN = 1;
/** Finished by the outer search. */
const BLUE = 2;
/** Known to lie on no accepting cycle. */
const RED = 3;

/** Gaiser and Schwoon's nested depth-first search, which needs no inner search where all successors are red. */
export class NestedSearch implements CycleSearch {
  private readonly outer: SearchPath;
  private readonly inner: SearchPath;
  private readonly colours = new IntArray();
  /** For each node on the outer path, 1 while all the successors that it has tried are red. */
  private readonly allRed = new IntArray();

  constructor(private readonly graph: BuchiGraph) {
    this.outer = new SearchPath((node) => graph.successors(node));
    this.inner = new SearchPath((node) => graph.successors(node));
  }

  hasVisited(node: number): boolean {
    return this.colours.get(node) !== WHITE;
  }

  searchFrom(root: number): number {
    const { graph, outer, colours } = this;
    for (this.enter(root); !outer.isEmpty; ) {
      const { node } = outer;
      const next = outer.advance();
      if (next === NO_NODE) {
        const needsInnerSearch = this.allRed.top() === 0 && graph.isAccepting(node);
        if (needsInnerSearch && this.reachesCyan(node)) return node;
        colours.set(node, this.allRed.pop() === 1 || needsInnerSearch ? RED : BLUE);
        if (!outer.isEmpty) this.noteSuccessor(node);
      } else if (colours.get(next) === WHITE) this.enter(next);
      else {
        if (colours.get(next) === CYAN && graph.isAccepting(node)) return node;
        if (colours.get(next) === CYAN && graph.isAccepting(next)) return next;
        this.noteSuccessor(next);
      }
    }
    return NO_NODE;
  }

  private enter(node: number): void {
    this.colours.set(node, CYAN);
    this.allRed.push(1);
    this.outer.enter(node);
  }

  private noteSuccessor(successor: number): void {
    if (this.colours.get(successor) !== RED) this.allRed.set(this.allRed.length - 1, 0);
  }

  /** Every cyan node reaches the seed, so meeting one closes a cycle. */
  private reachesCyan(seed: number): boolean {
    const { inner, colours } = this;
    for (inner.enter(seed); !inner.isEmpty; ) {
      const next = inner.advance();
      if (next === NO_NODE) continue;
      if (colours.get(next) === CYAN) return true;
      if (colours.get(next) === BLUE) {
        colours.set(next, RED);
        inner.enter(next);
      }
    }
    return false;
  }
}

/** Nodes are small non-negative integers. A node may be asked for its successors more than once. */
export interface BuchiGraph {
  /** Read once, and only as far as needed. */
  readonly roots: Iterable<number>;
  successors(node: number): readonly number[];
  isAccepting(node: number): boolean;
}

/** An emptiness check that explores a graph from one root after another. */
export interface CycleSearch {
  hasVisited(node: number): boolean;
  /** An accepting node that lies on a cycle of visited nodes, or NO_NODE. `root` has not been visited. */
  searchFrom(root: number): number;
}

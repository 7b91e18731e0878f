export interface Edge<N> {
  readonly from: N;
  readonly to: N;
  readonly postponed: bigint;
}

/** What a move in mid-step postpones: a cycle of such moves alone is no run. */
export const EVERYTHING = -1n;

function neighbours<N>(edges: readonly Edge<N>[], from: 'from' | 'to', to: 'from' | 'to'): Map<N, N[]> {
  const lists = new Map<N, N[]>();
  for (const edge of edges) for (const node of [edge.from, edge.to]) lists.set(node, []);
  for (const edge of edges) lists.get(edge[from]).push(edge[to]);
  return lists;
}

function postorder<N>(successors: Map<N, N[]>): N[] {
  const order: N[] = [];
  const seen = new Set<N>();
  const path: { node?: N; rest: N[] }[] = [{ rest: [...successors.keys()] }];
  while (path.length > 1 || path[0].rest.length > 0) {
    const node = path.at(-1).rest.pop();
    if (node === undefined) order.push(path.pop().node);
    else if (!seen.has(node)) {
      seen.add(node);
      path.push({ node, rest: [...successors.get(node)] });
    }
  }
  return order;
}

/** The nodes with an infinite path that postpones nothing for ever. Components are found by Kosaraju's method. */
export function acceptingNodes<N>(edges: readonly Edge<N>[]): Set<N> {
  const predecessors = neighbours(edges, 'to', 'from');
  const roots = new Map<N, N>();
  for (const root of postorder(neighbours(edges, 'from', 'to')).reverse()) {
    const members = [root];
    for (const member of members) {
      if (roots.has(member)) continue;
      roots.set(member, root);
      for (const predecessor of predecessors.get(member)) members.push(predecessor);
    }
  }

  const alwaysPostponed = new Map<N, bigint>();
  for (const { from, to, postponed } of edges) {
    const root = roots.get(from);
    if (root === roots.get(to)) alwaysPostponed.set(root, (alwaysPostponed.get(root) ?? EVERYTHING) & postponed);
  }
  const accepting = new Set([...alwaysPostponed.keys()].filter((root) => alwaysPostponed.get(root) === 0n));
  for (const node of accepting) for (const predecessor of predecessors.get(node)) accepting.add(predecessor);
  return accepting;
}

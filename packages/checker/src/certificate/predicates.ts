import { type Bdd, FALSE, TRUE } from '@moped/bdd';
import type { Claim, Invariant } from '@moped/pushdown';
import { cached, type Head, NONE, Numbering } from '@moped/system';
import type { Cells } from './cells.js';
import { all, any, apply, definePredicate, ENTRY, NOW } from './smt.js';

export function predicateOf({ id, symbol }: Claim): string {
  return `${symbol === NONE ? 'summary' : 'at'}${id}`;
}

/** Defines a predicate for each claim of the invariant. */
export function* definePredicates(
  invariant: Invariant,
  cells: Cells,
  describe: (head: Head) => string,
): Iterable<string> {
  const diagrams = new Diagrams(invariant, cells);
  yield* diagrams.definitions();
  const frames = new Numbering<string>();
  const frameOfContext = new Map<number, string>();
  for (const claim of invariant.claims()) {
    const { context, values } = claim;
    const known = frames.values.length;
    const frame = cached(frameOfContext, context, () => {
      const unchanged = invariant.unchangedIn(context);
      const equations = unchanged.map((global) => `(= ${cells.value(global, NOW)} ${cells.value(global, ENTRY)})`);
      return unchanged.length === 0 ? 'true' : apply(`unchanged${frames.numberOf(all(equations))}`);
    });
    if (frames.values.length > known) yield definePredicate(`unchanged${known}`, frames.values[known]);
    const remark = `${describe(claim)} in context ${invariant.root - context}`;
    yield definePredicate(predicateOf(claim), all([diagrams.textOf(values), frame]), remark);
  }
}

/**
 * Writes each node of the claims' diagrams once. A solver expands a definition wherever it is used, so a node gets
 * one only if several need it; any other is bound by `let` inside the one definition that does, its *owner*.
 */
class Diagrams {
  private readonly owners = new Map<Bdd, Bdd>();
  /** By owner, the nodes that it binds. Both come after the nodes above them. */
  private readonly bound = new Map<Bdd, Bdd[]>();

  constructor(
    private readonly invariant: Invariant,
    private readonly cells: Cells,
  ) {
    const { owners, bound } = this;
    const { bdd } = invariant;
    for (const { values } of invariant.claims()) for (const root of this.nodesAt([values])) owners.set(root, root);
    const nodes = new Set(owners.keys());
    for (const node of nodes) for (const child of this.childrenOf(node)) nodes.add(child);
    const levelOf = (node: Bdd) => bdd.levelOf(bdd.topVariable(node));
    for (const node of [...nodes].sort((a, b) => levelOf(a) - levelOf(b))) {
      const owner = owners.get(node) as Bdd;
      if (owner === node) bound.set(node, []);
      else bound.get(owner)?.push(node);
      for (const child of this.childrenOf(node))
        owners.set(child, (owners.get(child) ?? owner) === owner ? owner : child);
    }
  }

  *definitions(): Iterable<string> {
    for (const [owner, nodes] of [...this.bound].reverse()) {
      const bindings = nodes.map((node) => `\n (let ((n${node} ${this.decision(node)})) `).reverse();
      yield definePredicate(`n${owner}`, `${bindings.join('')}${this.decision(owner)}${')'.repeat(nodes.length)}`);
    }
  }

  textOf(set: Bdd): string {
    const [node] = this.nodesAt([set]);
    if (node === undefined) return String(set === TRUE);
    const text = this.owners.get(node) === node ? apply(`n${node}`) : `n${node}`;
    return node === set ? text : `(not ${text})`;
  }

  private decision(node: Bdd): string {
    const { bdd } = this.invariant;
    const { variable, position, atEntry } = this.invariant.testOf(node);
    const test = this.cells.digit(variable, position, atEntry ? ENTRY : NOW);
    const [high, low] = [this.textOf(bdd.high(node)), this.textOf(bdd.low(node))];
    // Z3 4.8 reads nested definitions ten times faster in this form than with `ite`.
    if (high === 'true') return any([test, low]);
    if (low === 'true') return any([`(not ${test})`, high]);
    return any([all([test, high]), all([`(not ${test})`, low])]);
  }

  private childrenOf(node: Bdd): Bdd[] {
    const { bdd } = this.invariant;
    return this.nodesAt([bdd.high(node), bdd.low(node)]);
  }

  /** A set and its complement have one node, and constants have none. */
  private nodesAt(sets: readonly Bdd[]): Bdd[] {
    const inner = sets.filter((set) => set !== TRUE && set !== FALSE);
    return inner.map((set) => Math.min(set, this.invariant.bdd.not(set)) as Bdd);
  }
}

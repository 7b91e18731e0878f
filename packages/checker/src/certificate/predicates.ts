import type { Claim, Decision, Invariant, ValueSet } from '@moped/pushdown';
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
  for (const claim of invariant.claims) {
    const { context, values } = claim;
    const known = frames.values.length;
    const frame = cached(frameOfContext, context, () => {
      const unchanged = invariant.unchanged.get(context) ?? [];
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
  private readonly owners = new Map<number, number>();
  /** By owner, the nodes that it binds. Both come after the nodes above them. */
  private readonly bound = new Map<number, number[]>();

  constructor(
    private readonly invariant: Invariant,
    private readonly cells: Cells,
  ) {
    const { owners, bound } = this;
    for (const root of nodesAt(invariant.claims.map(({ values }) => values))) owners.set(root, root);
    for (const [node, { high, low }] of [...invariant.nodes].sort(([, a], [, b]) => a.level - b.level)) {
      const owner = owners.get(node) as number;
      if (owner === node) bound.set(node, []);
      else bound.get(owner)?.push(node);
      for (const child of nodesAt([high, low]))
        owners.set(child, (owners.get(child) ?? owner) === owner ? owner : child);
    }
  }

  *definitions(): Iterable<string> {
    for (const [owner, nodes] of [...this.bound].reverse()) {
      const bindings = nodes.map((node) => `\n (let ((n${node} ${this.decision(node)})) `).reverse();
      yield definePredicate(`n${owner}`, `${bindings.join('')}${this.decision(owner)}${')'.repeat(nodes.length)}`);
    }
  }

  textOf(set: ValueSet): string {
    if (typeof set === 'boolean') return String(set);
    const node = Math.abs(set);
    const text = this.owners.get(node) === node ? apply(`n${node}`) : `n${node}`;
    return node === set ? text : `(not ${text})`;
  }

  private decision(node: number): string {
    const { variable, position, atEntry, ...branches } = this.invariant.nodes.get(node) as Decision;
    const test = this.cells.digit(variable, position, atEntry ? ENTRY : NOW);
    const [high, low] = [this.textOf(branches.high), this.textOf(branches.low)];
    // Z3 4.8 reads nested definitions ten times faster in this form than with `ite`.
    if (high === 'true') return any([test, low]);
    if (low === 'true') return any([`(not ${test})`, high]);
    return any([all([test, high]), all([`(not ${test})`, low])]);
  }
}

function nodesAt(sets: readonly ValueSet[]): number[] {
  return sets.flatMap((set) => (typeof set === 'number' ? Math.abs(set) : []));
}

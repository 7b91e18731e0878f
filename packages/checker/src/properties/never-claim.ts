import type { GeneralisedAutomaton, GeneralisedEdge } from '@moped/ltl';
import { type ClaimMove, type ClaimTree, type Diagnostics, type SourceText, suggest } from '@moped/syntax';
import { type AtomTable, toFormula } from './atoms.js';

const ACCEPTING = 0;

/** One state for each statement, and one for the end of the claim, which accepts whatever follows. */
export function automatonOfClaim(
  { statements }: ClaimTree,
  source: SourceText,
  table: AtomTable,
  diagnostics: Diagnostics,
): GeneralisedAutomaton {
  const end = statements.length;
  const states = new Map<string, number>();
  for (const [state, { labels }] of statements.entries()) {
    for (const { value, span } of labels) {
      if (states.has(value)) diagnostics.error(`the label '${value}' is defined twice`, source.locate(span));
      states.set(value, state);
    }
  }

  function targetOf({ to }: ClaimMove, from: number): number {
    if (typeof to === 'string') return { same: from, next: from + 1, end }[to];
    if (!states.has(to.value))
      diagnostics.error(
        `the claim has no label '${to.value}'`,
        source.locate(to.span),
        suggest(to.value, states.keys()),
      );
    return states.get(to.value) ?? end;
  }

  const edges = statements.map(({ labels, moves }, state): GeneralisedEdge[] => {
    const sets = labels.some(({ value }) => value.startsWith('accept')) ? [ACCEPTING] : [];
    return moves.map((move) => ({ guard: toFormula(move.guard, source, table), to: targetOf(move, state), sets }));
  });
  edges.push([{ guard: { kind: 'constant', value: true }, to: end, sets: [ACCEPTING] }]);
  diagnostics.throwErrors();
  return { initial: [0], required: [ACCEPTING], edges };
}

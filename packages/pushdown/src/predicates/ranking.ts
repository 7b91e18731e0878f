import { type Form, type Term, unknownsOf } from '@moped/prover';
import { cached, type Work } from '@moped/system';
import { markedComponents } from '../execution/cycles.js';
import type { State } from '../execution/state.js';
import { arrivalsFromSource, type Edge, type Tabulation } from '../execution/tabulation.js';
import { Preconditions } from './preconditions.js';
import { instanceOf, type Vocabulary } from './vocabulary.js';

/** Sums and differences of all pairs are guessed among no more variables than this. */
const MOST_PAIRED = 6;

/**
 * Rules out cycles by ranking functions. If no edge of a component raises a term, then the edges that lower it cannot be
 * taken for ever, since all values are bounded. Without them the component falls apart, and each part gets its own term.
 * Returns the components for which no term was found.
 */
export function* unranked(tabulation: Tabulation, vocabulary: Vocabulary): Work<Edge[][]> {
  const { meter } = tabulation.executor.prover;
  const open = markedComponents(tabulation.edges);
  const left: Edge[][] = [];
  for (let edges = open.pop(); edges; edges = open.pop()) {
    const component = edges;
    let remaining: Edge[] | undefined;
    for (const term of yield* meter.persist(() => guessTerms(component, tabulation, vocabulary)))
      remaining ??= yield* meter.persist(() => withoutLowering(component, term, tabulation, vocabulary));
    if (remaining) open.push(...markedComponents(remaining));
    else left.push(component);
  }
  return left;
}

/** The variables, the sums that the component's conditions compare, and pairs of variables; each with either sign. */
function guessTerms(component: readonly Edge[], tabulation: Tabulation, vocabulary: Vocabulary): Term[] {
  const { terms } = tabulation.executor.prover;
  const points = [...new Set(component.map(({ from }) => from.point))];
  const everywhere = points
    .map((point) => vocabulary.unknownsAt(point))
    .reduce((common, own) => common.filter((name) => own.includes(name)));
  const variables = everywhere.map((name) => terms.of(name));
  const conditions = new Preconditions(tabulation, vocabulary, () => true);
  for (const { arrival } of component) conditions.along(arrivalsFromSource(arrival));
  const compared = [...conditions.found].filter((each) => unknownsOf(each).every((name) => everywhere.includes(name)));
  const forms = new Set([...variables, ...compared].map(({ form }) => form as Form));
  for (const [at, first] of variables.length <= MOST_PAIRED ? variables.entries() : [])
    for (const second of variables.slice(at + 1))
      for (const sign of [-1n, 1n]) forms.add(terms.sum(first, second, sign).form as Form);
  return [...forms].flatMap((form) => [terms.ofForm(form, 1n, 0n), terms.ofForm(form, -1n, 0n)]);
}

/** The edges that need not lower the term. Undefined if one can raise it, or none lowers it. */
function withoutLowering(
  component: readonly Edge[],
  term: Term,
  { executor }: Tabulation,
  vocabulary: Vocabulary,
): Edge[] | undefined {
  const { prover, points } = executor;
  const { formulas } = prover;
  const changes = new Map<Edge, Term>();
  const admits = (edge: Edge, operator: '>' | '=') => {
    const { from, to, arrival } = edge;
    const state = arrival.state as State;
    const change = cached(changes, edge, () => {
      // A value that is left arbitrary keeps its name, which nothing constrains.
      const before = instanceOf(formulas, vocabulary.unknownsAt(from.point), from.version.values);
      const after = instanceOf(formulas, vocabulary.unknownsAt(to.point), points.valuesAt(to.point, state));
      return prover.terms.difference(after.term(term), before.term(term));
    });
    return prover.admits(state.conditions, formulas.compare(operator, change, prover.terms.zero));
  };
  if (component.some((edge) => admits(edge, '>'))) return undefined;
  const remaining = component.filter((edge) => admits(edge, '='));
  return remaining.length < component.length ? remaining : undefined;
}

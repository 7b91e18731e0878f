import { type Form, type Term, unknownsOf } from '@moped/prover';
import { cached, type Work } from '@moped/system';
import { markedComponents } from '../execution/cycles.js';
import type { State } from '../execution/state.js';
import { arrivalsFromSource, type Edge, type Tabulation } from '../execution/tabulation.js';
import { pairsOf } from './guesses.js';
import { Preconditions } from './preconditions.js';
import { instanceOf, type Vocabulary } from './vocabulary.js';

/** Sums and differences of all pairs are guessed among no more variables than this. */
const MOST_PAIRED = 6;

/**
 * Rules out cycles by ranking functions. If no edge of a component raises a term, then the edges that lower it cannot be
 * taken for ever, since all values are bounded. Without them the component falls apart, and each part gets its own term.
 */
export class Ranking {
  constructor(
    readonly tabulation: Tabulation,
    readonly vocabulary: Vocabulary,
  ) {}

  /** The components for which no term is found. */
  *unranked(): Work<Edge[][]> {
    const { meter } = this.tabulation.executor.prover;
    const open = markedComponents(this.tabulation.edges);
    const left: Edge[][] = [];
    for (let edges = open.pop(); edges; edges = open.pop()) {
      const component = edges;
      let remaining: Edge[] | undefined;
      for (const term of yield* meter.persist(() => this.guessTerms(component)))
        remaining ??= yield* meter.persist(() => this.withoutLowering(component, term));
      for (const part of remaining ? markedComponents(remaining) : []) open.push(part);
      if (!remaining) left.push(component);
    }
    return left;
  }

  /**
   * The variables, the sums that the component's conditions compare, and pairs of variables; each with either sign.
   * Last come those sums modulo the range of a variable, as for a counter that wraps until it meets another.
   */
  guessTerms(component: readonly Edge[]): Term[] {
    const { tabulation, vocabulary } = this;
    const { terms } = tabulation.executor.prover;
    const atPoints = Array.from(
      new Set(component.map(({ from }) => from.point)),
      (point) => new Set(vocabulary.unknownsAt(point)),
    );
    const everywhere = new Set([...atPoints[0]].filter((name) => atPoints.every((names) => names.has(name))));
    const variables = Array.from(everywhere, (name) => terms.of(name));
    const conditions = new Preconditions(tabulation, vocabulary, () => true);
    for (const { arrival } of component) conditions.along(arrivalsFromSource(arrival));
    const compared = [...conditions.found].filter((each) => unknownsOf(each).every((name) => everywhere.has(name)));
    const forms = new Set([...variables, ...compared].map(({ form }) => form as Form));
    for (const form of variables.length <= MOST_PAIRED ? pairsOf(variables, terms) : []) forms.add(form);
    const plain = [...forms].flatMap((form) => [terms.ofForm(form, 1n, 0n), terms.ofForm(form, -1n, 0n)]);
    const wrapping = compared.flatMap(({ form }) => {
      const size = form.atoms[0].high - form.atoms[0].low + 1n;
      const differences = form.atoms.length > 1 ? [1n, -1n].map((sign) => terms.ofForm(form, sign, 0n)) : [];
      return differences.map((term) => terms.sum(term, terms.floor(term, size), -size));
    });
    return [...plain, ...new Set(wrapping)];
  }

  /** The edges that need not lower the term. Undefined if one can raise it, or none lowers it. */
  private withoutLowering(component: readonly Edge[], term: Term): Edge[] | undefined {
    const { vocabulary } = this;
    const { prover, points } = this.tabulation.executor;
    const { formulas } = prover;
    const changes = new Map<Edge, Term>();
    const admits = (edge: Edge, operator: '>' | '=') => {
      const { from, to, arrival } = edge;
      const state = arrival.state as State;
      const change = cached(changes, edge, () => {
        // A fact has a term for each value. One that the edge leaves arbitrary keeps its name, which nothing constrains.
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
}

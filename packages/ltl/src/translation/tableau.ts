import { type Edge, type EdgeAlgebra, edge, type MarkedAutomaton } from '../edges.js';
import { FALSE, TRUE } from '../guards.js';
import { type Obligations, ObligationTable } from './obligations.js';
import { partsOf, type Term } from './terms.js';

/** The ways to satisfy a term: a letter now, and obligations from the next letter on. */
type Expansion = readonly Edge<Obligations>[];

/**
 * The generalised automaton of a term, as Couvreur and as Gastin and Oddoux build it. Each `a U b` is a mark,
 * pending whenever `b` is put off.
 */
export function buildTableau(term: Term, algebra: EdgeAlgebra): MarkedAutomaton {
  const obligations = new ObligationTable(term, algebra.guards);
  const tableau = new Tableau(obligations, algebra);
  return algebra.explore(obligations.of(term), (state) => tableau.edgesOf(state));
}

class Tableau {
  private readonly expansions = new Map<Term, Expansion>();

  constructor(
    private readonly obligations: ObligationTable,
    private readonly algebra: EdgeAlgebra,
  ) {}

  edgesOf(state: Obligations): Expansion {
    return this.product([edge(0n, TRUE)], this.obligations.essentialsOf(state));
  }

  private expand(term: Term): Expansion {
    let expansion = this.expansions.get(term);
    if (!expansion) {
      expansion = this.unfold(term);
      this.expansions.set(term, expansion);
    }
    return expansion;
  }

  private unfold(term: Term): Expansion {
    const [left, right] = term.operands;
    switch (term.kind) {
      case 'guard':
        return term.guard === FALSE ? [] : [edge(0n, term.guard)];
      case 'next':
        return [edge(this.obligations.of(left), TRUE)];
      case 'and':
        return this.product([edge(0n, TRUE)], term.operands);
      case 'or':
        return this.simplify(term.operands.flatMap((operand) => this.expand(operand)));
      case 'until': {
        const later = this.product([edge(this.obligations.of(term), TRUE, [term.id])], partsOf(left, 'and'));
        return this.simplify([...this.expand(right), ...later]);
      }
      case 'release':
        // Starting from the term's own obligations, the choices within G (F a & F b & …) merge at every factor.
        return this.product(
          this.simplify([...this.expand(left), edge(this.obligations.of(term), TRUE)]),
          partsOf(right, 'and'),
        );
    }
  }

  private product(first: Expansion, factors: readonly Term[]): Expansion {
    let product = first;
    for (const factor of factors) product = this.simplify(this.pairs(product, this.expand(factor)));
    return product;
  }

  private *pairs(left: Expansion, right: Expansion): Generator<Edge<Obligations>> {
    for (const a of left) {
      this.algebra.effort.spend(right.length);
      for (const b of right) {
        const both = this.algebra.conjoin(a, b, a.to | b.to);
        if (both) yield both;
      }
    }
  }

  private simplify(edges: Iterable<Edge<Obligations>>): Expansion {
    return this.algebra.prune(this.algebra.merge(edges), (fewer, more) => fewer < more && (fewer & more) === fewer);
  }
}

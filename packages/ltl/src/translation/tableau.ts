import { type Edge, type EdgeAlgebra, edge, type MarkedAutomaton } from '../edges.js';
import { FALSE, TRUE } from '../guards.js';
import { partsOf, type Term } from './terms.js';

/**
 * The terms that the rest of the word must satisfy, one bit each. With `a R b` it holds `b` too, whose expansion is
 * part of that of `a R b`. So G F a is the same state whether or not an F a is outstanding.
 */
type Obligations = bigint;

/** The ways to satisfy a term: a letter now, and obligations from the next letter on. */
type Expansion = readonly Edge<Obligations>[];

/**
 * The generalised automaton of a term, as Couvreur and as Gastin and Oddoux build it. Each `a U b` is a mark,
 * pending whenever `b` is put off.
 */
export function buildTableau(term: Term, algebra: EdgeAlgebra): MarkedAutomaton {
  const tableau = new Tableau(algebra);
  return algebra.explore(tableau.obligationsOf(term), (state) => tableau.edgesOf(state));
}

class Tableau {
  private readonly termOfBit: Term[] = [];
  private readonly obligations = new Map<Term, Obligations>();
  private readonly expansions = new Map<Term, Expansion>();

  constructor(private readonly algebra: EdgeAlgebra) {}

  obligationsOf(term: Term): Obligations {
    let set = this.obligations.get(term);
    if (set === undefined) {
      set = 0n;
      for (const part of includedIn(term)) set |= this.obligationsOf(part);
      if (term.kind !== 'and' && !(term.kind === 'guard' && term.guard === TRUE))
        set |= 1n << BigInt(this.termOfBit.push(term) - 1);
      this.algebra.effort.spend(this.termOfBit.length);
      this.obligations.set(term, set);
    }
    return set;
  }

  edgesOf(state: Obligations): Expansion {
    // A term's bit is above those of the terms that it includes, so these are never expanded a second time.
    const outermost: Term[] = [];
    for (let rest = state; rest > 0n; ) {
      const term = this.termOfBit[rest.toString(2).length - 1];
      this.algebra.effort.spend(this.termOfBit.length);
      outermost.push(term);
      rest &= ~this.obligationsOf(term);
    }
    return this.product([edge(0n, TRUE)], outermost);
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
        return [edge(this.obligationsOf(left), TRUE)];
      case 'and':
        return this.product([edge(0n, TRUE)], term.operands);
      case 'or':
        return this.simplify(term.operands.flatMap((operand) => this.expand(operand)));
      case 'until': {
        const later = this.product([edge(this.obligationsOf(term), TRUE, [term.id])], partsOf(left, 'and'));
        return this.simplify([...this.expand(right), ...later]);
      }
      case 'release':
        // Starting from the term's own obligations, the choices within G (F a & F b & …) merge at every factor.
        return this.product(
          this.simplify([...this.expand(left), edge(this.obligationsOf(term), TRUE)]),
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

function includedIn({ kind, operands }: Term): readonly Term[] {
  if (kind === 'release') return [operands[1]];
  return kind === 'and' ? operands : [];
}

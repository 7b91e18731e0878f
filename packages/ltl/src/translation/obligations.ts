import { type Guards, TRUE } from '../guards.js';
import { Implications } from './implication.js';
import { partsOf, type Term } from './terms.js';

/** The terms that the rest of the word must satisfy, one bit each. */
export type Obligations = bigint;

/**
 * A set of obligations holds its consequences too, so sets that differ only in those are one state, and a weaker
 * set is a subset. A term has two kinds:
 *
 * - It *includes* `b` if it is `a R b` or `b U (a & b)`, whose expansions contain that of `b`. So G F a is the same
 *   state whether or not an F a is outstanding.
 * - It *subsumes* the terms around it that it implies. So of the nested G(a -> X G(b -> …)), only the innermost
 *   that has begun counts.
 *
 * Other implications must not be used. G(a & X F b) implies F b only because that F b is expanded in its turn,
 * whereas a subterm is kept without help from the terms around it.
 */
export class ObligationTable {
  /** Subterms come first. */
  private readonly terms: Term[];
  private readonly bits = new Map<Term, Obligations>();
  private readonly included = new Map<Term, Obligations>();
  private readonly subsuming = new Map<Term, Obligations>();
  private readonly subsumed = new Map<Term, Obligations>();
  private readonly sets = new Map<Term, Obligations>();

  constructor(
    root: Term,
    private readonly guards: Guards,
  ) {
    this.terms = possibleObligations(root);
    const implications = new Implications(guards);
    for (const [index, term] of this.terms.entries()) {
      const bit = 1n << BigInt(index);
      const included = includedIn(term).reduce((set, part) => set | (this.included.get(part) ?? 0n), bit);
      const inside = subtermsOf(term);
      guards.effort.spend(inside.length + index / 64);
      let subsuming = 0n;
      for (const inner of inside) {
        if (!this.bits.has(inner) || !implications.holds(inner, term)) continue;
        subsuming |= this.bits.get(inner) as Obligations;
        this.subsumed.set(inner, (this.subsumed.get(inner) ?? 0n) | included);
      }
      this.bits.set(term, bit);
      this.included.set(term, included);
      this.subsuming.set(term, subsuming);
    }
  }

  /** What it takes for the term to hold, with its consequences. */
  of(term: Term): Obligations {
    let set = this.sets.get(term);
    if (set === undefined) {
      set = (this.bits.get(term) ?? 0n) | (this.subsumed.get(term) ?? 0n);
      for (const part of includedIn(term)) set |= this.of(part);
      this.guards.effort.spend(this.terms.length);
      this.sets.set(term, set);
    }
    return set;
  }

  /** The members that have to be expanded: those that no other includes or subsumes. */
  essentialsOf(set: Obligations): Term[] {
    const essentials: Term[] = [];
    for (let rest = set; rest > 0n; ) {
      const term = this.terms[rest.toString(2).length - 1];
      const isSubsumed = (set & (this.subsuming.get(term) as Obligations)) !== 0n;
      this.guards.effort.spend(1 + this.terms.length / 8);
      if (!isSubsumed) essentials.push(term);
      rest &= ~((isSubsumed ? this.bits : this.included).get(term) as Obligations);
    }
    return essentials;
  }
}

function includedIn({ kind, operands }: Term): readonly Term[] {
  if (kind === 'release') return partsOf(operands[1], 'and');
  if (kind !== 'until') return kind === 'and' ? operands : [];
  const [left, right] = operands.map((operand) => partsOf(operand, 'and'));
  return left.filter((part) => right.includes(part));
}

/** With the term itself, which is last. */
function subtermsOf(term: Term): Term[] {
  const found = new Set([term]);
  for (const { operands } of found) for (const operand of operands) found.add(operand);
  return [...found].sort((a, b) => a.id - b.id);
}

function possibleObligations(root: Term): Term[] {
  const subterms = subtermsOf(root);
  const owed = new Set(partsOf(root, 'and'));
  for (const term of subterms) {
    if (term.kind === 'next') for (const part of partsOf(term.operands[0], 'and')) owed.add(part);
    if (term.kind === 'until' || term.kind === 'release')
      for (const part of [term, ...includedIn(term)]) owed.add(part);
  }
  return subterms.filter((term) => owed.has(term) && !(term.kind === 'guard' && term.guard === TRUE));
}

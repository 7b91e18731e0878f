import type { Guard } from '../guards.js';
import { Implications } from './implication.js';
import { type Junction, partsOf, type Temporal, type Term, type Terms } from './terms.js';

/** Wider junctions are not searched for operands that imply one another. */
const MAX_COMPARED = 32;
/** From this many nested eventualities on, a sequence under G is worth taking apart. */
const LONG_SEQUENCE = 3;

export const DUAL = { and: 'or', or: 'and', until: 'release', release: 'until' } as const;

/**
 * Makes terms and simplifies them on the way. The comments state each law for `and` or `until`; the same code
 * applies its dual to `or` and `release`.
 */
export class Rewriter {
  private readonly implications: Implications;

  constructor(private readonly terms: Terms) {
    this.implications = new Implications(terms.guards);
  }

  guard(guard: Guard): Term {
    return this.terms.make('guard', [], guard);
  }

  next(operand: Term): Term {
    return isTimeless(operand) ? operand : this.terms.make('next', [operand]);
  }

  /** F for `until`, G for `release`. */
  unbounded(kind: Temporal, operand: Term): Term {
    return this.temporal(kind, this.unit(kind), operand);
  }

  temporal(kind: Temporal, left: Term, right: Term): Term {
    if (absorbs(kind, right) || this.entails(kind, left, right)) return right;
    if (right.kind === kind) {
      const [innerLeft, innerRight] = right.operands;
      // a U (b U c) needs only the weaker of a and b.
      if (this.entails(kind, left, innerLeft)) return right;
      if (this.entails(kind, innerLeft, left)) return this.temporal(kind, left, innerRight);
    }
    // X a U X b = X (a U b)
    if (right.kind === 'next' && (left.kind === 'next' || isTimeless(left)))
      return this.next(this.temporal(kind, left.kind === 'next' ? left.operands[0] : left, right.operands[0]));
    // a U (b & t) = (a U b) & t for a timeless t, and so for |.
    if ((right.kind === 'and' || right.kind === 'or') && right.operands.some(isTimeless)) {
      const rest = this.junction(
        right.kind,
        right.operands.filter((part) => !isTimeless(part)),
      );
      return this.junction(right.kind, [this.temporal(kind, left, rest), ...right.operands.filter(isTimeless)]);
    }
    const isAlways = kind === 'release' && left === this.terms.false;
    return (isAlways && this.untangle(right)) || this.terms.make(kind, [left, right]);
  }

  /**
   * G of a long sequence of eventualities would have to track any set of attempts at it, each at its own stage.
   * These two laws leave one attempt. Their duals would gain nothing.
   */
  private untangle(term: Term): Term | undefined {
    const always = (operand: Term) => this.unbounded('release', operand);
    const isSequence = (part: Term) => part.isEventual && part.untilDepth >= LONG_SEQUENCE;
    if (isSequence(term)) {
      // G F (a & X e) = G F a & G e for an eventual e
      const stages = new Set([term]);
      const parts: Term[] = [];
      for (const stage of stages) parts.push(this.withoutLaterStages(stage, stages, new Map()));
      return term.kind === 'until' && parts.length > 1 ? this.junction('and', parts.map(always)) : undefined;
    }
    const sequence = term.kind === 'or' && term.operands.find(isSequence);
    if (!sequence) return undefined;
    // G (a | e) = G a | G e | F (e & X G a), since e is needed only where a fails for the last time.
    const others = term.operands.filter((part) => part !== sequence);
    const unneeded = always(this.junction('or', others));
    const lastNeeded = this.unbounded('until', this.junction('and', [sequence, this.next(unneeded)]));
    return this.junction('or', [unneeded, always(sequence), lastNeeded]);
  }

  /** Moves to `stages` the eventual subterms that `term` cannot hold without, and puts true in their place. */
  private withoutLaterStages(term: Term, stages: Set<Term>, known: Map<Term, Term>): Term {
    const strip = (part: Term): Term => {
      if (!known.has(part)) {
        if (part.isEventual) stages.add(part);
        known.set(part, part.isEventual ? this.terms.true : this.withoutLaterStages(part, stages, known));
      }
      return known.get(part) as Term;
    };
    const { kind, operands } = term;
    if (kind === 'and') return this.junction(kind, operands.map(strip));
    if (kind === 'next') return this.next(strip(operands[0]));
    return kind === 'until' ? this.temporal(kind, operands[0], strip(operands[1])) : term;
  }

  junction(kind: Junction, operands: readonly Term[]): Term {
    let parts = [...new Set(operands.flatMap((operand) => partsOf(operand, kind)))];
    parts = this.dropRedundant(kind, parts);
    const groups = new Map<string, Term[]>();
    for (const part of parts) {
      const key = this.factorOf(kind, part);
      if (!groups.get(key)?.push(part)) groups.set(key, [part]);
    }
    if (groups.size < parts.length) {
      const factored = [...groups].map(([key, group]) => (group.length > 1 ? this.factor(kind, key, group) : group[0]));
      return this.junction(kind, factored);
    }
    if (parts.includes(this.unit(DUAL[kind]))) return this.unit(DUAL[kind]);
    parts = parts.filter((part) => part !== this.unit(kind)).sort((a, b) => a.id - b.id);
    return parts.length > 1 ? this.terms.make(kind, parts) : (parts[0] ?? this.unit(kind));
  }

  private dropRedundant(kind: Junction, parts: Term[]): Term[] {
    if (parts.length > MAX_COMPARED) return parts;
    const kept = new Set(parts);
    for (const part of parts)
      if ([...kept].some((other) => other !== part && this.entails(kind, other, part))) kept.delete(part);
    return [...kept];
  }

  /** Parts of a junction with the same key can be joined into one. */
  private factorOf(junction: Junction, { id, kind, operands }: Term): string {
    if (kind === 'guard' || kind === 'next') return kind;
    if (kind !== 'until' && kind !== 'release') return `alone ${id}`;
    const [left, right] = operands;
    // (a R b) & (a R c) = a R (b & c)
    if ((junction === 'and') === (kind === 'release')) return `left ${kind} ${left.id}`;
    // F a & F b = F (a & b) for universal a and b
    if (left === this.unit(kind) && absorbs(DUAL[kind], right)) return `left ${kind} ${left.id}`;
    // (a U c) & (b U c) = (a & b) U c
    return `right ${right.id}`;
  }

  private factor(junction: Junction, key: string, group: Term[]): Term {
    const [{ kind, operands }] = group;
    const joined = (index: number) =>
      this.junction(
        junction,
        group.map((part) => part.operands[index]),
      );
    if (kind === 'next') return this.next(joined(0));
    if (kind === 'until' || kind === 'release')
      return key.startsWith('left')
        ? this.temporal(kind, operands[0], joined(1))
        : this.temporal(kind, joined(0), operands[1]);
    // From the right, each new atom goes on top of the diagram, which keeps a long junction linear.
    const { guards } = this.terms;
    return this.guard(group.map(({ guard }) => guard).reduceRight((rest, guard) => guards[junction](guard, rest)));
  }

  /** True for `and` and `until`. */
  private unit(kind: Junction | Temporal): Term {
    return kind === 'and' || kind === 'until' ? this.terms.true : this.terms.false;
  }

  /** Implication for `and` and `until`. */
  private entails(kind: Junction | Temporal, a: Term, b: Term): boolean {
    return kind === 'and' || kind === 'until' ? this.implications.holds(a, b) : this.implications.holds(b, a);
  }
}

/** a U b = b for an eventual b. */
function absorbs(kind: Temporal, right: Term): boolean {
  return kind === 'until' ? right.isEventual : right.isUniversal;
}

/** It holds at all positions of a word or at none, like G F a. */
function isTimeless({ isEventual, isUniversal }: Term): boolean {
  return isEventual && isUniversal;
}

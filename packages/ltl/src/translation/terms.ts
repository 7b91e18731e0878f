import { FALSE, type Guard, type Guards, TRUE } from '../guards.js';

export type Junction = 'and' | 'or';
export type Temporal = 'until' | 'release';

/** A formula in negation normal form whose parts without temporal operators are guards. Equal terms are one object. */
export interface Term {
  readonly id: number;
  readonly kind: 'guard' | 'next' | Junction | Temporal;
  /** TRUE unless the term is a guard. */
  readonly guard: Guard;
  readonly operands: readonly Term[];
  /** How deeply `until` is nested, outside any `release`. */
  readonly untilDepth: number;
  /** Is it equivalent to F of itself? May say no wrongly. */
  readonly isEventual: boolean;
  /** Is it equivalent to G of itself? May say no wrongly. */
  readonly isUniversal: boolean;
}

const STEPS_PER_TERM = 40;

/** Makes terms as they are asked for, without rewriting. */
export class Terms {
  private readonly known = new Map<string, Term>();
  readonly true: Term;
  readonly false: Term;

  constructor(readonly guards: Guards) {
    this.true = this.make('guard', [], TRUE);
    this.false = this.make('guard', [], FALSE);
  }

  make(kind: Term['kind'], operands: readonly Term[], guard = TRUE): Term {
    const key = `${kind} ${guard} ${operands.map(({ id }) => id)}`;
    let term = this.known.get(key);
    if (!term) {
      this.guards.effort.spend(STEPS_PER_TERM + operands.length);
      const below = operands.reduce((deepest, { untilDepth }) => Math.max(deepest, untilDepth), 0);
      const untilDepth = kind === 'release' ? 0 : below + Number(kind === 'until');
      term = { id: this.known.size, kind, guard, operands, untilDepth, ...this.classify(kind, operands, guard) };
      this.known.set(key, term);
    }
    return term;
  }

  /** Etessami and Holzmann's pure eventualities and purely universal formulas. */
  private classify(
    kind: Term['kind'],
    operands: readonly Term[],
    guard: Guard,
  ): Pick<Term, 'isEventual' | 'isUniversal'> {
    const isConstant = guard === TRUE || guard === FALSE;
    const deciding = kind === 'until' || kind === 'release' ? [operands[1]] : operands;
    return {
      isEventual:
        (kind === 'until' && operands[0] === this.true) || (isConstant && deciding.every((term) => term.isEventual)),
      isUniversal:
        (kind === 'release' && operands[0] === this.false) ||
        (isConstant && deciding.every((term) => term.isUniversal)),
    };
  }
}

/** The operands of a junction of this kind; of any other term, the term itself. */
export function partsOf(term: Term, kind: Junction): readonly Term[] {
  return term.kind === kind ? term.operands : [term];
}

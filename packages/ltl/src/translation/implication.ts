import { FALSE, type Guards, TRUE } from '../guards.js';
import type { Term } from './terms.js';

/** How far one question may recurse. */
const MAX_DEPTH = 200;
const STEPS_PER_PAIR = 4;

/** Decides implication between terms as far as their shapes show, and remembers the answers. May say no wrongly. */
export class Implications {
  private readonly known = new Map<Term, Map<Term, boolean>>();
  private readonly isExhausted: () => boolean;
  private depth = 0;

  constructor(private readonly guards: Guards) {
    this.isExhausted = guards.effort.share();
  }

  holds(a: Term, b: Term): boolean {
    if (a === b || a.guard === FALSE || (b.kind === 'guard' && b.guard === TRUE)) return true;
    if (a.kind === 'guard' && b.kind === 'guard') return this.guards.implies(a.guard, b.guard);
    let conclusions = this.known.get(a);
    let answer = conclusions?.get(b);
    if (answer !== undefined) return answer;
    if (this.depth >= MAX_DEPTH || this.isExhausted()) return false;
    if (!conclusions) {
      conclusions = new Map();
      this.known.set(a, conclusions);
    }
    this.guards.effort.spend(STEPS_PER_PAIR + a.operands.length + b.operands.length);
    this.depth++;
    answer = this.derive(a, b);
    this.depth--;
    conclusions.set(b, answer);
    return answer;
  }

  private derive(a: Term, b: Term): boolean {
    if (a.kind === 'or') return a.operands.every((part) => this.holds(part, b));
    if (b.kind === 'and') return b.operands.every((part) => this.holds(a, part));
    if (a.kind === b.kind && a.operands.every((part, i) => this.holds(part, b.operands[i]))) return true;
    return this.byConclusion(a, b) || this.byPremise(a, b);
  }

  private byPremise({ kind, operands }: Term, b: Term): boolean {
    if (kind === 'and') return operands.some((part) => this.holds(part, b));
    if (kind === 'next') return b.isEventual && this.holds(operands[0], b);
    if (kind === 'until') return this.holds(operands[1], b) && (b.isEventual || this.holds(operands[0], b));
    return kind === 'release' && this.holds(operands[1], b);
  }

  private byConclusion(a: Term, b: Term): boolean {
    const [left, right] = b.operands;
    switch (b.kind) {
      case 'or':
        return b.operands.some(
          (part) =>
            this.holds(a, part) || (part.kind === 'next' && this.lastsUnless(a, b) && this.holds(a, part.operands[0])),
        );
      case 'next':
        return a.isUniversal && this.holds(a, left);
      case 'release':
        return (this.lastsUnless(a, left) || this.holds(a, left)) && this.holds(a, right);
      default:
        return b.kind === 'until' && this.holds(a, right);
    }
  }

  /** Does `term` imply `end | X term`? */
  private lastsUnless(term: Term, end: Term): boolean {
    return term.isUniversal || (term.kind === 'release' && this.holds(term.operands[0], end));
  }
}

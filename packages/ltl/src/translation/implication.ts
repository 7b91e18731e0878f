import { FALSE, type Guards, TRUE } from '../guards.js';
import type { Term } from './terms.js';

/** How many pairs of subterms one question may look at. */
const FUEL = 200;

/** Does `premise` imply `conclusion`, as far as their shapes show? May say no wrongly. */
export function evidentlyImplies(premise: Term, conclusion: Term, guards: Guards): boolean {
  let fuel = FUEL;

  function implies(a: Term, b: Term): boolean {
    if (a === b || a.guard === FALSE || (b.kind === 'guard' && b.guard === TRUE)) return true;
    if (a.kind === 'guard' && b.kind === 'guard') return guards.implies(a.guard, b.guard);
    if (--fuel < 0) return false;
    guards.effort.spend(1 + a.operands.length + b.operands.length);
    if (a.kind === 'or') return a.operands.every((part) => implies(part, b));
    if (b.kind === 'and') return b.operands.every((part) => implies(a, part));
    if (a.kind === b.kind && a.operands.every((part, i) => implies(part, b.operands[i]))) return true;
    return byPremise(a, b) || byConclusion(a, b);
  }

  function byPremise({ kind, operands }: Term, b: Term): boolean {
    if (kind === 'and') return operands.some((part) => implies(part, b));
    if (kind === 'next') return b.isEventual && implies(operands[0], b);
    if (kind === 'until') return implies(operands[1], b) && (b.isEventual || implies(operands[0], b));
    return kind === 'release' && implies(operands[1], b);
  }

  function byConclusion(a: Term, { kind, operands }: Term): boolean {
    if (kind === 'or') return operands.some((part) => implies(a, part));
    if (kind === 'next') return a.isUniversal && implies(a, operands[0]);
    if (kind === 'release') return implies(a, operands[1]) && (a.isUniversal || implies(a, operands[0]));
    return kind === 'until' && implies(a, operands[1]);
  }

  return implies(premise, conclusion);
}

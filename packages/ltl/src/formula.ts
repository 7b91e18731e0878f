/**
 * Where a temporal operator goes next, if not to the next letter: to the next letter of the same frame (CaRet's
 * abstract successor), to the letter at which the frame was called, or to the previous letter.
 */
export type Walk = 'abstract' | 'caller' | 'past';

/** A formula of LTL or CaRet over numbered atoms. Subformulas may be shared. Functions recurse over its depth. */
export type Formula =
  | { readonly kind: 'constant'; readonly value: boolean }
  | { readonly kind: 'atom'; readonly atom: number }
  | {
      readonly kind: 'unary';
      readonly operator: '!' | 'X' | 'F' | 'G';
      readonly walk?: Walk;
      readonly operand: Formula;
    }
  | {
      readonly kind: 'binary';
      readonly operator: '->' | '<->' | 'U' | 'R' | 'W' | 'M';
      readonly walk?: Walk;
      readonly left: Formula;
      readonly right: Formula;
    }
  | { readonly kind: 'junction'; readonly operator: '&&' | '||'; readonly operands: readonly Formula[] };

export function negation(operand: Formula): Formula {
  return { kind: 'unary', operator: '!', operand };
}

export function junction(operator: '&&' | '||', ...operands: Formula[]): Formula {
  return { kind: 'junction', operator, operands };
}

export function operandsOf(formula: Formula): readonly Formula[] {
  if (formula.kind === 'unary') return [formula.operand];
  if (formula.kind === 'binary') return [formula.left, formula.right];
  return formula.kind === 'junction' ? formula.operands : [];
}

/** Each once, and operands first. */
export function subformulasOf(formula: Formula, found = new Set<Formula>()): Set<Formula> {
  if (found.has(formula)) return found;
  for (const operand of operandsOf(formula)) subformulasOf(operand, found);
  return found.add(formula);
}

export function walkOf(formula: Formula): Walk | undefined {
  return 'walk' in formula ? formula.walk : undefined;
}

/** Is its operator content with a walk that ends, or goes on for ever, before anything has decided it? */
export function isWeakOperator(formula: Formula): boolean {
  return 'operator' in formula && ['G', 'R', 'W'].includes(formula.operator);
}

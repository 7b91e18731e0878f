/** An LTL formula over numbered atoms. Subformulas may be shared. Functions recurse over its depth. */
export type Formula =
  | { readonly kind: 'constant'; readonly value: boolean }
  | { readonly kind: 'atom'; readonly atom: number }
  | { readonly kind: 'unary'; readonly operator: '!' | 'X' | 'F' | 'G'; readonly operand: Formula }
  | {
      readonly kind: 'binary';
      readonly operator: '->' | '<->' | 'U' | 'R' | 'W' | 'M';
      readonly left: Formula;
      readonly right: Formula;
    }
  | { readonly kind: 'junction'; readonly operator: '&&' | '||'; readonly operands: readonly Formula[] };

export function negation(operand: Formula): Formula {
  return { kind: 'unary', operator: '!', operand };
}

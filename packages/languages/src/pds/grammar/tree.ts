import type { Span, StackPattern } from '@moped/system';

export interface PdsName extends Span {
  readonly name: string;
}

export type PdsComparison = '<' | '<=' | '=' | '!=' | '>=' | '>';

/** A condition or an integer term: which it is depends on the declarations. */
export type PdsExpression = Span & {
  /** How deep the operators nest, with a sum counted as a balanced tree. */
  readonly depth: number;
} & (
    | { readonly kind: 'number'; readonly value: bigint }
    | { readonly kind: 'name'; readonly name: string; readonly primes: number; readonly index?: PdsExpression }
    | { readonly kind: 'not'; readonly operand: PdsExpression }
    | { readonly kind: 'negate'; readonly operand: PdsExpression }
    | { readonly kind: '&' | '|' | '^' | '=='; readonly operands: PdsExpression[] }
    | { readonly kind: 'sum'; readonly operands: PdsExpression[]; readonly subtracted: boolean[] }
    | { readonly kind: '=>'; readonly left: PdsExpression; readonly right: PdsExpression }
    | { readonly kind: '*' | '/' | '<<'; readonly left: PdsExpression; readonly right: PdsExpression }
    | { readonly kind: PdsComparison; readonly left: PdsExpression; readonly right: PdsExpression }
    | ({ readonly kind: 'quantified'; readonly body: PdsExpression } & PdsQuantifier)
    | { readonly kind: 'stack'; readonly pattern: StackPattern }
  );

export interface PdsQuantifier {
  readonly universal: boolean;
  readonly variable: string;
  readonly low: PdsExpression;
  readonly high: PdsExpression;
}

export interface PdsVariable extends PdsName {
  /** None for a scalar; an array's size; or its first and last index. */
  readonly dimension: readonly PdsExpression[];
  /** Integers only. */
  readonly bits?: PdsExpression;
}

export interface PdsInitial extends Span {
  readonly kind: 'initial';
  readonly control: PdsName;
  readonly condition?: PdsExpression;
  readonly frames: readonly { readonly symbol: PdsName; readonly condition?: PdsExpression }[];
}

interface Transition extends Span {
  readonly control: PdsName;
  readonly nextControl: PdsName;
  /** Without its quotes. */
  readonly label?: string;
  readonly condition?: PdsExpression;
  readonly weight?: PdsExpression;
}

export interface PdsRule extends Transition {
  readonly kind: 'rule';
  readonly symbol: PdsName;
  readonly word: readonly PdsName[];
}

export interface PdsRewriting extends Transition {
  readonly kind: 'rewriting';
  readonly prefix: StackPattern;
  readonly replacement: StackPattern;
}

export type PdsDeclaration =
  | { readonly kind: 'define'; readonly name: PdsName; readonly value: PdsExpression }
  | { readonly kind: 'global'; readonly variables: readonly PdsVariable[] }
  | { readonly kind: 'local'; readonly symbols: readonly PdsName[]; readonly variables: readonly PdsVariable[] };

export type PdsStatement =
  | PdsDeclaration
  | PdsInitial
  | { readonly kind: 'atoms'; readonly symbol: PdsName; readonly atoms: readonly PdsName[] }
  | PdsRule
  | PdsRewriting;

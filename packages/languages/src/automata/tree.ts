import type { Span } from '@moped/system';
import type { FormulaTree, SourcedAtom } from '../formulas/tree.js';

export interface Spanned<T> {
  readonly value: T;
  readonly span: Span;
}

export type ClaimAction =
  /** `skip` and `printf` are the guard true. */
  | { readonly kind: 'guard' | 'assert'; readonly condition: FormulaTree }
  | { readonly kind: 'else' | 'break' }
  | { readonly kind: 'goto'; readonly label: Spanned<string> }
  | { readonly kind: 'if' | 'do'; readonly options: readonly (readonly ClaimStatement[])[] }
  | { readonly kind: 'block' | 'atomic'; readonly body: readonly ClaimStatement[] };

/** No list of statements is empty. */
export type ClaimStatement = ClaimAction & {
  readonly labels: readonly Spanned<string>[];
  /** Of the first token after the labels. */
  readonly span: Span;
};

export interface ClaimTree {
  readonly kind: 'never';
  readonly statements: readonly ClaimStatement[];
}

/** What a state and an edge both have. In a label, the names are indices of propositions and `@aliases`. */
export interface HoaItem {
  readonly label: FormulaTree | undefined;
  /** The state itself, or the edge's target. */
  readonly state: Spanned<number>;
  readonly sets: readonly Spanned<number>[];
}

export interface HoaState extends HoaItem {
  readonly edges: readonly HoaItem[];
}

export interface HoaHeader {
  stateCount?: number;
  readonly starts: Spanned<number>[];
  propositions?: readonly SourcedAtom[];
  readonly aliases: { readonly name: Spanned<string>; readonly label: FormulaTree }[];
  /** The names in the condition are such as `Inf(0)`. */
  acceptance?: { readonly setCount: number; readonly condition: FormulaTree };
}

export interface HoaTree extends Readonly<HoaHeader> {
  readonly kind: 'hoa';
  /** Of `--BODY--`. */
  readonly span: Span;
  readonly states: readonly HoaState[];
}

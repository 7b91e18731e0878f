import type { Span } from '../../text/source-text.js';
import type { FormulaTree, SourcedAtom } from '../tree.js';

export interface Spanned<T> {
  readonly value: T;
  readonly span: Span;
}

export interface ClaimMove {
  readonly guard: FormulaTree;
  /** A label, the same statement, the next one, or the end of the claim. */
  readonly to: Spanned<string> | 'same' | 'next' | 'end';
}

export interface ClaimStatement {
  readonly labels: readonly Spanned<string>[];
  readonly moves: readonly ClaimMove[];
}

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

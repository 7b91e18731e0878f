import type { Walk } from '@moped/ltl';
import type { SourceText, Span, StackPattern } from '@moped/system';

/** A target has no temporal operators; CTL* adds the path quantifiers to LTL. */
export type Dialect = 'target' | 'ltl' | 'ctl';
export type Precedence = 'textbook' | 'moped' | 'spot';

export type AtomTree =
  | {
      readonly kind: 'name';
      /** Without its quotes, if it had any. */
      readonly name: string;
      readonly span: Span;
      /**
       * Set if the span is one text in quotes, which may be a condition instead. A formula has them by choice, and
       * HOA always.
       */
      readonly quoted?: 'by choice' | 'always';
    }
  /** The span includes the braces. What is between them is in the model's language. */
  | { readonly kind: 'condition'; readonly span: Span }
  | { readonly kind: 'stack'; readonly pattern: StackPattern; readonly span: Span };

/** By the suffix of a temporal operator. */
export const WALKS: Readonly<Record<string, Walk>> = { '^a': 'abstract', '^c': 'caller', '^-': 'past' };

export type PrefixOperator = '!' | 'X' | 'F' | 'G' | 'A' | 'E';
export type InfixOperator = '->' | '<->' | 'U' | 'R' | 'W' | 'M';

/** At most `LIMITS.nesting` operators deep. */
export type FormulaTree =
  | AtomTree
  | { readonly kind: 'constant'; readonly value: boolean; readonly span: Span }
  | {
      readonly kind: 'unary';
      readonly operator: PrefixOperator;
      readonly walk?: Walk;
      readonly operand: FormulaTree;
      readonly span: Span;
    }
  | {
      readonly kind: 'binary';
      readonly operator: InfixOperator;
      readonly walk?: Walk;
      readonly left: FormulaTree;
      readonly right: FormulaTree;
      readonly span: Span;
    }
  | {
      readonly kind: 'junction';
      readonly operator: '&&' | '||';
      readonly operands: readonly FormulaTree[];
      readonly span: Span;
    };

/** A proposition, with the text that its spans point into. */
export interface SourcedAtom {
  readonly tree: AtomTree;
  readonly source: SourceText;
}

/** A name without its quotes; a condition or a stack pattern as it is written. */
export function atomText({ tree, source }: SourcedAtom): string {
  return tree.kind === 'name' ? tree.name : source.text.slice(tree.span.start, tree.span.end);
}

export function operandsOf(tree: FormulaTree): readonly FormulaTree[] {
  if (tree.kind === 'unary') return [tree.operand];
  if (tree.kind === 'binary') return [tree.left, tree.right];
  return tree.kind === 'junction' ? tree.operands : [];
}

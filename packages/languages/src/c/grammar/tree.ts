import type { CToken, Place } from '../preprocessing/tokens.js';

// The syntax trees of C. Nothing is known yet of what names mean, except which of them are types.

interface Placed {
  readonly at: Place;
}

export type Expression = Placed &
  (
    | { readonly kind: 'name' | 'number' | 'character'; readonly token: CToken }
    | { readonly kind: 'string'; readonly tokens: readonly CToken[] }
    | { readonly kind: 'prefix' | 'postfix'; readonly operator: string; readonly operand: Expression }
    | { readonly kind: 'measure'; readonly operator: string; readonly operand: Expression | TypeName }
    /** Assignments too. */
    | { readonly kind: 'binary'; readonly operator: CToken; readonly left: Expression; readonly right: Expression }
    | { readonly kind: 'chain'; readonly operator: '&&' | '||' | ','; readonly operands: Expression[] }
    /** GCC lets the middle operand be left out. */
    | { readonly kind: 'conditional'; readonly operands: readonly [Expression, Expression | undefined, Expression] }
    /** Some built-in functions take types. */
    | { readonly kind: 'call'; readonly callee: Expression; readonly operands: readonly (Expression | TypeName)[] }
    | { readonly kind: 'subscript'; readonly left: Expression; readonly right: Expression }
    | { readonly kind: 'member'; readonly operand: Expression; readonly name: CToken; readonly isArrow: boolean }
    | { readonly kind: 'cast'; readonly type: TypeName; readonly operand: Expression }
    | { readonly kind: 'compound literal'; readonly type: TypeName; readonly initialiser: Initialiser }
    | { readonly kind: 'statements'; readonly block: Block }
    | { readonly kind: 'generic'; readonly operand: Expression; readonly associations: readonly Association[] }
  );

export interface Association {
  /** Undefined for `default`. */
  readonly type: TypeName | undefined;
  readonly value: Expression;
}

/** One of those that change a meaning. `_Alignas` counts as `aligned`, and an assembler name as `asm`. */
export interface Attribute extends Placed {
  readonly name: string;
  readonly operand: Expression | TypeName | undefined;
}

export type TypeSpecifier = Placed &
  (
    | { readonly kind: 'typedef name'; readonly name: string }
    | { readonly kind: 'typeof'; readonly operand: Expression | TypeName }
    | {
        readonly kind: 'struct' | 'union';
        readonly tag: CToken | undefined;
        readonly members: readonly (Declaration | StaticAssertion)[] | undefined;
        readonly attributes: readonly Attribute[];
        /** What `#pragma pack` says there. */
        readonly packing: number | undefined;
      }
    | {
        readonly kind: 'enum';
        readonly tag: CToken | undefined;
        readonly enumerators: readonly { readonly name: CToken; readonly value: Expression | undefined }[] | undefined;
        readonly attributes: readonly Attribute[];
      }
  );

export interface Specifiers extends Placed {
  /** The keywords, each in its standard spelling. */
  readonly words: readonly string[];
  readonly type: TypeSpecifier | undefined;
  readonly attributes: readonly Attribute[];
}

export type Derivation =
  | { readonly kind: 'pointer'; readonly qualifiers: readonly string[] }
  | { readonly kind: 'array'; readonly length: Expression | undefined }
  | {
      readonly kind: 'function';
      readonly parameters: readonly TypeName[];
      readonly isVariadic: boolean;
      /** In the old style, only the parameters' names stand between the parentheses. */
      readonly names?: readonly CToken[];
    };

export interface Declarator {
  readonly name: CToken | undefined;
  /** From the name outwards: in `*a[3]`, the array and then the pointer. */
  readonly derivations: readonly Derivation[];
  readonly attributes: readonly Attribute[];
}

/** Also a parameter, whose declarator may have a name. */
export interface TypeName extends Placed {
  readonly kind: 'type name';
  readonly specifiers: Specifiers;
  readonly declarator: Declarator;
}

export type Designator = { readonly member: CToken } | { readonly first: Expression; readonly last?: Expression };

export type Initialiser =
  | Expression
  | (Placed & {
      readonly kind: 'braces';
      readonly items: readonly { readonly designators: readonly Designator[]; readonly value: Initialiser }[];
    });

/** The place of the first one includes the specifiers, and that of the last one the semicolon. */
export interface InitDeclarator extends Declarator, Placed {
  readonly initialiser?: Initialiser;
  /** Of a bit-field. */
  readonly width?: Expression;
}

export interface Declaration extends Placed {
  readonly kind: 'declaration';
  readonly specifiers: Specifiers;
  readonly declarators: readonly InitDeclarator[];
}

export interface StaticAssertion extends Placed {
  readonly kind: 'static assertion';
  readonly condition: Expression;
  readonly message: Expression | undefined;
}

/** Its place is that of all before the body. */
export interface FunctionDefinition extends Placed {
  readonly kind: 'function';
  readonly specifiers: Specifiers;
  readonly declarator: Declarator;
  /** Of the parameters, in the old style. */
  readonly declarations: readonly Declaration[];
  readonly body: Block;
}

export type ExternalDeclaration = Declaration | StaticAssertion | FunctionDefinition;

/** Its place is that of the closing brace. */
export interface Block extends Placed {
  readonly kind: 'block';
  readonly items: readonly Statement[];
}

export type Label = Placed &
  (
    | { readonly kind: 'name'; readonly name: string }
    | { readonly kind: 'case'; readonly first: Expression; readonly last?: Expression }
    | { readonly kind: 'default' }
  );

/** A keyword with the condition in parentheses after it. */
export interface Test extends Placed {
  readonly condition: Expression;
}

export type Statement =
  | Block
  | Declaration
  | StaticAssertion
  | (Placed &
      (
        | { readonly kind: 'empty' | 'break' | 'continue' | 'asm' }
        | { readonly kind: 'expression'; readonly value: Expression }
        | { readonly kind: 'return'; readonly value: Expression | undefined }
        /** Without a label, it is GCC's `goto *p`. */
        | { readonly kind: 'goto'; readonly label: CToken | undefined }
        | { readonly kind: 'labelled'; readonly labels: readonly Label[]; readonly body: Statement }
        /** `else if` adds an arm, so that a long chain does not nest. */
        | {
            readonly kind: 'if';
            readonly arms: readonly (Test & { readonly body: Statement })[];
            readonly otherwise: Statement | undefined;
          }
        | { readonly kind: 'switch' | 'while' | 'do'; readonly condition: Expression; readonly body: Statement }
        | {
            readonly kind: 'for';
            readonly first: Statement;
            readonly condition: Expression | undefined;
            readonly next: Expression | undefined;
            readonly body: Statement;
          }
      ));

/** From the start of one place to the end of another. Within one argument of a macro, it is where they are written. */
export function between(first: Place, last: Place): Place {
  const { start, macro } = first;
  const end = Math.max(first.end, last.end);
  if (!macro || !last.macro || last.start !== start) return { start, end: last.end < start ? first.end : end };
  const [from, to] = [macro.spelling, last.macro.spelling];
  const isInArgument = ({ start: written }: Place) => written >= start && written < end;
  if (isInArgument(from) && isInArgument(to) && from.start < to.end)
    return { start, end, macro: { name: macro.name, spelling: { start: from.start, end: to.end } } };
  const other = isInArgument(from) ? last.macro : macro;
  return isInArgument(other.spelling) ? { start, end } : { start, end, macro: other };
}

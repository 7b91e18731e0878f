import type { Pattern } from '../semantics/patterns.js';

/** `*.` multiplies, since `*` chooses. */
type Arithmetic = 'minus' | '+' | '-' | '*.' | '/' | '%' | '<<' | '>>' | '<' | '<=' | '>=' | '>';
/** On integers. They never stop early. */
type Bitwise = '&.' | '^.' | '|.';
export type Operator = '!' | '=' | '!=' | '&' | '^' | '|' | '=>' | '?:' | 'schoose' | Arithmetic | Bitwise;

/** Without `bits` it is Boolean, and without `length` a scalar. A Boolean scalar needs no type. */
export interface Type {
  readonly bits?: number;
  readonly length?: number;
  readonly first?: number;
}

export type Expression =
  | { readonly op: 'constant'; readonly value: boolean }
  | { readonly op: 'variable'; readonly name: string; readonly primed: boolean; readonly index?: Expression }
  | { readonly op: 'number'; readonly value: number }
  /** The operands are the two bounds and the body. */
  | { readonly op: 'A' | 'E'; readonly name: string; readonly operands: Expression[] }
  | { readonly op: 'call'; readonly callee: string; readonly operands: Expression[] }
  | { readonly op: '*'; readonly bits?: number }
  | { readonly op: 'stack'; readonly pattern: Pattern }
  | { readonly op: Operator; readonly operands: Expression[] };

export interface Branch {
  readonly condition: Expression;
  readonly body: Statement[];
}

export interface Targets {
  readonly targets: string[];
  readonly indices?: (Expression | undefined)[];
}

/** A statement that holds no other. */
export type Simple =
  | { readonly kind: 'skip' | 'atomic_begin' | 'atomic_end' | 'end_thread' }
  | { readonly kind: 'start_thread'; readonly call: Simple }
  | { readonly kind: 'print' | 'return'; readonly values: Expression[] }
  | (Targets & { readonly kind: 'assign'; readonly values: Expression[]; constraint?: Expression })
  /** `targets` is empty if the results are ignored, and may hold `_`. */
  | (Targets & { readonly kind: 'call'; readonly callee: string; readonly values: Expression[] })
  | { readonly kind: 'dead'; readonly targets: string[] }
  | { readonly kind: 'assume' | 'assert' | 'constrain'; readonly condition: Expression }
  | { readonly kind: 'goto'; readonly destinations: string[] };

export type Action =
  | Simple
  | { readonly kind: 'if'; readonly branches: Branch[]; readonly otherwise?: Statement[] }
  | { readonly kind: 'while'; readonly branches: [Branch] };

export type Statement = Action & { readonly labels: string[] };

export interface Signature {
  readonly name: string;
  readonly parameters: readonly string[];
  /** Those that are not parameters. */
  readonly locals: readonly string[];
  readonly results: number;
  readonly types?: Record<string, Type | undefined>;
  readonly resultTypes?: (Type | undefined)[];
}

export interface Procedure extends Signature {
  readonly enforce?: Expression;
  readonly body: Statement[];
}

export interface Program {
  readonly globals: readonly { readonly name: string; readonly type?: Type; readonly initially?: boolean }[];
  readonly procedures: readonly Procedure[];
}

/** The name that every quantifier binds. */
export const QUANTIFIED = 'k';

export function scopeOf({ parameters, locals }: Signature): string[] {
  return [...parameters, ...locals];
}

export function cellsOf(name: string, { bits = 1, length, first = 0 }: Type = {}): { name: string; bits: number }[] {
  return length ? Array.from({ length }, (_, at) => ({ name: `${name}[${first + at}]`, bits })) : [{ name, bits }];
}

/** An expression and all within it, indices included. */
export function partsOf(expression: Expression | undefined): Expression[] {
  if (!expression) return [];
  return [expression, ...(expression.operands ?? [expression.index]).flatMap(partsOf)];
}

/** Those that a statement or a test evaluates, in order. */
export function expressionsOf({ indices = [], values = [], condition }): Expression[] {
  return [...indices, ...values, condition].filter(Boolean);
}

/** Nested ones included, in the order of the text. */
export function statementsIn(body: readonly Statement[]): Statement[] {
  return body.flatMap((statement) => {
    if (!('branches' in statement)) return [statement];
    const otherwise = (statement.kind === 'if' && statement.otherwise) || [];
    return [statement, ...statementsIn([...statement.branches.flatMap((branch) => branch.body), ...otherwise])];
  });
}

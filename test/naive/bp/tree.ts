import type { Pattern } from '../semantics/patterns.js';

export type Operator = '!' | '=' | '!=' | '&' | '^' | '|' | '=>' | '?:' | 'schoose';

export type Expression =
  | { readonly op: 'constant'; readonly value: boolean }
  | { readonly op: 'variable'; readonly name: string; readonly primed: boolean }
  | { readonly op: '*' }
  | { readonly op: 'stack'; readonly pattern: Pattern }
  | { readonly op: Operator; readonly operands: Expression[] };

export interface Branch {
  readonly condition: Expression;
  readonly body: Statement[];
}

/** A statement that holds no other. */
export type Simple =
  | { readonly kind: 'skip' }
  | { readonly kind: 'print' | 'return'; readonly values: Expression[] }
  | { readonly kind: 'assign'; readonly targets: string[]; readonly values: Expression[]; constraint?: Expression }
  /** `targets` is empty if the results are ignored, and may hold `_`. */
  | { readonly kind: 'call'; readonly targets: string[]; readonly callee: string; readonly values: Expression[] }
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
}

export interface Procedure extends Signature {
  readonly enforce?: Expression;
  readonly body: Statement[];
}

export interface Program {
  readonly globals: readonly { readonly name: string; readonly initially?: boolean }[];
  readonly procedures: readonly Procedure[];
}

export function scopeOf({ parameters, locals }: Signature): string[] {
  return [...parameters, ...locals];
}

/** Nested ones included, in the order of the text. */
export function statementsIn(body: readonly Statement[]): Statement[] {
  return body.flatMap((statement) => {
    if (!('branches' in statement)) return [statement];
    const otherwise = (statement.kind === 'if' && statement.otherwise) || [];
    return [statement, ...statementsIn([...statement.branches.flatMap((branch) => branch.body), ...otherwise])];
  });
}

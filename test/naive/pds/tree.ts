import type { Pattern } from '../semantics/patterns.js';
import { range } from '../semantics/values.js';

export type Arithmetic = '+' | '-' | '*' | '/' | '<<';
export type Comparison = '<' | '<=' | '=' | '!=' | '>=' | '>';
export type Operator = Arithmetic | Comparison | 'negate' | '!' | '&' | '|' | '^' | '==' | '=>';

/** A Boolean expression or an integer term. A variable's operand, if it has one, is its index. */
export type Expression =
  | { readonly op: 'number'; readonly value: number }
  | { readonly op: 'boolean'; readonly value: boolean }
  | { readonly op: 'variable'; readonly name: string; readonly primes: number; readonly operands: Expression[] }
  | { readonly op: 'bound'; readonly name: string }
  | { readonly op: 'A' | 'E'; readonly name: string; readonly range: Range; readonly operands: Expression[] }
  | { readonly op: 'stack'; readonly pattern: Pattern }
  | { readonly op: Operator; readonly operands: Expression[] };

export type Range = readonly [from: number, to: number];

export interface Variable {
  readonly name: string;
  /** Missing for a Boolean. */
  readonly bits?: number;
  readonly indices?: Range;
}

/** Stack symbols with the same locals. */
export interface Group {
  readonly symbols: readonly string[];
  readonly locals: readonly Variable[];
}

interface RuleOver<Left, Right> {
  readonly from: string;
  readonly left: Left;
  readonly to: string;
  readonly right: Right;
  readonly label?: string;
  readonly condition?: Expression;
  readonly weight?: number;
}

export type PlainRule = RuleOver<string, readonly string[]>;
export type RewritingRule = RuleOver<Pattern, Pattern>;

export interface System {
  readonly controls: readonly string[];
  readonly globals: readonly Variable[];
  readonly groups: readonly Group[];
  readonly initial: {
    readonly control: string;
    readonly symbols: readonly string[];
    readonly onGlobals?: Expression;
    /** Only with a single symbol. */
    readonly onLocals?: Expression;
  };
  readonly atoms: readonly { readonly symbol: string; readonly names: readonly string[] }[];
  readonly rules: readonly PlainRule[];
  readonly rewritings: readonly RewritingRule[];
}

export function operation(op: Operator, ...operands: Expression[]): Expression {
  return { op, operands };
}

export function cellsOf(variables: readonly Variable[]): { name: string; bits: number }[] {
  return variables.flatMap(({ name, bits = 1, indices }) =>
    indices ? range(...indices).map((index) => ({ name: `${name}[${index}]`, bits })) : [{ name, bits }],
  );
}

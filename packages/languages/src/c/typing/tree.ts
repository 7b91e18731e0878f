import type { ComparisonOperator } from '@moped/system';
import type { Operator } from '../../program/form.js';
import type { Place } from '../preprocessing/tokens.js';
import type { CType, IntegerType, Member } from './types.js';

// A translation unit once its names are resolved. Each expression has a type, and each conversion is written out.

/** A variable, a function, a string literal or a compound literal. */
export interface CObject {
  readonly name: string;
  /** A later declaration may complete it. */
  type: CType;
  at: Place;
  /** Undefined if it lasts as long as the program. */
  readonly block?: Block;
  /** The function in which it is declared. */
  readonly owner?: Definition;
  /** A variable that is not defined has any value. */
  isDefined: boolean;
  /** Of a static variable. */
  initialiser?: Initialiser;
  /** Of a function. */
  definition?: Definition;
  /** Does some expression mention it? */
  isUsed?: boolean;
  neverReturns?: boolean;
  /** The function or variable that the attribute `alias` names. */
  aliasOf?: CObject;
  /** What puts each use of it outside the fragment. */
  outside?: string;
  /** It is the struct that holds an array of variable length, for which its name stands. */
  holdsArray?: boolean;
  isThreadLocal?: boolean;
  isWeak?: boolean;
  /** An `input` is what a function without a body returns. */
  readonly role?: 'parameter' | 'result' | 'string' | 'literal' | 'input';
}

export interface Definition {
  readonly name: string;
  /** An `input` stands in for a function without a body. */
  readonly origin: 'user' | 'library' | 'input';
  isInline?: boolean;
  /** All before the body, with the parameters in scope. */
  start: Site;
  readonly parameters: CObject[];
  /** Stands for the returned value. */
  readonly result: CObject;
  readonly body: Block;
}

/** Its parameters and statements are still to be added. */
export function newDefinition(name: string, result: CType, at: Place, origin: Definition['origin']): Definition {
  const start = { at, visible: undefined };
  const body: Block = { kind: 'block', outer: undefined, objects: [], items: [], end: start };
  const returned = { name: 'result', type: result, at, isDefined: true, role: 'result' } as const;
  const definition = { name, origin, start, parameters: [], result: returned, body };
  Object.assign(returned, { owner: definition });
  return definition;
}

export type Binding =
  | { readonly kind: 'object'; readonly object: CObject }
  | { readonly kind: 'typedef'; readonly type: CType }
  | { readonly kind: 'enumerator'; readonly value: bigint; readonly type: IntegerType };

/** The names that blocks have declared up to some place, the latest first. */
export interface Visible {
  readonly name: string;
  readonly binding: Binding;
  readonly outer: Visible | undefined;
}

/** Each value goes to the part that its path leads to, in order. Without a value it is zeroed, as is all the rest. */
export type Initialiser = readonly { readonly path: readonly (Member | number)[]; readonly value?: Expression }[];

export interface Operation<Kind extends string, Operands extends Expression[]> {
  readonly kind: Kind;
  readonly operands: Readonly<Operands>;
}

/** What designates an object. */
type Designation =
  | { readonly kind: 'object'; readonly object: CObject }
  /** The object is initialised each time this is evaluated. */
  | { readonly kind: 'literal'; readonly object: CObject; readonly initialiser: Initialiser }
  | (Operation<'member', [record: Expression]> & { readonly member: Member })
  | Operation<'element', [array: Expression, index: Expression]>
  | Operation<'dereference', [pointer: Expression, index: Expression]>;

/** Of `+=`, `++` and their kin. The value that is assigned is made of `previous` and this operand. */
export interface Update {
  readonly operand: Expression;
  readonly isPostfix: boolean;
}

type Computation =
  | { readonly kind: 'constant'; readonly value: bigint }
  | Operation<'read' | 'address' | 'convert' | 'not', [Expression]>
  /** The operands have its type, except for the amount of a shift. */
  | (Operation<'arithmetic', [Expression, Expression]> & { readonly operator: Operator })
  | (Operation<'compare', [Expression, Expression]> & { readonly operator: ComparisonOperator })
  | (Operation<'advance', [pointer: Expression, count: Expression]> & { readonly operator: '+' | '-' })
  | Operation<'difference', [Expression, Expression]>
  | Operation<'and' | 'or' | 'comma', Expression[]>
  | Operation<'conditional', [Expression, Expression, Expression]>
  | (Operation<'assign', [target: Expression, value: Expression]> & { readonly update?: Update })
  /** What the target of the enclosing assignment held. */
  | { readonly kind: 'previous'; readonly target: Expression }
  | Operation<'call', [callee: Expression, ...given: Expression[]]>
  /** A statement expression. Its last statement may give a value. */
  | { readonly kind: 'statements'; readonly block: Block; readonly last: Evaluation | undefined }
  /** The operands are evaluated, and then the run leaves the fragment. */
  | (Operation<'outside', Expression[]> & { readonly construct: string });

export type Expression = (Designation | Computation) & { readonly type: CType; readonly at: Place };
export type ExpressionOf<Kind extends string> = Expression & { readonly kind: Kind };

/** Where a step stands, and the names in scope there. */
export interface Site {
  readonly at: Place;
  readonly visible: Visible | undefined;
  /** What a trace says of it, if it has no text of its own. */
  readonly caption?: string;
}
export interface Evaluation extends Site {
  readonly value: Expression;
}

/** Its site is that of the closing brace. */
export interface Block {
  readonly kind: 'block';
  readonly outer: Block | undefined;
  readonly objects: CObject[];
  readonly items: Statement[];
  /** Is there a label in it, at any depth? Then a jump may pass over its declarations. */
  hasLabel?: boolean;
  end: Site;
}

/** Where a jump leads. */
export interface Label {
  /** Undefined for a `case`. */
  readonly name: string | undefined;
  /** Undefined until the label has been read. */
  site?: Site;
  block?: Block;
}

export interface Case {
  /** Undefined for `default`. */
  readonly range: readonly [low: bigint, high: bigint] | undefined;
  readonly label: Label;
}

export interface Declaration extends Site {
  readonly kind: 'declare';
  readonly object: CObject;
  readonly initialiser: Initialiser | undefined;
  /** Of an array of variable length. They are set, and the elements are not. */
  readonly lengths?: Initialiser;
}

export type Statement =
  | Block
  | { readonly kind: 'label'; readonly label: Label }
  | (Site & { readonly kind: 'empty' | 'break' | 'continue' })
  | (Site & { readonly kind: 'goto'; readonly label: Label })
  | Declaration
  | (Site & { readonly kind: 'return'; readonly value: Expression | undefined })
  | (Evaluation & { readonly kind: 'evaluate' })
  | (Evaluation & { readonly kind: 'switch'; readonly cases: readonly Case[]; readonly body: Statement })
  | {
      readonly kind: 'if';
      readonly arms: readonly (Evaluation & { readonly body: Statement })[];
      readonly otherwise: Statement | undefined;
    }
  | {
      readonly kind: 'loop';
      readonly test: Evaluation;
      readonly testsFirst: boolean;
      readonly body: Statement;
      readonly next: Evaluation | undefined;
    };

export function isDesignation({ kind }: Expression): boolean {
  return kind === 'object' || kind === 'literal' || kind === 'member' || kind === 'element' || kind === 'dereference';
}

/** The function that a call names, unless it goes through a pointer. */
export function calleeOf({ operands: [callee] }: ExpressionOf<'call'>): CObject | undefined {
  const [named] = callee.kind === 'address' ? callee.operands : [];
  return named?.kind === 'object' ? original(named.object) : undefined;
}

export function original(object: CObject): CObject {
  return object.aliasOf ?? object;
}

/** Does the inner block lie within the outer one, or is it the same? */
export function liesWithin(inner: Block | undefined, outer: Block): boolean {
  let block = inner;
  while (block && block !== outer) block = block.outer;
  return block !== undefined;
}

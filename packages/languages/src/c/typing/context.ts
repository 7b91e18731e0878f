import type * as c from '../grammar/tree.js';
import type { CToken, Place } from '../preprocessing/tokens.js';
import { constantOf } from './constants.js';
import type { DataModel } from './data-model.js';
import type { Scopes } from './scopes.js';
import type { CObject, Expression } from './tree.js';
import type { CType } from './types.js';

/** Ends the typing of a statement or declaration. The next one is typed all the same. */
export class Mistake {
  constructor(
    readonly at: Place,
    readonly message: string,
    readonly hint?: string,
  ) {}
}

export class Undeclared extends Mistake {
  readonly name: string;

  constructor(name: CToken, hint: string | undefined) {
    super(name, `'${name.text}' is not declared`, hint);
    this.name = name.text;
  }
}

/** Types, expressions and statements contain each other. Each is typed in a file of its own, and finds the others here. */
export interface Typing {
  readonly model: DataModel;
  readonly scopes: Scopes;
  warn(at: Place, message: string, hint?: string): void;
  /** It may still designate an object, an array or a function. */
  expression(syntax: c.Expression): Expression;
  typeOf(syntax: c.TypeName): CType;
  statementExpression(syntax: c.Block, at: Place): Expression;
  /** A function that is called without a declaration. */
  undeclared(name: CToken): CObject;
}

/** `what` names its place in the program. */
export function requireConstant(context: Typing, syntax: c.Expression, what: string): bigint {
  const typed = context.expression(syntax);
  const value = typed.type.kind === 'integer' ? constantOf(typed) : undefined;
  if (value === undefined) throw new Mistake(syntax.at, `${what} must be an integer constant`);
  return value;
}

export function checkStaticAssertion(context: Typing, { condition, message, at }: c.StaticAssertion): void {
  if (requireConstant(context, condition, 'the condition of a static assertion') !== 0n) return;
  const text = message?.kind === 'string' ? `: ${message.tokens.map((token) => token.text).join(' ')}` : '';
  throw new Mistake(at, `static assertion failed${text}`);
}

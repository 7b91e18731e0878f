import { andThen, type Environment, type Failure, inTurn, results } from './evaluate.js';
import type { Place } from './flow.js';
import { type Expression, expressionsOf, partsOf, QUANTIFIED, type Signature, scopeOf, type Type } from './tree.js';

// A statement with calls within expressions is rewritten, one step after another, until it has none left.

type Action = Place['action'];

export interface Declarations {
  /** The one that holds the statement. */
  readonly procedure: Signature;
  typeOf(name: string): Type | undefined;
  signatureOf(callee: string): Signature;
}

interface Operand {
  readonly expression: Expression;
  /** The implicit assertion about its whole value. */
  check?(value: number): number | Failure;
}

/** With a `callee`, the step is a call, and `rest` awaits its results. */
interface PartialStep {
  readonly rest: Action;
  readonly callee?: string;
  readonly actuals?: number[];
}

const TRUE: Expression = { op: 'constant', value: true };
const FALSE: Expression = { op: 'constant', value: false };

/** What is left of an operator that stops early, once its first operand is known. */
const DECIDED: Record<string, (truth: number, operands: Expression[]) => Expression> = {
  '&': (truth, [, second]) => (truth ? second : { ...FALSE }),
  '|': (truth, [, second]) => (truth ? { ...TRUE } : second),
  '=>': (truth, [, second]) => (truth ? second : { ...TRUE }),
  '?:': (truth, [, second, third]) => (truth ? second : third),
  schoose: (truth, [, second]) => (truth ? { ...TRUE } : { op: '?:', operands: [second, { ...FALSE }, { op: '*' }] }),
};

export const hasCall = (expression: Expression) => partsOf(expression).some(({ op }) => op === 'call');

const knownToCall = new WeakMap<Action, boolean>();

export function takesSeveralSteps(action: Action): boolean {
  if (!knownToCall.has(action)) knownToCall.set(action, expressionsOf(action).some(hasCall));
  return knownToCall.get(action);
}

/** A call whose results cannot simply be assigned as it returns becomes a call within an assignment. */
export function spelledOut(action: Action, { procedure, typeOf, signatureOf }: Declarations): Action {
  if (action.kind !== 'call') return action;
  const { callee, targets, indices = [], values } = action;
  const isNarrow = targets.some((name, at) => typeOf(name)?.bits < signatureOf(callee).resultTypes?.[at]?.bits);
  const mayChange = ({ op, name }: Expression) =>
    op === 'call' || (op === 'variable' && name !== QUANTIFIED && !scopeOf(procedure).includes(name));
  if (!isNarrow && !indices.flatMap(partsOf).some(mayChange)) return action;
  return { kind: 'assign', targets, indices, values: [{ op: 'call', callee, operands: values }] };
}

function fitted(expression: Expression, type: Type | undefined): Operand {
  return { expression, check: (value) => (value >= 0 && value < 2 ** (type?.bits ?? 1) ? value : 'overflow') };
}

function argumentsOf(values: Expression[], { parameters, types }: Signature): Operand[] {
  return values.map((value, at) => fitted(value, types?.[parameters[at]]));
}

function operandsOfAction(action: Action, { procedure, typeOf, signatureOf }: Declarations): Operand[] {
  const indices = (action.indices ?? []).flatMap((expression, at) => {
    const { first = 0, length } = typeOf(action.targets[at]) ?? {};
    return expression
      ? [{ expression, check: (value) => (value >= first && value < first + length ? value : 'index') }]
      : [];
  });
  switch (action.kind) {
    case 'assign':
      return [...indices, ...action.values.map((value, at) => fitted(value, typeOf(action.targets[at])))];
    case 'call':
      return [...indices, ...argumentsOf(action.values, signatureOf(action.callee))];
    case 'return':
      return action.values.map((value, at) => fitted(value, procedure.resultTypes?.[at]));
    default:
      return expressionsOf(action).map((expression) => ({ expression }));
  }
}

function operandsOf(expression: Expression, { signatureOf }: Declarations): Operand[] {
  if (expression.op === 'call') return argumentsOf(expression.operands, signatureOf(expression.callee));
  return (expression.operands ?? [expression.index]).map((each) => ({ expression: each }));
}

/** The call or the decision that comes next, and the operands to its left that have not been evaluated. */
function focusAmong(operands: Operand[], declarations: Declarations): { focus: Expression; pending: Operand[] } {
  const at = operands.findIndex(({ expression }) => hasCall(expression));
  const pending = operands.slice(0, at).filter(({ expression }) => !expression.isEvaluated);
  const { expression } = operands[at];
  const { op, operands: within } = expression;
  if (op === 'call' ? !within.some(hasCall) : op in DECIDED && !hasCall(within[0]))
    return { focus: expression, pending };
  const inner = focusAmong(operandsOf(expression, declarations), declarations);
  return { focus: inner.focus, pending: [...pending, ...inner.pending] };
}

/** A copy in which some expressions are replaced. In a list, several may take the place of one. */
function replaced<T>(tree: T, changes: Map<unknown, Expression | Expression[]>): T {
  if (changes.has(tree)) return changes.get(tree);
  if (Array.isArray(tree)) return tree.flatMap((each) => replaced(each, changes));
  if (typeof tree !== 'object') return tree;
  return Object.fromEntries(Object.entries(tree).map(([key, part]) => [key, replaced(part, changes)]));
}

/** Does the statement begin by evaluating operands to the left of a call? The checker may leave that step out. */
export function beginsWithOperands(action: Action, declarations: Declarations): boolean {
  return (
    takesSeveralSteps(action) && focusAmong(operandsOfAction(action, declarations), declarations).pending.length > 0
  );
}

/** The ways in which the next step can go, in a statement that `takesSeveralSteps`. */
export function partialSteps(
  action: Action,
  declarations: Declarations,
  environment: Environment,
): (PartialStep | Failure)[] {
  const evaluate = (operands: Operand[]) =>
    inTurn(
      operands.map(({ expression, check = (value) => value }) =>
        andThen(results(expression, environment), (value: number) => [check(value)]),
      ),
    );
  const { focus, pending } = focusAmong(operandsOfAction(action, declarations), declarations);
  const leaving = (expression: Expression) => replaced(action, new Map([[focus, expression]]));
  if (pending.length > 0)
    return andThen(evaluate(pending), (values: number[]) => {
      const changes = pending.map(({ expression }, at) => [
        expression,
        { op: 'number', value: values[at], isEvaluated: true },
      ]);
      return [{ rest: replaced(action, new Map(changes)) }];
    });
  if (focus.op === 'call')
    return andThen(evaluate(operandsOf(focus, declarations)), (actuals: number[]) => [
      { rest: leaving({ op: 'awaited' }), callee: focus.callee, actuals },
    ]);
  return andThen(results(focus.operands[0], environment), (truth: number) => [
    { rest: leaving(DECIDED[focus.op](truth, focus.operands)) },
  ]);
}

/** What is left of a statement when a call within it has returned. Undefined if it awaits none. */
export function withResults(action: Action, returned: number[]): Action | undefined {
  const awaited = expressionsOf(action)
    .flatMap(partsOf)
    .find(({ op }) => op === 'awaited');
  const values = returned.map((value): Expression => ({ op: 'number', value }));
  return awaited && replaced(action, new Map([[awaited, values.length === 1 ? values[0] : values]]));
}

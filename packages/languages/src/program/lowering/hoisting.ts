import { bitsOf, hullOf, type Reference, reference, type Span, tick, type Variable } from '@moped/system';
import type * as form from '../form.js';
import { checkedIndex, isInteger, partsOf } from '../form.js';
import type { Tables } from '../meaning/actions.js';
import { Evaluator } from '../meaning/evaluator.js';
import { failuresOf } from '../meaning/truths.js';
import type { Declared, Type } from '../variables.js';

type Step = form.Command & Span;

/**
 * Takes the calls out of the expressions of one procedure, so that each is a step of its own. Values that must outlast
 * a call wait in temporaries, which each statement uses anew. `x := g ^ (a & f());` becomes
 *
 *     #1 := g;  if a then #3 := f(); fi  x := #1 ^ (#2 & #3);
 *
 * where the test notes its outcome in `#2`.
 */
export class Hoisting {
  /** By name. */
  readonly temporaries = new Map<string, Declared>();
  /** Of the present statement: its parts that make a call, how many temporaries it uses of each type, and its steps. */
  private readonly calling = new Set<form.Expression>();
  private readonly used = new Map<string, number>();
  private steps: form.Statement[] = [];
  /** What is to be evaluated before the next call or test. */
  private waiting: form.Assignment[] = [];
  private results: readonly Variable[] = [];
  private span: Span = { start: 0, end: 0 };

  constructor(
    private readonly tables: Tables,
    private readonly isShared: (variable: Variable) => boolean = ({ isGlobal }) => isGlobal,
  ) {}

  /** The steps that go before the statement, and what is left of it. Undefined if it has no such call. */
  split(statement: Step): { before: readonly form.Statement[]; rest: Step } | undefined {
    this.calling.clear();
    for (const expression of expressionsOf(statement)) this.findCalls(expression);
    if (this.calling.size === 0) return undefined;
    this.used.clear();
    this.steps = [];
    this.span = { start: statement.start, end: statement.end };
    const rest = this.withoutCalls(statement);
    return { before: this.steps, rest };
  }

  private findCalls(expression: form.Expression): boolean {
    let calls = expression.kind === 'result' && expression.position === 0;
    if ('operands' in expression) for (const operand of expression.operands) calls = this.findCalls(operand) || calls;
    if (calls) this.calling.add(expression);
    return calls;
  }

  private withoutCalls(statement: Step): Step {
    if ('condition' in statement) return { ...statement, condition: this.hoist(statement.condition) };
    const [targeted, valued] = assignmentsOf(statement);
    const elements = targeted.flatMap(({ target }) => (target && 'kind' in target ? target : []));
    const indices = elements.map(checkedIndex);
    for (const index of indices) this.findCalls(index);
    const operands = this.inOrder([...indices, ...valued.map(({ value }) => value)]);
    const moved = new Map<unknown, form.Element>(
      elements.map((each, at) => [each, { ...each, operands: [operands[at] as form.Integer] }]),
    );
    const withTarget = (each: form.Assignment) => ({ ...each, target: moved.get(each.target) ?? each.target });
    const withValues = valued.map((each, at) => ({ ...each, value: operands[indices.length + at] }));
    if (statement.kind === 'call') return { ...statement, arguments: withValues, results: targeted.map(withTarget) };
    return { ...statement, assignments: withValues.map(withTarget) } as Step;
  }

  /** Adds the steps that the expression needs, and gives what is left to evaluate after them. */
  private hoist<Given extends form.Expression>(given: Given): Given {
    const expression: form.Expression = given;
    tick();
    if (expression.kind === 'result') return this.call(expression) as Given;
    if (!('operands' in expression)) return given;
    const isLazy = this.calling.has(expression) && ['and', 'or', 'conditional'].includes(expression.kind);
    const operands: readonly form.Expression[] = expression.operands;
    if (!isLazy) return { ...given, operands: this.inOrder(operands) };
    return expression.kind === 'conditional'
      ? { ...given, operands: this.branches(operands) }
      : { ...given, operands: this.shortCircuit(expression.kind as 'and' | 'or', operands as form.Condition[]) };
  }

  /** Those to the left of a call are evaluated before it. */
  private inOrder(operands: readonly form.Expression[]): form.Expression[] {
    const last = operands.findLastIndex((operand) => this.calling.has(operand));
    return operands.map((operand, at) => (at < last ? this.hold(this.hoist(operand)) : this.hoist(operand)));
  }

  private call({ callee, position, operands, at }: form.Result): form.Expression {
    if (position > 0) return reference(this.results[position]);
    const values = this.inOrder(operands);
    this.results = callee.results.map((result) => this.temporary(result));
    this.add({
      kind: 'call',
      callee,
      arguments: values.map((value, index) => ({ target: callee.parameters[index], value })),
      results: this.results.map((target, index) => ({ target, value: reference(callee.results[index]) })),
      ...at,
    });
    return reference(this.results[0]);
  }

  private branches([condition, ...branches]: readonly form.Expression[]): form.Expression[] {
    const test = this.hoist(condition as form.Condition);
    if (!branches.some((branch) => this.calling.has(branch))) return [test, ...branches];
    const outcome = this.test(test);
    const first = this.hoist(branches[0]);
    this.steps.push({ kind: 'else' });
    const second = this.hoist(branches[1]);
    this.steps.push({ kind: 'fi' });
    return [outcome, first, second];
  }

  /** Before each operand that makes a call, those that are still pending are tested. */
  private shortCircuit(kind: 'and' | 'or', operands: readonly form.Condition[]): form.Condition[] {
    const outcomes: form.Condition[] = [];
    let pending: form.Condition[] = [];
    for (const operand of operands) {
      if (this.calling.has(operand) && pending.length > 0) {
        outcomes.push(this.test({ kind, operands: pending }));
        if (kind === 'or') this.steps.push({ kind: 'else' });
        pending = [];
      }
      pending.push(this.hoist(operand));
    }
    for (const _ of outcomes) this.steps.push({ kind: 'fi' });
    return [...outcomes, ...pending];
  }

  /** Opens an `if`, and gives its outcome. */
  private test(condition: form.Condition): form.Condition {
    const outcome = this.temporary({ type: 'bool', bits: 1 });
    this.add({ kind: 'if', condition, outcome, ...this.span });
    return reference(outcome);
  }

  /** The value that the expression has now. It needs no temporary if nobody could tell when it is evaluated. */
  private hold(value: form.Expression): form.Expression {
    const evaluator = new Evaluator(this.tables);
    const meaning = isInteger(value) ? evaluator.integer(value) : evaluator.truth(value);
    const isChanging = (part: form.Expression) =>
      part.kind === 'element'
        ? this.isShared(part.array.cells[0])
        : part.kind === 'variable'
          ? this.isShared(part.variable)
          : part.kind === 'arbitrary';
    if (value.kind === 'arbitrary' || (failuresOf(meaning).length === 0 && !partsOf(value).some(isChanging)))
      return value;
    if (!isInteger(value) || !('cases' in meaning)) return this.wait(value, { type: 'bool', bits: 1 });
    const { low, high } = value.kind === 'checked' ? value : meaning.cases.reduce(hullOf, { low: 0n, high: 0n });
    const width = { bits: bitsOf({ low, high }) + Number(low < 0n), isSigned: low < 0n };
    const held = this.wait(
      { kind: 'wrap', operands: [value], ...width, isSigned: false },
      { type: 'int', bits: width.bits },
    );
    return { kind: 'wrap', operands: [held], ...width };
  }

  private wait(value: form.Expression, type: Type): Reference {
    const target = this.temporary(type);
    this.waiting.push({ target, value });
    return reference(target);
  }

  private add(step: Step): void {
    if (this.waiting.length > 0) this.steps.push({ kind: 'assign', assignments: this.waiting, ...this.span });
    this.waiting = [];
    this.steps.push(step);
  }

  private temporary({ type, bits }: Type): Variable {
    const suffix = type === 'int' ? `(${bits})` : '';
    const number = (this.used.get(suffix) ?? 0) + 1;
    const declared = { name: `temporary#${number}${suffix}`, type, bits, length: 1, isTemporary: true };
    this.used.set(suffix, number);
    this.temporaries.set(declared.name, declared);
    return this.tables.variables.local(declared) as Variable;
  }
}

/** Those whose targets it evaluates first, and those whose values it evaluates then. */
function assignmentsOf(statement: Step): [targeted: readonly form.Assignment[], valued: readonly form.Assignment[]] {
  if (statement.kind === 'call') return [statement.results, statement.arguments];
  return 'assignments' in statement ? [statement.assignments, statement.assignments] : [[], []];
}

function expressionsOf(statement: Step): form.Expression[] {
  if ('condition' in statement) return [statement.condition];
  const [targeted, valued] = assignmentsOf(statement);
  const elements = targeted.flatMap(({ target }) => (target && 'kind' in target ? target : []));
  return [...elements, ...valued.map(({ value }) => value)];
}

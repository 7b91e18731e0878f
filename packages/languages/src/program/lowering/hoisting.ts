import { bitsOf, cached, hullOf, type Reference, reference, type Span, tick, type Variable } from '@moped/system';
import type * as form from '../form.js';
import { checkedIndex, isInteger, partsOf, targetElementsOf } from '../form.js';
import type { Tables } from '../meaning/actions.js';
import { Evaluator } from '../meaning/evaluator.js';
import { failuresOf } from '../meaning/truths.js';
import type { Declared, Type } from '../variables.js';

type PlacedCommand = form.Command & Span;

const BOOLEAN = { type: 'bool', bits: 1 } as const;

/**
 * Takes the calls out of the expressions of one procedure, so that each is a step of its own. Values that must outlast
 * a call are saved in temporaries, which each statement uses anew. `x := g ^ (a & f());` becomes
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
  private used = new Map<string, number>();
  private steps: form.Statement[] = [];
  /** The values that are to be saved before the next call or test. */
  private unsaved: form.Assignment[] = [];
  private results: readonly Variable[] = [];
  private span: Span = { start: 0, end: 0 };

  constructor(
    private readonly tables: Tables,
    private readonly isShared: (variable: Variable) => boolean = ({ isGlobal }) => isGlobal,
  ) {}

  /** The steps that go before the statement, and what is left of it. Undefined if it has no such call. */
  split(statement: PlacedCommand): { before: readonly form.Statement[]; rest: PlacedCommand } | undefined {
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

  private withoutCalls(statement: PlacedCommand): PlacedCommand {
    if ('condition' in statement) return { ...statement, condition: this.hoist(statement.condition) };
    const [targeted, valued] = assignmentsOf(statement);
    const elements = targetElementsOf(targeted);
    const indices = elements.map(checkedIndex);
    for (const index of indices) this.findCalls(index);
    const operands = this.inOrder([...indices, ...valued.map(({ value }) => value)]);
    const moved = new Map<unknown, form.Element>(
      elements.map((each, at) => [each, { ...each, operands: [operands[at] as form.Integer] }]),
    );
    const withTarget = (each: form.Assignment) => ({ ...each, target: moved.get(each.target) ?? each.target });
    const withValues = valued.map((each, at) => ({ ...each, value: operands[indices.length + at] }));
    if (statement.kind === 'call') return { ...statement, arguments: withValues, results: targeted.map(withTarget) };
    return { ...statement, assignments: withValues.map(withTarget) } as PlacedCommand;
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
    return operands.map((operand, at) => (at < last ? this.preserve(this.hoist(operand)) : this.hoist(operand)));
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
    const outcome = this.temporary(BOOLEAN);
    this.add({ kind: 'if', condition: test, outcome, ...this.span });
    const first = this.hoist(branches[0]);
    this.steps.push({ kind: 'else' });
    const second = this.hoist(branches[1]);
    this.steps.push({ kind: 'fi' });
    return [reference(outcome), first, second];
  }

  /** Before each operand that makes a call, those that are still pending are tested. The last test that runs decides. */
  private shortCircuit(kind: 'and' | 'or', operands: readonly form.Condition[]): form.Condition[] {
    const tests = operands.filter((operand, at) => at > 0 && this.calling.has(operand));
    if (tests.length === 0) return operands.map((operand) => this.hoist(operand));
    const outcome = this.temporary(BOOLEAN);
    const usedBefore = this.used;
    let pending: form.Condition[] = [];
    this.used = new Map(usedBefore);
    for (const operand of operands) {
      if (this.calling.has(operand) && pending.length > 0) {
        this.add({ kind: 'if', condition: { kind, operands: pending }, outcome, ...this.span });
        if (kind === 'or') this.steps.push({ kind: 'else' });
        // The test has used up the temporaries of its operands.
        [pending, this.used] = [[], new Map(usedBefore)];
      }
      pending.push(this.hoist(operand));
    }
    for (const _ of tests) this.steps.push({ kind: 'fi' });
    return [reference(outcome), ...pending];
  }

  /** The value that the expression has now. It needs no temporary if nobody could tell when it is evaluated. */
  private preserve(value: form.Expression): form.Expression {
    const evaluator = new Evaluator(this.tables);
    const meaning = isInteger(value) ? evaluator.integer(value) : evaluator.truth(value);
    const changing = partsOf(value).filter((part) => this.mayChange(part));
    const canFail = failuresOf(meaning).length > 0;
    if (value.kind === 'arbitrary' || (!canFail && changing.length === 0)) return value;
    if (!isInteger(value) || !('cases' in meaning)) return this.save(value, BOOLEAN);
    // A calculation can be far wider than the variables that it reads.
    if (!canFail && changing.every(({ kind }) => kind === 'variable')) return this.withCopies(value, new Map());
    const { low, high } = value.kind === 'checked' ? value : meaning.cases.reduce(hullOf, { low: 0n, high: 0n });
    const width = { bits: bitsOf({ low, high }) + Number(low < 0n), isSigned: low < 0n };
    const saved = this.save(
      { kind: 'wrap', operands: [value], ...width, isSigned: false },
      { type: 'int', bits: width.bits },
    );
    return { kind: 'wrap', operands: [saved], ...width };
  }

  private mayChange(part: form.Expression): boolean {
    if (part.kind === 'element') return this.isShared(part.array.cells[0]);
    return part.kind === 'variable' ? this.isShared(part.variable) : part.kind === 'arbitrary';
  }

  /** The expression over copies of the shared variables in it. */
  private withCopies(value: form.Expression, copies: Map<Variable, Reference>): form.Expression {
    if (value.kind === 'variable' && this.isShared(value.variable))
      return cached(copies, value.variable, () => this.save(value, value.variable));
    if (!('operands' in value)) return value;
    return { ...value, operands: value.operands.map((operand) => this.withCopies(operand, copies)) } as form.Expression;
  }

  private save(value: form.Expression, type: Type): Reference {
    const target = this.temporary(type);
    this.unsaved.push({ target, value });
    return reference(target);
  }

  private add(step: PlacedCommand): void {
    if (this.unsaved.length > 0) this.steps.push({ kind: 'assign', assignments: this.unsaved, ...this.span });
    this.unsaved = [];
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

/** The assignments that have its targets, and those that have its values. Only in a call do they differ. */
function assignmentsOf(
  statement: PlacedCommand,
): [targeted: readonly form.Assignment[], valued: readonly form.Assignment[]] {
  if (statement.kind === 'call') return [statement.results, statement.arguments];
  return 'assignments' in statement ? [statement.assignments, statement.assignments] : [[], []];
}

function expressionsOf(statement: PlacedCommand): form.Expression[] {
  if ('condition' in statement) return [statement.condition];
  const [targeted, valued] = assignmentsOf(statement);
  return [...targetElementsOf(targeted), ...valued.map(({ value }) => value)];
}

import { type Reference, reference, type Span, type Variable } from '@moped/system';
import type * as form from '../../program/form.js';
import { ARBITRARY } from '../../program/form.js';
import { counted, extentOf, type Identifier, type Reporter } from '../../program/reporter.js';
import type { Type } from '../../program/variables.js';
import { contains, formulasOf, hasCall, hasChoice } from '../grammar/syntax.js';
import type * as bp from '../grammar/tree.js';
import type { Declarations } from './declarations.js';
import { ExpressionTyper, fitted, holderOf } from './expressions.js';
import { DISCARD, type Namespace } from './namespace.js';
import type { Signatures } from './signatures.js';

/** A statement with such a label runs in a new thread. */
const ASYNC_LABEL = /^ASYNC_/;
const NOT_FOR_THREADS = new Set<bp.Command['kind']>(['start_thread', 'decl', 'enforce']);
const SKIP: form.Command = { kind: 'assign', assignments: [] };

const labelOf = (label: Identifier): form.Label => ({ name: label.name, ...extentOf(label) });

/** The third phase: turns the statements of one procedure into the program form. */
export class StatementTyper {
  private readonly expressions: ExpressionTyper;
  private readonly reporter: Reporter;

  /** A `return` assigns to the `results`. */
  constructor(
    private readonly names: Namespace,
    private readonly signatures: Signatures,
    private readonly results: readonly Variable[],
  ) {
    this.expressions = new ExpressionTyper(names, { calls: signatures });
    this.reporter = names.globals.reporter;
  }

  procedure(
    { body = [], end }: bp.Procedure,
    signature: form.Signature,
    { locals, enforced }: Declarations,
  ): form.Procedure {
    const statements: form.Statement[] = [];
    let async: Identifier | undefined;
    for (const statement of body) {
      const isThread = statement.kind === 'simple' && !NOT_FOR_THREADS.has(statement.command.kind);
      if (async && !isThread && statement.kind !== 'label') this.refuseAsync(async);
      if (async && isThread) statements.push(this.thread(extentOf(async), statement, signature));
      else if ('command' in statement) statements.push(...this.phrase(statement, signature));
      else statements.push(statement.kind === 'label' ? { kind: 'label', ...labelOf(statement) } : statement);
      if (statement.kind !== 'label') async = undefined;
      else if (ASYNC_LABEL.test(statement.name)) async = statement;
    }
    if (async) this.refuseAsync(async);
    const clauses = enforced.flatMap(({ command, start, end }) =>
      'condition' in command
        ? { condition: new ExpressionTyper(this.names).condition(command.condition), start, end }
        : [],
    );
    const { globals } = this.names;
    const isShared = ({ isGlobal, name }: Variable) => isGlobal || globals.mayHaveTwin(name);
    return {
      signature,
      locals,
      enforced: clauses,
      body: statements,
      end: extentOf({ name: 'end', start: end }),
      isShared,
    };
  }

  /** `head` tells which compound statement a test belongs to. */
  command(
    command: Exclude<bp.Command, { kind: 'decl' | 'start_thread' }>,
    head: 'if' | 'elsif' | 'while' = 'if',
  ): form.Command {
    // A statement that speaks of other threads' locals must be one step.
    let hasCalls: boolean | undefined;
    const twins = () => {
      hasCalls ??= formulasOf(command).some(hasCall);
      return command.kind !== 'assert' && !hasCalls;
    };
    const typer = (stackTests: boolean) =>
      new ExpressionTyper(this.names, { calls: this.signatures, twins, stackTests });
    const relation = (formula: bp.Formula) =>
      new ExpressionTyper(this.names, { twins, primes: true }).condition(formula);
    switch (command.kind) {
      case 'assign': {
        const expressions = typer(false);
        const targets = this.targets(command.targets, expressions);
        const values = expressions.assignedValues(command, targets.map(typeOf));
        const constraint = command.constraint && relation(command.constraint);
        return { kind: 'assign', assignments: this.paired(command.targets, targets, values), constraint };
      }
      case 'dead': {
        const values = command.targets.map(() => ARBITRARY);
        return { kind: 'assign', assignments: this.paired(command.targets, this.targets(command.targets), values) };
      }
      case 'constrain':
        return { kind: 'change', variables: this.names.variables, constraint: relation(command.condition) };
      case 'test':
      case 'assume':
      case 'assert': {
        const condition = typer(true).condition(command.condition);
        return { kind: command.kind === 'test' ? head : command.kind, condition };
      }
      case 'call':
        return this.call(command);
      case 'return':
        return { kind: 'return', assignments: this.returned(command.values) };
      case 'goto':
        return { kind: 'goto', labels: command.labels.map(labelOf) };
      case 'end_thread':
        return { kind: 'end thread' };
      case 'atomic_begin':
      case 'atomic_end':
        return { kind: 'atomic', begins: command.kind === 'atomic_begin' };
      default: {
        const values = 'values' in command ? command.values : [];
        return { kind: 'assign', assignments: this.discarded(values).filter((_, at) => hasCall(values[at])) };
      }
    }
  }

  argumentsOf(values: readonly bp.Formula[], callee: form.Signature): form.Assignment[] {
    return this.expressions.argumentsOf(values, callee).map((value, at) => ({ target: callee.parameters[at], value }));
  }

  resultsOf(
    written: readonly bp.Target[],
    callee: form.Signature,
    values: readonly (Reference | form.Result)[] = callee.results.map((result) => reference(result)),
  ): form.Assignment[] {
    const targets = this.targets(written);
    const fitting = written.map((target, at) => {
      const type = typeOf(targets[at]);
      if (type && type.type !== callee.results[at].type)
        targets[at] = this.refuseResult(callee, at, target, `'${target.name}' holds`, type);
      return type?.type === 'int' ? fitted(values[at], typeOf(targets[at]), holderOf(target), target) : values[at];
    });
    return this.paired(written, targets, fitting);
  }

  private refuseResult(
    callee: form.Signature,
    position: number,
    at: Identifier,
    holder: string,
    type: Type,
  ): undefined {
    const result = callee.results[position];
    const describe = ({ type, bits }: Type) =>
      type === 'bool' ? 'a Boolean' : `an integer of ${counted(bits, 'bit')}`;
    const hint = `take the result in a variable like 'decl ${result.type === 'bool' ? 'r' : `int r(${result.bits})`};'`;
    this.reporter.error(at, `'${callee.name}' returns ${describe(result)}, but ${holder} ${describe(type)}`, hint);
  }

  private call({ callee: use, values, targets, end }: bp.Call): form.Command {
    const callee = this.signatures.calleeOf(use, values.length, targets.length);
    if (!callee) {
      this.discarded(values);
      this.targets(targets);
      return SKIP;
    }
    // The step after a return has no place to fail at, and the callee may have changed the globals by then.
    const needsOwnStep = targets.some(({ name, index }, at) => {
      const named = this.names.lookUp(name);
      const isNarrower = typeof named === 'object' && named.bits < callee.results[at].bits;
      return (
        isNarrower || (index && contains(index, (part) => 'name' in part && this.names.isGlobalVariable(part.name)))
      );
    });
    if (!needsOwnStep)
      return {
        kind: 'call',
        callee,
        arguments: this.argumentsOf(values, callee),
        results: this.resultsOf(targets, callee),
      };
    const results = this.expressions.results({ callee: use, operands: values, end }, targets.length);
    return { kind: 'assign', assignments: this.resultsOf(targets, callee, results) };
  }

  /** `return f(x);` passes on all the results of `f`. */
  private returned(values: readonly bp.Formula[]): form.Assignment[] {
    const { results: targets, expressions } = this;
    const [call] = values;
    if (!this.passesOn(values) || call.kind !== 'call')
      return values.map((formula, at) => ({
        target: targets.at(at),
        value: expressions.value(formula, targets.at(at), 'the result'),
      }));
    return expressions.results(call, targets.length).map((value, at) => {
      const fits = targets[at].type === value.callee.results[at].type;
      const target = fits
        ? targets[at]
        : this.refuseResult(value.callee, at, call.callee, 'this procedure returns', targets[at]);
      return { target, value: fitted(value, target, `result ${at + 1}`, call.callee) };
    });
  }

  private passesOn(values: readonly bp.Formula[]): boolean {
    return values.length === 1 && values[0].kind === 'call' && this.results.length > 1;
  }

  private phrase(phrase: bp.Phrase, signature: form.Signature): form.Statement[] {
    const { kind, start, end } = phrase;
    const command = phrase.command.kind === 'decl' ? phrase.command.initialiser : phrase.command;
    if (!command || command.kind === 'enforce') return [];
    if (command.kind === 'start_thread')
      return [this.thread(phrase, { ...phrase, ...command, kind: 'simple' }, signature)];
    if (command.kind === 'return' && !this.passesOn(command.values))
      this.signatures.checkReturn(signature, command.values.length, phrase);
    return [{ ...this.command(command, kind === 'simple' ? undefined : kind), start, end }];
  }

  private thread({ start, end }: Span, own: bp.Phrase, signature: form.Signature): form.Statement {
    const { command } = own;
    if (command.kind === 'enforce')
      this.reporter.error(own, "a thread cannot be started with 'enforce'", "remove 'start_thread'");
    if (command.kind === 'goto' && command.labels.length === 1)
      return { kind: 'start thread at', label: labelOf(command.labels[0]), start, end };
    return {
      kind: 'start thread',
      body: this.phrase(own, signature),
      text: this.reporter.source.text.slice(own.start, own.end),
      start,
      end,
    };
  }

  private refuseAsync(label: Identifier): void {
    const message = `'${label.name}' starts a thread, so a simple statement must follow`;
    this.reporter.error(label, message, 'put the code in a procedure, and call that');
  }

  private discarded(values: readonly bp.Formula[]): form.Assignment[] {
    return values.map((formula) => ({ target: undefined, value: this.expressions.value(formula, undefined) }));
  }

  /** Undefined where a value is discarded, and after a mistake. */
  private targets(targets: readonly bp.Target[], expressions = this.expressions): (form.Target | undefined)[] {
    return targets.map((target) => {
      const { name, index } = target;
      if (name === DISCARD && !index && !this.names.has(name)) return undefined;
      if (index && hasChoice(index))
        this.reporter.error(target, "a target's index cannot contain a choice", 'store the index in a variable first');
      return expressions.target(target, index);
    });
  }

  /** Of a variable that is assigned twice, the first value is discarded. */
  private paired(
    written: readonly Identifier[],
    targets: readonly (form.Target | undefined)[],
    values: readonly form.Expression[],
  ): form.Assignment[] {
    const assignments = targets.map((target, at) => ({ target, value: values[at] }));
    if (targets.length === 1) return assignments;
    const earlier = new Map<form.Target, (typeof assignments)[number]>();
    for (const [at, target] of targets.entries()) {
      const overwritten = target && earlier.get(target);
      if (overwritten) this.names.globals.overwritten.push(written[at]);
      if (overwritten) overwritten.target = undefined;
      if (target) earlier.set(target, assignments[at]);
    }
    return assignments;
  }
}

function typeOf(target: form.Target | undefined): Type | undefined {
  return target && 'kind' in target ? target.array : target;
}

import { reference, type Span, type Variable } from '@moped/system';
import type * as form from '../../program/form.js';
import { ARBITRARY } from '../../program/form.js';
import { counted, extentOf, type Identifier, type Reporter } from '../../program/reporter.js';
import type { Type } from '../../program/variables.js';
import { contains, hasChoice } from '../grammar/syntax.js';
import type * as bp from '../grammar/tree.js';
import type { Declarations } from './declarations.js';
import { type Allowed, ExpressionTyper } from './expressions.js';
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
    this.expressions = new ExpressionTyper(names);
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
      'condition' in command ? { condition: this.expressions.condition(command.condition), start, end } : [],
    );
    return { signature, locals, enforced: clauses, body: statements, end: extentOf({ name: 'end', start: end }) };
  }

  /** `head` tells which compound statement a test belongs to. */
  command(
    command: Exclude<bp.Command, { kind: 'decl' | 'start_thread' }>,
    head: 'if' | 'elsif' | 'while' = 'if',
  ): form.Command {
    const typer = (allowed: Allowed) => new ExpressionTyper(this.names, allowed);
    const relation = (formula: bp.Formula) => typer({ primes: true, twins: true }).condition(formula);
    switch (command.kind) {
      case 'assign': {
        const expressions = typer({ twins: true });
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
        const condition = typer({ stackTests: true, twins: command.kind !== 'assert' }).condition(command.condition);
        return { kind: command.kind === 'test' ? head : command.kind, condition };
      }
      case 'call':
        return this.call(command);
      case 'return':
        return { kind: 'return', assignments: this.passed(command.values, this.results, () => 'the result') };
      case 'goto':
        return { kind: 'goto', labels: command.labels.map(labelOf) };
      case 'end_thread':
        return { kind: 'end thread' };
      case 'atomic_begin':
      case 'atomic_end':
        return { kind: 'atomic', begins: command.kind === 'atomic_begin' };
      default:
        if ('values' in command) this.passed(command.values, []);
        return SKIP;
    }
  }

  argumentsOf(values: readonly bp.Formula[], { name, parameters }: form.Signature): form.Assignment[] {
    return this.passed(values, parameters, (parameter) => `the parameter '${parameter.name}' of '${name}'`);
  }

  /** The step that returns has no place to fail at, so whatever could fail in it is ruled out here. */
  resultsOf(written: readonly bp.Target[], { name, results }: form.Signature): form.Assignment[] {
    const targets = this.targets(written);
    const describe = ({ type, bits }: Type) =>
      type === 'bool' ? 'a Boolean' : `an integer of ${counted(bits, 'bit')}`;
    for (const [at, target] of written.entries()) {
      const [type, result] = [typeOf(targets[at]), results[at]];
      if (type && (type.type !== result.type || type.bits < result.bits)) {
        const hint = `take the result in a variable like 'decl ${result.type === 'bool' ? 'r' : `int r(${result.bits})`};'`;
        const message = `'${name}' returns ${describe(result)}, but '${target.name}' holds ${describe(type)}`;
        this.reporter.error(target, message, hint);
        targets[at] = undefined;
      }
      if (target.index && contains(target.index, (part) => 'name' in part && this.names.isGlobalVariable(part.name)))
        this.reporter.error(
          target,
          `'${name}' might change the global in this index`,
          'copy the index to a local first',
        );
    }
    const values = results.map((result) => reference(result));
    return this.paired(written, targets, values);
  }

  private call({ callee: use, values, targets }: bp.Call): form.Command {
    const callee = this.signatures.calleeOf(use, values.length, targets.length);
    if (callee)
      return {
        kind: 'call',
        callee,
        arguments: this.argumentsOf(values, callee),
        results: this.resultsOf(targets, callee),
      };
    this.passed(values, []);
    this.targets(targets);
    return SKIP;
  }

  private phrase(phrase: bp.Phrase, signature: form.Signature): form.Statement[] {
    const { kind, start, end } = phrase;
    const command = phrase.command.kind === 'decl' ? phrase.command.initialiser : phrase.command;
    if (!command || command.kind === 'enforce') return [];
    if (command.kind === 'start_thread')
      return [this.thread(phrase, { ...phrase, ...command, kind: 'simple' }, signature)];
    if (command.kind === 'return') this.signatures.checkReturn(signature, command.values.length, phrase);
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

  /** A value without a holder is discarded. */
  private passed(
    values: readonly bp.Formula[],
    holders: readonly Variable[],
    describe?: (holder: Variable) => string,
  ): form.Assignment[] {
    return values.map((formula, at) => {
      const target = holders.at(at);
      return { target, value: this.expressions.value(formula, target, target && describe?.(target)) };
    });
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
    const earlier = new Map<form.Target, (typeof assignments)[number]>();
    for (const [at, target] of targets.length > 1 ? targets.entries() : []) {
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

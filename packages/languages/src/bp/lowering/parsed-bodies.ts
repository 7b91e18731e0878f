import type { Span } from '@moped/system';
import { type Action, cached, type Expression, type Head, NONE, type StackTest, variablesOf } from '@moped/system';
import type * as bp from '../grammar/tree.js';
import { Evaluator } from '../integers/evaluator.js';
import { TypedStatement } from '../integers/statements.js';
import { isPlain } from '../integers/syntax.js';
import { SKIP_ACTION } from './actions.js';
import type { FlowBuilder } from './flow.js';
import { Demand, Invariant } from './invariant.js';
import { type Meaning, Meanings } from './meanings.js';
import { Resolver, type Tables } from './resolver.js';
import type { SymbolTable } from './symbols.js';
import { ASYNC_LABEL, withoutBroadcast } from './threads.js';
import type { Frame } from './variables.js';

const NOT_FOR_THREADS = new Set<bp.Command['kind']>(['start_thread', 'decl', 'enforce']);

/** Lowers the statements that the grammar has read, at once, so that their mistakes are found. */
export class ParsedBodies {
  readonly checkpoints = new Map<StackTest, Head[]>();
  private readonly meanings: Meanings;
  private readonly demands = new Map<Expression, Demand>();

  constructor(
    private readonly flow: FlowBuilder,
    private readonly symbols: SymbolTable,
    private readonly tables: Tables,
  ) {
    this.meanings = new Meanings(tables);
  }

  invariantOf(clauses: readonly bp.Phrase[], frame: Frame): Invariant {
    const { actions } = this.tables;
    const canHold = (condition: bp.Formula) =>
      isPlain({ condition }, this.tables.variables, frame)
        ? new Resolver(this.tables, frame).canHold(condition)
        : new Evaluator(this.tables, frame).truth(condition).canBeTrue;
    const demands = clauses
      .flatMap(({ command }) => ('condition' in command ? actions.pool.conjuncts(canHold(command.condition)) : []))
      .map((part) => cached(this.demands, part, () => new Demand(variablesOf(part), () => part, actions)));
    return new Invariant(demands.length > 0 ? () => demands : undefined, this.tables);
  }

  add(body: readonly bp.Statement[], frame: Frame, invariant: Invariant): void {
    const { flow } = this;
    const { stackTests } = this.tables;
    const started = new Map<string, number>();
    let async: bp.Identifier | undefined;
    for (const statement of body) {
      const known = stackTests.length;
      const command = 'command' in statement ? statement.command : undefined;
      const isThread = async && statement.kind === 'simple' && !NOT_FOR_THREADS.has(statement.command.kind);
      if (async && !isThread && statement.kind !== 'label') this.refuseAsync(async);
      if (async && isThread)
        this.addThread(
          { start: async.start, end: async.start + async.name.length },
          statement,
          frame,
          invariant,
          started,
        );
      else if (command?.kind === 'start_thread' && 'end' in statement)
        this.addThread(statement, { ...statement, ...command, kind: 'simple' }, frame, invariant, started);
      else if ('command' in statement) this.addPhrase(statement, frame, invariant);
      else if (statement.kind === 'label')
        flow.label(statement.name, statement.start, statement.start + statement.name.length);
      else if (statement.kind === 'else') flow.otherwise();
      else flow.close(statement.kind === 'od');
      if (statement.kind !== 'label') async = undefined;
      else if (ASYNC_LABEL.test(statement.name)) async = statement;
      for (const test of stackTests.slice(known))
        this.checkpoints.set(test, [{ control: 0, symbol: this.symbols.count - 1 }]);
    }
    if (async) this.refuseAsync(async);
  }

  private refuseAsync(label: bp.Identifier): void {
    const message = `'${label.name}' starts a thread, so a simple statement must follow`;
    this.tables.reporter.atName(label, message, 'put the code in a procedure, and call that');
  }

  /** `started` has, by its text, where the first thread with that text begins. */
  private addThread(
    { start, end }: Span,
    own: bp.Phrase,
    frame: Frame,
    invariant: Invariant,
    started: Map<string, number>,
  ): void {
    const { flow } = this;
    const { command } = own;
    if (command.kind === 'enforce')
      this.tables.reporter.at(own, "a thread cannot be started with 'enforce'", "remove 'start_thread'");
    if (command.kind === 'goto' && command.labels.length === 1) {
      const [label] = command.labels;
      flow.startThreadAt(start, end, label.name, label.start, label.start + label.name.length);
      return;
    }
    const text = this.tables.reporter.source.text.slice(own.start, own.end);
    const known = started.get(text);
    const symbol = flow.startThread(start, end, known);
    started.set(text, known ?? symbol);
    this.addPhrase(own, frame, invariant);
    flow.endThread();
  }

  private meaningOf(command: bp.Command, frame: Frame): Meaning {
    const { results } = this.flow.procedure;
    const returnsInteger = command.kind === 'return' && results.some(({ type }) => type === 'int');
    return returnsInteger || !isPlain(command, this.tables.variables, frame)
      ? new TypedStatement(this.tables, frame).meaningOf(command, results)
      : this.meanings.of(command, frame);
  }

  private addPhrase({ kind, command: given, start, end }: bp.Phrase, frame: Frame, invariant: Invariant): void {
    const { flow } = this;
    const command = given.kind === 'decl' ? given.initialiser : given;
    if (!command || command.kind === 'enforce') return;
    if (command.kind === 'end_thread') {
      flow.leave(start, end, 0, NONE);
      flow.setEffect({ kind: 'end' });
    } else if (command.kind === 'atomic_begin' || command.kind === 'atomic_end') {
      flow.step(start, end, SKIP_ACTION);
      flow.setEffect({ kind: 'atomic', begins: command.kind === 'atomic_begin' });
    } else if (command.kind === 'goto') {
      flow.step(start, end, NONE);
      for (const label of command.labels) flow.jump(label.name, label.start, label.start + label.name.length);
    } else if (command.kind === 'call') {
      const resolver = new Resolver(this.tables, frame);
      const isTyped = !isPlain(command, this.tables.variables, frame);
      const [values, targets] = isTyped
        ? [[], []]
        : [resolver.values(command.values), resolver.targets(command.targets)];
      const counts = { valueCount: command.values.length, targetCount: command.targets.length };
      flow.call(start, end, {
        callee: command.callee,
        ...counts,
        isTyped,
        frame,
        syntax: () => command,
        values: () => values,
        targets: () => targets,
      });
    } else {
      const { action, otherwise, failure, implicit } = this.meaningOf(command, frame);
      if (implicit?.length) this.tables.implicit.set(this.symbols.count, implicit);
      const numberOf = (each: Action) => this.tables.actions.numberOf(each);
      const { twins } = this.tables.variables;
      if (command.kind === 'test') {
        const [yes, no] = [withoutBroadcast(action, twins), withoutBroadcast(otherwise, twins)];
        if (yes.broadcast && no.broadcast)
          this.tables.reporter.diagnostics.warningOnce(
            "a test of other threads' locals takes neither branch, and blocks, where those threads disagree",
            this.tables.reporter.source.locate({ start, end }),
            'the condition, or else its negation, must hold with each other thread',
          );
        flow.test(start, end, numberOf(yes.own), numberOf(no.own), kind === 'elsif', [yes.broadcast, no.broadcast]);
      } else if (command.kind === 'return') flow.leave(start, end, command.values.length, numberOf(action));
      else {
        const { own, broadcast } = withoutBroadcast(action, twins);
        const symbol = flow.step(start, end, numberOf(invariant.keptBy(own, undefined)), broadcast);
        if (command.kind === 'assert') flow.assertions.set(symbol, failure);
      }
    }
  }
}

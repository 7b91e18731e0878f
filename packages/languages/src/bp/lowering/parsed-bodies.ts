import { type Action, cached, type Expression, type Head, NONE, type StackTest, variablesOf } from '@moped/system';
import type * as bp from '../grammar/tree.js';
import type { FlowBuilder } from './flow.js';
import { Demand, Invariant } from './invariant.js';
import { Meanings } from './meanings.js';
import { Resolver, type Tables } from './resolver.js';
import type { SymbolTable } from './symbols.js';
import type { Frame } from './variables.js';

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
    const demands = clauses
      .flatMap(({ command }) =>
        'condition' in command
          ? actions.pool.conjuncts(new Resolver(this.tables, frame).canHold(command.condition))
          : [],
      )
      .map((part) => cached(this.demands, part, () => new Demand(variablesOf(part), () => part, actions)));
    return new Invariant(demands.length > 0 ? () => demands : undefined, this.tables);
  }

  add(body: readonly bp.Statement[], frame: Frame, invariant: Invariant): void {
    const { flow } = this;
    const { stackTests } = this.tables;
    for (const statement of body) {
      const known = stackTests.length;
      if ('command' in statement) this.addPhrase(statement, frame, invariant);
      else if (statement.kind === 'label')
        flow.label(statement.name, statement.start, statement.start + statement.name.length);
      else if (statement.kind === 'else') flow.otherwise();
      else flow.close(statement.kind === 'od');
      for (const test of stackTests.slice(known))
        this.checkpoints.set(test, [{ control: 0, symbol: this.symbols.count - 1 }]);
    }
  }

  private addPhrase({ kind, command: given, start, end }: bp.Phrase, frame: Frame, invariant: Invariant): void {
    const { flow } = this;
    const command = given.kind === 'decl' ? given.initialiser : given;
    if (!command || command.kind === 'enforce') return;
    if (command.kind === 'goto') {
      flow.step(start, end, NONE);
      for (const label of command.labels) flow.jump(label.name, label.start, label.start + label.name.length);
    } else if (command.kind === 'call') {
      const resolver = new Resolver(this.tables, frame);
      const [values, targets] = [resolver.values(command.values), resolver.targets(command.targets)];
      const counts = { valueCount: values.length, targetCount: targets.length };
      flow.call(start, end, { callee: command.callee, ...counts, values: () => values, targets: () => targets });
    } else {
      const { action, otherwise, failure } = this.meanings.of(command, frame);
      const numberOf = (each: Action) => this.tables.actions.numberOf(each);
      if (command.kind === 'test') flow.test(start, end, numberOf(action), numberOf(otherwise), kind === 'elsif');
      else if (command.kind === 'return') flow.leave(start, end, command.values.length, numberOf(action));
      else {
        const symbol = flow.step(start, end, numberOf(invariant.keptBy(action, undefined)));
        if (command.kind === 'assert') flow.assertions.set(symbol, failure);
      }
    }
  }
}

import {
  type Action,
  type Broadcast,
  cached,
  type Expression,
  type Head,
  NONE,
  type Span,
  type StackTest,
  type Variable,
  variablesOf,
} from '@moped/system';
import type * as form from '../form.js';
import { partsOf } from '../form.js';
import { SKIP_ACTION } from '../meaning/actions.js';
import { Evaluator } from '../meaning/evaluator.js';
import { type DataCommand, meaningOf, passingOf } from '../meaning/meanings.js';
import type { Failure } from '../meaning/truths.js';
import { extentOf } from '../reporter.js';
import { Demand, Enforcement } from './enforcement.js';
import type { FlowBuilder } from './flow.js';

/** Lowers procedures of the program form, each statement at once. */
export class StatementLowering {
  /** Each stack test, with the head at which it is tested. */
  readonly checkpoints = new Map<StackTest, Head[]>();
  private readonly demands = new Map<Expression, Demand>();
  /** Of the procedure that is being lowered. `threads` has, by its text, where the first thread with that text begins. */
  private invariant!: Enforcement;
  private readonly threads = new Map<string, number>();

  constructor(private readonly flow: FlowBuilder) {}

  addProcedure({ signature, locals, enforced, body, end }: form.Procedure): void {
    const { tables } = this.flow;
    const demands = enforced
      .flatMap(({ condition }) => tables.actions.pool.conjuncts(new Evaluator(tables).canHold(condition)))
      .map((part) => cached(this.demands, part, () => new Demand(variablesOf(part), () => part, tables.actions)));
    this.invariant = new Enforcement(demands.length > 0 ? () => demands : undefined, tables);
    this.threads.clear();
    this.flow.begin(signature, locals);
    for (const statement of body) this.add(statement);
    this.flow.finish(end, this.invariant, enforced[0] && extentOf(enforced[0]));
  }

  private add(statement: form.Statement): void {
    const { flow } = this;
    if (!('start' in statement)) {
      if (statement.kind === 'else') flow.otherwise();
      else flow.close(statement.kind === 'od');
      return;
    }
    const { start, end } = statement;
    switch (statement.kind) {
      case 'label':
        flow.label(statement.name, start, end);
        break;
      case 'goto':
        flow.step(start, end, NONE);
        for (const label of statement.labels) flow.jump(label.name, label.start, label.end);
        break;
      case 'call':
        this.noteImplicit(passingOf(statement, flow.tables).implicit);
        flow.call(start, end, statement);
        break;
      case 'start thread': {
        const first = this.threads.get(statement.text);
        const symbol = flow.startThread(start, end, first);
        this.threads.set(statement.text, first ?? symbol);
        for (const own of statement.body) this.add(own);
        flow.endThread();
        break;
      }
      case 'start thread at':
        flow.startThreadAt(start, end, statement.label.name, statement.label.start, statement.label.end);
        break;
      case 'end thread':
        flow.exit(start, end);
        break;
      case 'atomic':
        flow.step(start, end, SKIP_ACTION);
        flow.setEffect({ kind: 'atomic', begins: statement.begins });
        break;
      default:
        this.addDataCommand(statement);
    }
  }

  private addDataCommand(command: DataCommand & Span): void {
    const { flow } = this;
    const { actions, variables, reporter } = flow.tables;
    const { kind, start, end } = command;
    const { action, otherwise, failure, implicit } = meaningOf(command, flow.tables);
    const { own, broadcast } = withoutBroadcast(action, variables.twins);
    this.noteImplicit(implicit);
    if ('condition' in command)
      for (const part of partsOf(command.condition))
        if (part.kind === 'stack') this.checkpoints.set(part, [{ control: 0, symbol: flow.symbols.count }]);
    if (kind === 'if' || kind === 'elsif' || kind === 'while') {
      const other = withoutBroadcast(otherwise, variables.twins);
      if (broadcast && other.broadcast)
        reporter.warnOnce(
          command,
          "a test of other threads' locals takes neither branch, and blocks, where those threads disagree",
          'the condition, or else its negation, must hold with each other thread',
        );
      flow.test(start, end, actions.numberOf(own), actions.numberOf(other.own), kind === 'elsif', [
        broadcast,
        other.broadcast,
      ]);
    } else if (kind === 'return')
      flow.leave(start, end, command.assignments.length > 0 ? actions.numberOf(action) : undefined);
    else {
      const symbol = flow.step(start, end, actions.numberOf(this.invariant.keptBy(own, undefined)), broadcast);
      if (kind === 'assert') flow.assertions.set(symbol, failure);
    }
  }

  /** Of the statement that comes next. */
  private noteImplicit(failures: readonly Failure[]): void {
    if (failures.length > 0) this.flow.implicit.set(this.flow.symbols.count, failures);
  }
}

/** An action's parts that speak of the running thread alone, and the others, if there are any. */
function withoutBroadcast(
  action: Action,
  twins: ReadonlyMap<Variable, Variable>,
): { own: Action; broadcast?: Broadcast } {
  if (twins.size === 0) return { own: action };
  const isTheirs = (variable: Variable) => twins.has(variable);
  const writes = action.writes.filter(isTheirs);
  const constraints = action.constraints.filter(({ condition }) => variablesOf(condition).some(isTheirs));
  const mentioned = [...writes, ...constraints.flatMap(({ condition }) => variablesOf(condition).filter(isTheirs))];
  if (mentioned.length === 0) return { own: action };
  return {
    own: {
      writes: action.writes.filter((each) => !isTheirs(each)),
      constraints: action.constraints.filter((each) => !constraints.includes(each)),
    },
    broadcast: { writes, constraints, theirs: new Map(mentioned.map((twin) => [twin, twins.get(twin) as Variable])) },
  };
}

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
import type { FlowBuilder, Opening } from './flow.js';
import { Hoisting } from './hoisting.js';

/** Lowers procedures of the program form, each statement at once. */
export class StatementLowering {
  /** Each stack test, with the head at which it is tested. */
  readonly checkpoints = new Map<StackTest, Head[]>();
  private readonly demands = new Map<Expression, Demand>();
  /** Of the procedure that is being lowered. `threads` has, by its text, where the first thread with that text begins. */
  private invariant!: Enforcement;
  private hoisting!: Hoisting;
  private procedure!: form.Procedure;
  private onStep: ((step: form.Step, symbol: number) => void) | undefined;
  private readonly threads = new Map<string, number>();

  constructor(
    private readonly flow: FlowBuilder,
    private readonly seeksDeadlock: boolean,
  ) {}

  /** `onStep` hears of the symbol that each step gets. */
  addProcedure(procedure: form.Procedure, onStep?: (step: form.Step, symbol: number) => void): void {
    const { signature, locals, enforced, body, end, isShared } = procedure;
    const { tables } = this.flow;
    this.procedure = procedure;
    this.onStep = onStep;
    const demands = enforced
      .flatMap(({ condition }) => tables.actions.pool.conjuncts(new Evaluator(tables).canHold(condition)))
      .map((part) => cached(this.demands, part, () => new Demand(variablesOf(part), () => part, tables.actions)));
    this.invariant = new Enforcement(demands.length > 0 ? () => demands : undefined, tables);
    this.hoisting = new Hoisting(tables, isShared);
    this.threads.clear();
    this.flow.begin(signature, locals);
    for (const statement of body) this.add(statement);
    const lowered = this.flow.finish(end, this.invariant, enforced[0] && extentOf(enforced[0]));
    if (procedure.isLibrary) this.flow.symbols.unlisted.add(lowered.limit - 1);
    const { temporaries } = this.hoisting;
    if (temporaries.size > 0) this.flow.addLocals(lowered, [...temporaries.values()]);
  }

  /** A statement of the user's, which takes several steps if it has calls within expressions. */
  private add(statement: form.Statement): void {
    const { flow } = this;
    const split =
      !this.procedure.isPlain && 'start' in statement && statement.kind !== 'label'
        ? this.hoisting.split(statement)
        : undefined;
    if (!split) return void this.addStep(statement);
    const { before, rest } = split;
    const opening = flow.openTest(rest.kind === 'elsif');
    for (const step of before) this.addStep(step);
    this.addStep(rest, opening);
    flow.symbols.join(opening.head, rest);
  }

  private addStep(statement: form.Statement, opening?: Opening): void {
    const { flow } = this;
    if (!('start' in statement)) {
      if ('point' in statement) flow[statement.kind === 'point' ? 'place' : 'goOnAt'](statement.point);
      else if (statement.kind === 'else') flow.otherwise();
      else flow.close(statement.kind === 'od');
      return;
    }
    const { start, end } = statement;
    if (statement.kind === 'label') {
      flow.label(statement.name, start, end);
      return;
    }
    if (statement.isImplicit || this.procedure.isLibrary) flow.symbols.unlisted.add(flow.symbols.count);
    if (statement.caption) flow.symbols.captions.set(flow.symbols.count, statement.caption);
    this.onStep?.(statement, flow.symbols.count);
    switch (statement.kind) {
      case 'halt':
        flow.halt(
          start,
          end,
          this.seeksDeadlock ? 'may halt' : statement.amongThreads ? 'ends all threads' : 'ends',
          statement.returns,
        );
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
        this.addDataCommand(statement, opening);
    }
  }

  private addDataCommand(command: DataCommand & Span, opening: Opening | undefined): void {
    const { flow } = this;
    const { actions, variables, reporter } = flow.tables;
    const { kind, start, end } = command;
    const { action, otherwise, failure, completes, implicit, ways = [] } = meaningOf(command, flow.tables);
    const { own, broadcast } = withoutBroadcast(action, variables.twins);
    this.noteImplicit(implicit);
    if (!this.procedure.isPlain) this.noteCheckpoints(command);
    if (kind === 'if' || kind === 'elsif' || kind === 'while') {
      const other = withoutBroadcast(otherwise, variables.twins);
      if (broadcast && other.broadcast)
        reporter.warnOnce(
          command,
          "a test of other threads' locals takes neither branch, and blocks, where those threads disagree",
          'the condition, or else its negation, must hold with each other thread',
        );
      const [yes, no] = [actions.numberOf(own), actions.numberOf(other.own)];
      flow.test(opening ?? flow.openTest(kind === 'elsif'), start, end, yes, no, [broadcast, other.broadcast]);
      if (command.outcome) flow.tests.pop();
    } else if (kind === 'branch') {
      const numbered = command.ways.map(({ to }, at) => ({ to, action: actions.numberOf(ways[at]) }));
      flow.branch(start, end, numbered, command.test);
    } else if (kind === 'return')
      flow.leave(
        start,
        end,
        command.assignments.length > 0 || command.demands?.length ? actions.numberOf(action) : undefined,
        completes,
      );
    else {
      const symbol = flow.step(start, end, actions.numberOf(this.invariant.keptBy(own, undefined)), broadcast);
      if (kind === 'assert') flow.assertions.set(symbol, failure);
    }
  }

  private noteCheckpoints(command: DataCommand): void {
    const evaluated =
      'condition' in command
        ? [command.condition]
        : 'assignments' in command
          ? command.assignments.map(({ value }) => value)
          : [];
    for (const expression of evaluated)
      for (const part of partsOf(expression))
        if (part.kind === 'stack') this.checkpoints.set(part, [{ control: 0, symbol: this.flow.symbols.count }]);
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

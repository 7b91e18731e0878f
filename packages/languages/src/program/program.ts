import {
  and,
  type Condition,
  type Diagnostics,
  type Expression,
  FALSE,
  type HeadSet,
  type Model,
  NONE,
  or,
  type SourceText,
  type Span,
  type Threading,
  TRUE,
  type Variable,
} from '@moped/system';
import type { LoweringContext } from '../context.js';
import type * as form from './form.js';
import { CallEvents } from './lowering/events.js';
import { FlowBuilder } from './lowering/flow.js';
import { Names } from './lowering/names.js';
import { outlineOf } from './lowering/outline.js';
import { StatementLowering } from './lowering/statements.js';
import { type LoweredProcedure, SymbolTable, type Wording } from './lowering/symbols.js';
import { ActionTable, type Tables } from './meaning/actions.js';
import { Evaluator } from './meaning/evaluator.js';
import { Stores } from './meaning/stores.js';
import { failuresOf } from './meaning/truths.js';
import { Reporter } from './reporter.js';
import { type ArrayVariable, cellsOf, type Locals, Variables } from './variables.js';

/** Tables start large enough for most programs: memory that is never written costs nothing, and growing does. */
const CHARACTERS_PER_RULE = 12;

/** Reads the `{…}` of a query. `localsAt` gives undefined for the empty stack. */
export type ConditionReader = (
  source: SourceText,
  span: Span,
  diagnostics: Diagnostics,
  localsAt: (symbol: number) => Locals | undefined,
) => Condition | undefined;

/**
 * Makes a pushdown system with one control location, whose stack symbols are a program's statements. A reader declares
 * the variables, adds the procedures, links them, and takes the model.
 */
export class ProgramBuilder {
  readonly tables: Tables;
  /** A reader may also lay out rules here itself, as the skimmer does, with actions that are worked out later. */
  readonly flow: FlowBuilder;
  readonly names: Names;
  readonly statements: StatementLowering;
  private readonly events: CallEvents;
  private readonly initial: Expression[] = [];

  constructor(
    source: SourceText,
    private readonly context: LoweringContext,
    wording: Wording,
  ) {
    const { diagnostics, hasOwnStart = false } = context;
    const reporter = new Reporter(source, diagnostics);
    const capacity = Math.ceil(source.text.length / CHARACTERS_PER_RULE);
    this.tables = { variables: new Variables(), actions: new ActionTable(), reporter, hasOwnStart };
    this.flow = new FlowBuilder(new SymbolTable(source, wording, capacity), this.tables);
    this.flow.rules.reserve(capacity);
    this.names = new Names(this.flow.symbols, this.flow.returns);
    this.events = new CallEvents(this.flow);
    this.statements = new StatementLowering(this.flow, context.asThreads ?? false);
  }

  /** Gives a global its initial value, which must not be able to fail. */
  initialise(global: Variable | ArrayVariable, value: form.Expression): void {
    const { actions, reporter } = this.tables;
    const stores = new Stores(new Evaluator(this.tables));
    const source = stores.source(value, global);
    for (const { at, text } of source.value ? failuresOf(source.value) : [])
      reporter.error(at, `it is not certain that ${text}`, "change the initial value, or assign it in 'main'");
    for (const cell of cellsOf(global)) this.initial.push(stores.holds(actions.pool.current(cell), source));
  }

  /** Once every callee has been added. */
  link(): void {
    this.flow.calls.link(this.flow.implicit);
  }

  /** `start` is what holds of the first frame. */
  model(
    main: LoweredProcedure,
    threads: Threading | undefined,
    readCondition: ConditionReader,
    start?: form.Condition,
  ): Model {
    const { flow, names, events, initial } = this;
    const atStart = start ? new Evaluator(this.tables).canHold(start) : TRUE;
    events.watchCallsOf(this.context.watchedCalls ?? new Set());
    const { rules, symbols } = flow;
    const {
      variables,
      actions,
      reporter: { source },
    } = this.tables;
    const failures = new Map(flow.assertions);
    for (const [symbol, implicit] of flow.implicit)
      failures.set(symbol, or([failures.get(symbol) ?? FALSE, ...implicit.map(({ condition }) => condition)]));
    const scopeOf = symbols.scopeOf.subarray(0, symbols.count);
    const localsAt = (symbol: number) => (symbol === NONE ? undefined : variables.scopes[scopeOf[symbol]]);
    return {
      isProgram: true,
      name: source.name,
      text: source.text,
      checkpoints: this.statements.checkpoints,
      system: {
        controlCount: 1,
        symbolCount: symbols.count,
        globals: variables.allGlobals,
        scopes: variables.scopes.map(({ scope }) => scope),
        scopeOf,
        actions: actions.actions,
        rules,
        start: { control: 0, symbol: main.entry },
        initial: and(threads ? initial : [...initial, main.invariant.condition, events.whenNew(main.entry), atStart]),
      },
      ...(threads && { threads: { ...threads, whenNew: (entry) => and([events.whenNew(entry), atStart]) } }),
      outline: outlineOf(flow),
      failingAssertions: headSet(failures),
      isHidden: (_control, symbol) => symbols.isHidden(symbol),
      controlName: () => 'q',
      describeSymbol: (symbol) => symbols.describe(symbol),
      describeRule: (rule) => ({ line: source.lineOf(symbols.startOf(rules.symbol[rule])) }),
      weightOf: (rule) => (symbols.isHidden(rules.symbol[rule]) ? 0n : 1n),
      occurs: (symbol, place) => (place === 'below' ? symbols.isReturnPoint(symbol) : !symbols.isHidden(symbol)),
      continuesStatement: (symbol) => symbols.continuesStatement(symbol),
      ...(flow.halts.size > 0 && { haltsAt: (symbol) => flow.halts.has(symbol) }),
      symbolsNamed: (name, location, diagnostics) => names.frames(name, location, diagnostics),
      proposition(name, location, diagnostics) {
        const ofEvent = events.conditionsOf(name, location, diagnostics);
        if (ofEvent) return headSet(ofEvent);
        const statements = names.statements(name, location, diagnostics);
        return statements && headSet(new Map(statements.map((symbol) => [symbol, TRUE])));
      },
      condition: (query, span, diagnostics) => readCondition(query, span, diagnostics, localsAt),
      invariantAt(symbol) {
        if (symbol === NONE) return TRUE;
        const { invariant } = symbols.procedureOf(symbol);
        return symbols.isReturnPoint(symbol) ? invariant.whileSuspended : invariant.condition;
      },
    };
  }
}

function headSet(conditions: ReadonlyMap<number, Expression>): HeadSet {
  return {
    conditionAt: (_control, symbol) => conditions.get(symbol) ?? FALSE,
    heads: () => Array.from(conditions.keys(), (symbol) => ({ control: 0, symbol })),
  };
}

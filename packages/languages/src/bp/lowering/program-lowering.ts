import type { Expression, SourceText, Variable } from '@moped/system';
import type { LoweringContext } from '../../context.js';
import type * as bp from '../grammar/tree.js';
import type { SkimmedProcedure } from '../skimming/skimmed.js';
import { ActionTable } from './actions.js';
import { Declarations } from './declarations.js';
import { FlowBuilder } from './flow.js';
import type { Invariant } from './invariant.js';
import { ParsedBodies } from './parsed-bodies.js';
import { Reporter } from './reporter.js';
import { Resolver, type Tables } from './resolver.js';
import { SkimmedBodies } from './skimmed-bodies.js';
import { SymbolTable } from './symbols.js';
import { type Frame, Variables } from './variables.js';

/** Tables start large enough for most programs: memory that is never written costs nothing, and growing does. */
const CHARACTERS_PER_RULE = 12;

/** Lowers each declaration and procedure as the parser hands it over. Calls are linked afterwards. */
export class ProgramLowering implements bp.ProgramConsumer {
  readonly tables: Tables;
  readonly symbols: SymbolTable;
  readonly flow: FlowBuilder;
  /** What the initial values of globals demand. */
  readonly initial: Expression[] = [];
  /** False once a definition has been lost, after which unknown names would be reported wrongly. */
  isWhole = true;
  /** False once a procedure's body has been lost, and its labels with it. */
  hasAllLabels = true;
  readonly parsed: ParsedBodies;
  private skimmed: SkimmedBodies | undefined;

  constructor(source: SourceText, { diagnostics, poll, hasOwnStart = false }: LoweringContext) {
    const reporter = new Reporter(source, diagnostics);
    let hasThreadWords: boolean | undefined;
    const mayStartThreads = () => (hasThreadWords ??= /start_thread|end_thread|ASYNC_/.test(source.text));
    this.tables = {
      mayStartThreads,
      overwritten: [],
      variables: new Variables(),
      actions: new ActionTable(),
      reporter,
      stackTests: [],
      hasOwnStart,
    };
    const capacity = Math.ceil(source.text.length / CHARACTERS_PER_RULE);
    this.symbols = new SymbolTable(source, capacity);
    this.flow = new FlowBuilder(this.symbols, this.tables, poll);
    this.parsed = new ParsedBodies(this.flow, this.symbols, this.tables);
    this.flow.rules.reserve(capacity);
  }

  isGlobal(name: string): boolean {
    return this.tables.variables.globals.has(name);
  }

  loseDefinition(): void {
    this.isWhole = false;
  }

  declareGlobals({ targets, initialiser }: bp.Declaration): void {
    if (!this.isWhole) return;
    const { variables, actions, reporter } = this.tables;
    const values = initialiser && this.initialValues(initialiser);
    targets.forEach((target, index) => {
      if (variables.globals.has(target.name))
        reporter.atName(target, `'${target.name}' is declared twice`, 'remove or rename one');
      const variable = variables.declareGlobal(target.name);
      variables.checkSize(() => reporter.locate(target));
      if (values) this.initial.push(actions.values.takes(actions.pool.current(variable), values[index]));
    });
  }

  private initialValues(initialiser: bp.Assignment | bp.Call) {
    if (initialiser.kind === 'assign' && !initialiser.constraint)
      return new Resolver(this.tables, undefined).assignedValues(initialiser);
    const message = "the initial value of a global can use neither a call nor 'constrain'";
    this.tables.reporter.atName(initialiser.targets[0], message, "assign it at the start of 'main'");
    return undefined;
  }

  defineProcedure(syntax: bp.Procedure): void {
    if (!this.isWhole) return;
    const { body = [] } = syntax;
    this.hasAllLabels &&= syntax.body !== undefined;
    this.refuseSecond(syntax);
    const declarations = new Declarations(syntax.parameters, body, this.tables);
    const frame = this.begin(syntax, declarations.locals);
    const invariant = this.parsed.invariantOf(declarations.enforced, frame);
    this.parsed.add(body, frame, invariant);
    this.finish(
      syntax,
      syntax.parameters.map(({ name }) => frame.locals.get(name) as Variable),
      invariant,
    );
  }

  defineSkimmed(syntax: SkimmedProcedure): void {
    if (!this.isWhole) return;
    const { lexer, locals, parameterCount } = syntax;
    this.skimmed ??= new SkimmedBodies(lexer, this.flow, this.tables);
    this.refuseSecond(syntax);
    const { scope } = this.begin(
      syntax,
      locals.map((code) => lexer.nameOf(code)),
    );
    const invariant = this.skimmed.invariantOf(syntax);
    this.skimmed.add(syntax, invariant);
    this.finish(syntax, scope.slice(0, parameterCount), invariant);
  }

  private refuseSecond(syntax: bp.Identifier): void {
    const { reporter } = this.tables;
    const earlier = this.symbols.proceduresByName.get(syntax.name);
    if (earlier)
      reporter.atName(
        syntax,
        `the procedure '${syntax.name}' is defined twice`,
        `the first is on line ${reporter.source.lineOf(earlier.start)}`,
      );
  }

  private begin(syntax: bp.Procedure | SkimmedProcedure, locals: readonly string[]): Frame {
    const { variables, reporter } = this.tables;
    const frame = variables.frameOf(locals);
    variables.reserveResults(syntax.resultCount);
    variables.checkSize(() => reporter.locate(syntax));
    this.flow.begin(syntax.name, syntax.resultCount, frame.index);
    return frame;
  }

  private finish(
    { name, start, resultCount, end }: bp.Procedure | SkimmedProcedure,
    parameters: readonly Variable[],
    invariant: Invariant,
  ): void {
    const { procedures, proceduresByName } = this.symbols;
    this.flow.finish(end);
    const procedure = {
      name,
      start,
      parameters,
      resultCount,
      invariant,
      entry: procedures.at(-1)?.limit ?? 0,
      limit: this.symbols.count,
    };
    procedures.push(procedure);
    if (!proceduresByName.has(name)) proceduresByName.set(name, procedure);
  }
}

import { cached, type Expression, type SourceText, type Variable } from '@moped/system';
import type { LoweringContext } from '../../context.js';
import type * as bp from '../grammar/tree.js';
import { ActionTable } from './actions.js';
import { Declarations } from './declarations.js';
import { FlowBuilder } from './flow.js';
import { Invariant } from './invariant.js';
import { Meanings } from './meanings.js';
import { Reporter } from './reporter.js';
import { Resolver, type Tables } from './resolver.js';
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
  private readonly meanings: Meanings;
  private readonly invariants = new Map<bp.Phrase | undefined, Invariant>();

  constructor(source: SourceText, { diagnostics, poll }: LoweringContext) {
    const reporter = new Reporter(source, diagnostics);
    this.tables = { variables: new Variables(), actions: new ActionTable(), reporter, stackTests: [] };
    const capacity = Math.ceil(source.text.length / CHARACTERS_PER_RULE);
    this.symbols = new SymbolTable(source, capacity);
    this.meanings = new Meanings(this.tables);
    this.flow = new FlowBuilder(this.symbols, this.meanings, this.tables, poll);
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
        reporter.atName(target, undefined, `'${target.name}' is declared twice`, 'remove or rename one');
      const variable = variables.declareGlobal(target.name);
      variables.checkSize(() => reporter.locate(target));
      if (values) this.initial.push(actions.values.takes(actions.pool.current(variable), values[index]));
    });
  }

  private initialValues(initialiser: bp.Assignment | bp.Call) {
    if (initialiser.kind === 'assign' && !initialiser.constraint)
      return new Resolver(this.tables, undefined).assignedValues(initialiser);
    const message = "the initial value of a global can use neither a call nor 'constrain'";
    this.tables.reporter.atName(initialiser.targets[0], undefined, message, "assign it at the start of 'main'");
    return undefined;
  }

  defineProcedure(syntax: bp.Procedure): void {
    if (!this.isWhole) return;
    const { symbols } = this;
    const { variables, reporter } = this.tables;
    const { name, start, resultCount, body = [] } = syntax;
    this.hasAllLabels &&= syntax.body !== undefined;
    const earlier = symbols.proceduresByName.get(name);
    if (earlier) {
      const hint = `the first is on line ${reporter.source.lineOf(earlier.start)}`;
      reporter.atName(syntax, undefined, `the procedure '${name}' is defined twice`, hint);
    }
    const declarations = syntax.declared ?? new Declarations(syntax.parameters, body, variables.globals, reporter);
    const frame = variables.frameOf(declarations.locals);
    variables.reserveResults(resultCount);
    variables.checkSize(() => reporter.locate(syntax));

    const invariant = this.invariantOf(declarations.enforced, frame);
    const entry = symbols.count;
    this.flow.addProcedure(syntax, body, frame, invariant);
    const parameters = syntax.parameters.map((parameter) => frame.locals.get(parameter.name) as Variable);
    const procedure = { name, start, parameters, resultCount, invariant, entry, limit: symbols.count };
    symbols.procedures.push(procedure);
    if (!earlier) symbols.proceduresByName.set(name, procedure);
  }

  private invariantOf(clauses: readonly bp.Occurrence[], frame: Frame): Invariant {
    const make = () =>
      new Invariant(
        clauses.map((clause) => this.meanings.demandsOf(clause, frame)),
        this.tables.actions,
      );
    return clauses.length > 1 ? make() : cached(this.invariants, clauses[0]?.phrase, make);
  }
}

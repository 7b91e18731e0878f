import type { Expression, SourceText, Span, Variable } from '@moped/system';
import type { LoweringContext } from '../../context.js';
import type * as bp from '../grammar/tree.js';
import { Evaluator } from '../integers/evaluator.js';
import { declaredBy, widthOf } from '../integers/shapes.js';
import { TypedStatement } from '../integers/statements.js';
import { DefinitionPitfalls } from '../pitfalls/definitions.js';
import type { SkimmedProcedure } from '../skimming/skimmed.js';
import { ActionTable } from './actions.js';
import { Declarations } from './declarations.js';
import { FlowBuilder } from './flow.js';
import type { Invariant } from './invariant.js';
import { ParsedBodies } from './parsed-bodies.js';
import { Reporter } from './reporter.js';
import type { Tables } from './resolver.js';
import { SkimmedBodies } from './skimmed-bodies.js';
import { SymbolTable } from './symbols.js';
import { type Declared, type Frame, Variables } from './variables.js';

/** Tables start large enough for most programs: memory that is never written costs nothing, and growing does. */
const CHARACTERS_PER_RULE = 12;

const isInteger = ({ type }: Variable) => type === 'int';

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
  readonly pitfalls: DefinitionPitfalls;
  private readonly defines: LoweringContext['defines'];
  private skimmed: SkimmedBodies | undefined;

  constructor(source: SourceText, { diagnostics, poll, defines, hasOwnStart = false }: LoweringContext) {
    this.defines = defines;
    const reporter = new Reporter(source, diagnostics);
    let hasThreadWords: boolean | undefined;
    const mayStartThreads = () => (hasThreadWords ??= /start_thread|end_thread|ASYNC_/.test(source.text));
    this.tables = {
      mayStartThreads,
      overwritten: [],
      variables: new Variables(),
      actions: new ActionTable(),
      reporter,
      poll,
      stackTests: [],
      implicit: new Map(),
      hasOwnStart,
    };
    const capacity = Math.ceil(source.text.length / CHARACTERS_PER_RULE);
    this.symbols = new SymbolTable(source, capacity);
    this.flow = new FlowBuilder(this.symbols, this.tables, poll);
    this.parsed = new ParsedBodies(this.flow, this.symbols, this.tables);
    this.pitfalls = new DefinitionPitfalls(this.tables);
    this.flow.rules.reserve(capacity);
  }

  globalNamed(name: string): 'plain' | 'typed' | undefined {
    const { variables } = this.tables;
    if (variables.typedNamed(name, undefined) !== undefined) return 'typed';
    return variables.globals.has(name) ? 'plain' : undefined;
  }

  loseDefinition(): void {
    this.isWhole = false;
  }

  /** The first definition counts, and `-D` comes before all. */
  defineConstant(target: bp.Identifier, formula: bp.Formula): void {
    if (!this.isWhole) return;
    const { variables, reporter } = this.tables;
    const value = new Evaluator(this.tables, undefined).constant(formula, 'this definition');
    if (variables.isGlobalVariable(target.name))
      reporter.atName(target, `'${target.name}' is already a variable`, 'rename one');
    else if (!variables.constants.has(target.name))
      variables.constants.set(target.name, this.defines.get(target.name) ?? value ?? 1n);
  }

  declareGlobals({ targets, initialiser }: bp.Declaration): void {
    if (!this.isWhole) return;
    const { variables, reporter } = this.tables;
    const declared = targets.map((target) => declaredBy(target, this.tables));
    if (initialiser) this.pitfalls.visitInitialValues(initialiser.values);
    const values = initialiser && this.initialValues(initialiser, declared);
    targets.forEach((target, index) => {
      if (variables.isKnown(target.name))
        reporter.atName(target, `'${target.name}' is declared twice`, 'remove or rename one');
      const cells = variables.declareGlobal(declared[index]);
      variables.checkSize(() => reporter.locate(target));
      if (values) this.initial.push(...cells.map(values[index]));
    });
  }

  private initialValues(initialiser: bp.Assignment | bp.Call, declared: readonly Declared[]) {
    if (initialiser.kind === 'assign' && !initialiser.constraint) {
      const types = declared.map((each) => (typeof each === 'string' ? ({ type: 'bool', bits: 1 } as const) : each));
      return new TypedStatement(this.tables, undefined).initialValues(initialiser, types);
    }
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
    this.pitfalls.visitBody(body, frame, declarations.undeclared);
    const invariant = this.parsed.invariantOf(declarations.enforced, frame);
    this.parsed.add(body, frame, invariant);
    this.finish(
      syntax,
      syntax.parameters.map(({ name }, at) => frame.locals.get(name) ?? frame.scope[at]),
      invariant,
      declarations.enforced[0],
    );
  }

  defineSkimmed(syntax: SkimmedProcedure): void {
    if (!this.isWhole) return;
    const { lexer, locals, parameterCount } = syntax;
    this.skimmed ??= new SkimmedBodies(lexer, this.flow, this.tables);
    this.refuseSecond(syntax);
    const frame = this.begin(
      syntax,
      locals.map((code) => lexer.nameOf(code)),
    );
    this.pitfalls.addUnread(syntax.unread, frame);
    const invariant = this.skimmed.invariantOf(syntax);
    this.skimmed.add(syntax, invariant);
    const [clause] = syntax.enforced;
    const enforce = clause && { start: lexer.starts[clause[0] - 1], end: lexer.starts[clause[1]] + 1 };
    this.finish(syntax, frame.scope.slice(0, parameterCount), invariant, enforce);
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

  private begin(syntax: bp.Procedure | SkimmedProcedure, locals: readonly Declared[]): Frame {
    const { variables, reporter } = this.tables;
    const frame = variables.frameOf(locals, () => reporter.locate(syntax));
    const widths = 'resultWidths' in syntax ? syntax.resultWidths : undefined;
    const results = variables.resultsOf(
      syntax.resultCount,
      widths?.map((width) => width && widthOf(width, this.tables)),
    );
    variables.checkSize(() => reporter.locate(syntax));
    this.flow.begin(syntax.name, results, frame.index);
    return frame;
  }

  private finish(
    { name, start, end }: bp.Procedure | SkimmedProcedure,
    parameters: readonly Variable[],
    invariant: Invariant,
    enforce: Span | undefined,
  ): void {
    const { procedures, proceduresByName } = this.symbols;
    const { results } = this.flow.procedure;
    this.flow.finish(end);
    const procedure = {
      name,
      start,
      parameters,
      results,
      isTyped: parameters.some(isInteger) || results.some(isInteger),
      invariant,
      enforce: enforce && { start: enforce.start, end: enforce.end },
      entry: procedures.at(-1)?.limit ?? 0,
      limit: this.symbols.count,
    };
    procedures.push(procedure);
    if (!proceduresByName.has(name)) proceduresByName.set(name, procedure);
  }
}

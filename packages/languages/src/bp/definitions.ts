import type { LoweringContext } from '../context.js';
import type { ProgramBuilder } from '../program/program.js';
import type { Identifier } from '../program/reporter.js';
import type { Declared } from '../program/variables.js';
import type * as bp from './grammar/tree.js';
import { DefinitionPitfalls } from './pitfalls/definitions.js';
import type { SkimmedProcedure, SkimmingConsumer } from './skimming/skimmed.js';
import { ExpressionTyper } from './typing/expressions.js';
import { type Globals, Namespace } from './typing/namespace.js';
import { constantOf, declaredBy } from './typing/shapes.js';

/** The first phase: declares constants and globals as the parser hands them over, and collects the procedures. */
export class Definitions implements SkimmingConsumer {
  readonly globals: Globals;
  readonly procedures: (bp.Procedure | SkimmedProcedure)[] = [];
  readonly pitfalls: DefinitionPitfalls;
  /** False once a definition has been lost, after which unknown names would be reported wrongly. */
  isWhole = true;
  /** False once a procedure's body has been lost, and its labels with it. */
  hasAllLabels = true;
  private readonly names: Namespace;

  constructor(
    private readonly program: ProgramBuilder,
    private readonly defines: LoweringContext['defines'],
  ) {
    const { tables } = program;
    let hasThreadWords: boolean | undefined;
    const mayStartThreads = () =>
      (hasThreadWords ??= /start_thread|end_thread|ASYNC_/.test(tables.reporter.source.text));
    let words: ReadonlySet<string> | undefined;
    const mayHaveTwin = (name: string) => {
      words ??= new Set(mayStartThreads() ? tables.reporter.source.text.match(/[\w$.]+/g) : []);
      return words.has(`${name}$`);
    };
    this.globals = { ...tables, constants: new Map(), overwritten: [], mayStartThreads, mayHaveTwin };
    this.names = new Namespace(this.globals);
    this.pitfalls = new DefinitionPitfalls(this.names);
  }

  globalNamed(name: string): 'plain' | 'typed' | undefined {
    const named = this.names.lookUp(name);
    if (named === undefined) return undefined;
    return typeof named === 'bigint' || named.type === 'int' || 'cells' in named ? 'typed' : 'plain';
  }

  loseDefinition(): void {
    this.isWhole = false;
  }

  /** The first definition counts, and `-D` comes before all. */
  defineConstant(target: Identifier, formula: bp.Formula): void {
    if (!this.isWhole) return;
    const { constants, reporter } = this.globals;
    const value = constantOf(formula, 'this definition', this.globals);
    if (this.names.isGlobalVariable(target.name))
      reporter.error(target, `'${target.name}' is already a variable`, 'rename one');
    else if (!constants.has(target.name)) constants.set(target.name, this.defines.get(target.name) ?? value ?? 1n);
  }

  /** The initial values cannot use the variables that they are declared with. */
  declareGlobals({ targets, initialiser }: bp.Declaration): void {
    if (!this.isWhole) return;
    const { variables, reporter } = this.globals;
    const declared = targets.map((target) => declaredBy(target, this.globals));
    const values = initialiser && this.initialValues(initialiser, declared);
    targets.forEach((target, index) => {
      if (this.names.has(target.name))
        reporter.error(target, `'${target.name}' is declared twice`, 'remove or rename one');
      const global = variables.declareGlobal(declared[index]);
      variables.checkSize(() => reporter.locate(target));
      if (values) this.program.initialise(global, values[index]);
    });
  }

  private initialValues(initialiser: bp.Assignment | bp.Call, declared: readonly Declared[]) {
    this.pitfalls.visitInitialValues(initialiser.values);
    if (initialiser.kind === 'assign' && !initialiser.constraint) {
      const types = declared.map((each) => (typeof each === 'string' ? ({ type: 'bool', bits: 1 } as const) : each));
      return new ExpressionTyper(this.names).assignedValues(initialiser, types);
    }
    const message = "the initial value of a global can use neither a call nor 'constrain'";
    this.globals.reporter.error(initialiser.targets[0], message, "assign it at the start of 'main'");
    return undefined;
  }

  defineProcedure(procedure: bp.Procedure | SkimmedProcedure): void {
    if (!this.isWhole) return;
    this.hasAllLabels &&= procedure.body !== undefined;
    this.procedures.push(procedure);
  }
}

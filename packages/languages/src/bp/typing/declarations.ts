import type * as form from '../../program/form.js';
import { type Declared, declarationOf, type Locals } from '../../program/variables.js';
import type * as bp from '../grammar/tree.js';
import { DISCARD, type Globals } from './namespace.js';
import { declaredBy } from './shapes.js';

/** Finds what holds throughout a procedure, wherever it is written: its locals and its `enforce` clauses. */
export class Declarations {
  readonly enforced: bp.Phrase[] = [];
  /** The parameters, the declared locals, then the names that are assigned but declared nowhere. */
  readonly locals: Locals;
  private readonly declared = new Map<string, Declared>();
  /** The first assignment to each name that was not declared by then. */
  private readonly assigned = new Map<string, bp.Identifier>();
  private hasStatements = false;

  constructor(
    procedure: bp.Procedure,
    { parameters }: form.Signature,
    private readonly globals: Globals,
  ) {
    const { body = [] } = procedure;
    for (const [at, parameter] of procedure.parameters.entries())
      this.declare(parameter, declarationOf(parameters[at]));
    for (let index = 0; index < body.length; index++) {
      const statement = body[index];
      if (statement.kind === 'simple') this.visit(statement);
      else this.hasStatements ||= statement.kind !== 'label';
    }
    const declared = [...this.declared.values(), ...this.undeclared.map(({ name }) => name)];
    this.locals = globals.variables.localsOf(declared, () => globals.reporter.locate(procedure));
  }

  get undeclared(): bp.Identifier[] {
    const isLocal = (name: string) => this.declared.has(name) || this.assigned.has(name);
    const isTwin = (name: string) => name.endsWith('$') && isLocal(name.slice(0, -1)) && this.globals.mayStartThreads();
    return [...this.assigned.values()].filter(({ name }) => !isTwin(name) && !this.declared.has(name));
  }

  private visit(phrase: bp.Phrase): void {
    const command = phrase.command.kind === 'start_thread' ? phrase.command.command : phrase.command;
    const { kind } = command;
    if (kind === 'decl') {
      for (const target of command.targets) this.declare(target, declaredBy(target, this.globals));
    } else if (kind === 'enforce') {
      if (this.hasStatements)
        this.globals.reporter.error(
          phrase,
          "'enforce' comes before a procedure's statements",
          "move it up, or use 'assume'",
        );
      this.enforced.push(phrase);
    } else {
      this.hasStatements = true;
      if (kind !== 'assign' && kind !== 'call') return;
      for (let index = 0; index < command.targets.length; index++) {
        const { name, start, index: subscript } = command.targets[index];
        const isKnown =
          this.declared.has(name) ||
          this.assigned.has(name) ||
          this.globals.variables.globals.has(name) ||
          this.globals.constants.has(name);
        if (!subscript && !isKnown && name !== DISCARD) this.assigned.set(name, { name, start });
      }
    }
  }

  private declare(target: bp.Identifier, declared: Declared): void {
    const { name } = target;
    if (this.declared.has(name))
      this.globals.reporter.error(target, `'${name}' is declared twice`, 'remove or rename one');
    else if (this.globals.constants.has(name))
      this.globals.reporter.error(target, `'${name}' is already a constant`, 'rename one');
    else if (this.hasStatements && this.globals.variables.globals.has(name))
      this.globals.reporter.diagnostics.warning(
        `this local hides the global '${name}' in the statements above it too`,
        this.globals.reporter.locate(target),
        'move the declaration to the top of the procedure, or rename it',
      );
    this.declared.set(name, declared);
  }
}

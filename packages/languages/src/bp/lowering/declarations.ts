import type * as bp from '../grammar/tree.js';
import { declaredBy } from '../integers/shapes.js';
import type { Tables } from './resolver.js';
import type { Declared } from './variables.js';

/** As the target of an assignment, unless a variable is declared with this name. */
export const DISCARD = '_';

/** Finds what holds throughout a procedure, wherever it is written: its locals and its `enforce` clauses. */
export class Declarations {
  readonly enforced: bp.Phrase[] = [];
  private readonly declared = new Map<string, Declared>();
  /** The first assignment to each name that was not declared by then. */
  private readonly assigned = new Map<string, bp.Identifier>();
  private hasStatements = false;

  constructor(
    parameters: readonly bp.Declarator[],
    body: readonly bp.Statement[],
    private readonly tables: Tables,
  ) {
    for (const parameter of parameters) this.declare(parameter);
    for (let index = 0; index < body.length; index++) {
      const statement = body[index];
      if (statement.kind === 'simple') this.visit(statement);
      else this.hasStatements ||= statement.kind !== 'label';
    }
  }

  /** The parameters, the declared locals, then the names that are assigned but declared nowhere. */
  get locals(): Declared[] {
    return [...this.declared.values(), ...this.undeclared.map(({ name }) => name)];
  }

  get undeclared(): bp.Identifier[] {
    const isLocal = (name: string) => this.declared.has(name) || this.assigned.has(name);
    const isTwin = (name: string) => name.endsWith('$') && isLocal(name.slice(0, -1)) && this.tables.mayStartThreads();
    return [...this.assigned.values()].filter(({ name }) => !isTwin(name) && !this.declared.has(name));
  }

  private visit(phrase: bp.Phrase): void {
    const command = phrase.command.kind === 'start_thread' ? phrase.command.command : phrase.command;
    const { kind } = command;
    if (kind === 'decl') {
      for (const target of command.targets) this.declare(target);
    } else if (kind === 'enforce') {
      if (this.hasStatements)
        this.tables.reporter.at(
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
        const isKnown = this.declared.has(name) || this.assigned.has(name) || this.tables.variables.isKnown(name);
        if (!subscript && !isKnown && name !== DISCARD) this.assigned.set(name, { name, start });
      }
    }
  }

  private declare(target: bp.Declarator): void {
    const { name } = target;
    if (this.declared.has(name))
      this.tables.reporter.atName(target, `'${name}' is declared twice`, 'remove or rename one');
    else if (this.tables.variables.constants.has(name))
      this.tables.reporter.atName(target, `'${name}' is already a constant`, 'rename one');
    else if (this.hasStatements && this.tables.variables.isGlobalVariable(name))
      this.tables.reporter.diagnostics.warning(
        `this local hides the global '${name}' in the statements above it too`,
        this.tables.reporter.locate(target),
        'move the declaration to the top of the procedure, or rename it',
      );
    this.declared.set(name, declaredBy(target, this.tables));
  }
}

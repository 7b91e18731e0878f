import type { Variable } from '@moped/system';
import type * as bp from '../grammar/tree.js';
import type { Reporter } from './reporter.js';

/** As the target of an assignment, unless a variable is declared with this name. */
export const DISCARD = '_';

/** Finds what holds throughout a procedure, wherever it is written: its locals and its `enforce` clauses. */
export class Declarations {
  readonly enforced: bp.Phrase[] = [];
  private readonly declared = new Set<string>();
  private readonly assigned: string[] = [];
  private hasStatements = false;

  constructor(
    parameters: readonly bp.Identifier[],
    body: readonly bp.Statement[],
    private readonly globals: ReadonlyMap<string, Variable>,
    private readonly reporter: Reporter,
  ) {
    for (const parameter of parameters) this.declare(parameter);
    for (let index = 0; index < body.length; index++) {
      const statement = body[index];
      if (statement.kind === 'simple') this.visit(statement);
      else this.hasStatements ||= statement.kind !== 'label';
    }
  }

  /** The parameters, the declared locals, then the names that are assigned but declared nowhere. */
  get locals(): string[] {
    for (const name of this.assigned) this.declared.add(name);
    return [...this.declared];
  }

  private visit(phrase: bp.Phrase): void {
    const { command } = phrase;
    const { kind } = command;
    if (kind === 'decl') {
      for (const target of command.targets) this.declare(target);
    } else if (kind === 'enforce') {
      if (this.hasStatements)
        this.reporter.at(phrase, "'enforce' comes before a procedure's statements", "move it up, or use 'assume'");
      this.enforced.push(phrase);
    } else {
      this.hasStatements = true;
      if (kind !== 'assign' && kind !== 'call') return;
      for (let index = 0; index < command.targets.length; index++) {
        const { name } = command.targets[index];
        if (!this.declared.has(name) && !this.globals.has(name) && name !== DISCARD) this.assigned.push(name);
      }
    }
  }

  private declare(target: bp.Identifier): void {
    const { name } = target;
    if (this.declared.has(name)) this.reporter.atName(target, `'${name}' is declared twice`, 'remove or rename one');
    else if (this.hasStatements && this.globals.has(name))
      this.reporter.diagnostics.warning(
        `this local hides the global '${name}' in the statements above it too`,
        this.reporter.locate(target),
        'move the declaration to the top of the procedure, or rename it',
      );
    this.declared.add(name);
  }
}

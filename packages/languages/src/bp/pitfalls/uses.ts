import { formulasOf } from '../grammar/syntax.js';
import type * as bp from '../grammar/tree.js';

/** What a statement runs, in its own thread or a new one. A `decl` runs its initialiser. */
export function commandOf(statement: bp.Statement): bp.Command | undefined {
  if (!('command' in statement)) return undefined;
  const { command } = statement;
  return command.kind === 'start_thread' ? command.command : command.kind === 'decl' ? command.initialiser : command;
}

export function formulasIn(statement: bp.Statement): bp.Formula[] {
  return formulasOf(commandOf(statement));
}

export function namesIn(formulas: readonly bp.Formula[], names: bp.VariableUse[] = []): bp.VariableUse[] {
  for (const formula of formulas) {
    if (formula.kind === 'variable') names.push(formula);
    if ('operands' in formula) namesIn(formula.operands, names);
  }
  return names;
}

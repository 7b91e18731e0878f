import type * as bp from '../grammar/tree.js';

/** What a statement runs, in its own thread or a new one. A `decl` runs its initialiser. */
export function commandOf(statement: bp.Statement): bp.Command | undefined {
  if (!('command' in statement)) return undefined;
  const { command } = statement;
  return command.kind === 'start_thread' ? command.command : command.kind === 'decl' ? command.initialiser : command;
}

/** All that a statement evaluates, the indices of its targets included. */
export function formulasOf(statement: bp.Statement): bp.Formula[] {
  const command = commandOf(statement);
  if (!command || command.kind === 'decl') return [];
  if ('condition' in command) return [command.condition];
  return [
    ...('targets' in command ? command.targets.flatMap(({ index }) => index ?? []) : []),
    ...('values' in command ? command.values : []),
    ...(command.kind === 'assign' && command.constraint ? [command.constraint] : []),
  ];
}

export function namesIn(formulas: readonly bp.Formula[], names: bp.VariableUse[] = []): bp.VariableUse[] {
  for (const formula of formulas) {
    if (formula.kind === 'variable') names.push(formula);
    if ('operands' in formula) namesIn(formula.operands, names);
  }
  return names;
}

import { contains } from '../grammar/syntax.js';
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

export function namesIn(formulas: readonly bp.Formula[]): bp.Identifier[] {
  const names: bp.Identifier[] = [];
  const collect = (part: bp.Formula) => {
    if ('name' in part) names.push(part);
    return false;
  };
  for (const formula of formulas) contains(formula, collect);
  return names;
}

import type * as bp from './tree.js';

/** Where a mistake in a formula is shown: at its operator if it calculates, else at its first token. */
export function tokenOf(formula: bp.Formula): bp.Identifier {
  if ('name' in formula) return formula;
  if (formula.kind === 'call') return formula.callee;
  if (formula.kind === 'binary') return { name: formula.operator, start: formula.start };
  if (formula.kind === 'stack') return { name: 'stack', start: formula.span.start };
  if ('start' in formula)
    return { name: formula.kind === 'number' ? String(formula.value) : '*', start: formula.start };
  return tokenOf(formula.operands[0]);
}

/** Is the test true of the formula or of any part of it? */
export function contains(formula: bp.Formula, test: (part: bp.Formula) => boolean): boolean {
  return test(formula) || ('operands' in formula && formula.operands.some((operand) => contains(operand, test)));
}

export function hasChoice(formula: bp.Formula): boolean {
  return contains(formula, ({ kind }) => kind === 'arbitrary' || kind === 'schoose');
}

export function hasCall(formula: bp.Formula): boolean {
  return contains(formula, ({ kind }) => kind === 'call');
}

/** All that a command evaluates, the indices of its targets included. */
export function formulasOf(command: bp.Command | undefined): bp.Formula[] {
  if (!command || command.kind === 'decl') return [];
  if ('condition' in command) return [command.condition];
  return [
    ...('targets' in command ? command.targets.flatMap(({ index }) => index ?? []) : []),
    ...('values' in command ? command.values : []),
    ...(command.kind === 'assign' && command.constraint ? [command.constraint] : []),
  ];
}

export function isComparison(formula: bp.Formula): boolean {
  return formula.kind === 'equality' || (formula.kind === 'binary' && /^[<>]=?$/.test(formula.operator));
}

/** The sort of a valuation: an array with a cell for each binary digit of each variable. */
export const VALUES = 'Values';

/** The two valuations that make up what a rule can see. */
export interface Snapshot {
  readonly globals: string;
  readonly locals: string;
}

export const ENTRY: Snapshot = { globals: 'G0', locals: 'L0' };
export const NOW: Snapshot = { globals: 'G', locals: 'L' };

/** A predicate of the invariant, applied to the values at a frame's entry and to later ones. */
export function apply(predicate: string, entry = ENTRY, now = NOW): string {
  return `(${predicate} ${entry.globals} ${entry.locals} ${now.globals} ${now.locals})`;
}

const PARAMETERS = [ENTRY, NOW].map(({ globals, locals }) => `(${globals} ${VALUES}) (${locals} ${VALUES})`).join(' ');

export function definePredicate(name: string, body: string, remark?: string): string {
  return `(define-fun ${name} (${PARAMETERS}) Bool ${body})${remark ? ` ; ${remark}` : ''}\n`;
}

export function defineConstant(name: string, sort: string, body: string): string {
  return `(define-fun ${name} () ${sort} ${body})\n`;
}

export function all(operands: readonly string[]): string {
  return operands.includes('false') ? 'false' : junction('and', operands, 'true');
}

export function any(operands: readonly string[]): string {
  return junction('or', operands, 'false');
}

function junction(operator: string, given: readonly string[], neutral: string): string {
  const operands = given.filter((operand) => operand !== neutral);
  return operands.length > 1 ? `(${operator} ${operands.join(' ')})` : (operands[0] ?? neutral);
}

/** A user's text, fit for a comment: it stays on one line, and in ASCII. */
export function quoted(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

import { endOfParentheses, nameAt } from '../parsing/names.js';
import { endOf, type Lexeme, Stray } from '../parsing/scanner.js';
import { tokenType } from '../parsing/tokens.js';
import { eventAt } from './events.js';

export const Operand = tokenType('Operand', 'a proposition');
export const Constant = tokenType('Constant', 'a constant', Operand);
export const Name = tokenType('Name', 'a name', Operand);
export const Condition = tokenType('Condition', 'a condition', Operand);
export const Stack = tokenType('Stack', 'a stack pattern', Operand);
export const Prefix = tokenType('Prefix', 'a unary operator');
export const Infix = tokenType('Infix', 'an operator');
export const Open = tokenType('Open', "'('");
export const Close = tokenType('Close', "')'");
export const OpenBracket = tokenType('OpenBracket', "'['");
export const CloseBracket = tokenType('CloseBracket', "']'");

export const FORMULA_TOKENS = [
  ...[Operand, Constant, Name, Condition, Stack],
  ...[Prefix, Infix, Open, Close, OpenBracket, CloseBracket, Stray],
];

const STACK_OPENER = /stack\s*\(/y;

/** A constant or a proposition. */
export function recogniseOperand(text: string, at: number): Lexeme | undefined {
  const inside = endOf(STACK_OPENER, text, at);
  if (inside !== undefined) {
    const end = endOfParentheses(text, inside);
    return end === undefined ? { type: Stray, end: inside } : { type: Stack, end };
  }
  const event = eventAt(text, at);
  if (event) return { type: Name, end: event.end };
  const name = nameAt(text, at);
  if (!name) return undefined;
  const { end, isQualified } = name;
  if (text[at] === '{' && !isQualified) return { type: Condition, end };
  return { type: /^(true|false)$/.test(text.slice(at, end)) ? Constant : Name, end };
}

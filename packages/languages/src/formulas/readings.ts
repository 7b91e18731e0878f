import type { Diagnostics, SourceText } from '@moped/system';
import type { Token } from '../parsing/tokens.js';
import { type Chain, readChain } from './precedence.js';
import { Infix, Prefix } from './tokens.js';
import { type FormulaTree, operandsOf } from './tree.js';

const MOPED_OPERATOR = /^(\[\s*]|<>|[XUV!]|&&|\|\||\/\\|\\\/|<?->)$/;
const SPIN_SPELLING: Readonly<Record<string, string>> = { G: '[]', F: '<>', X: 'X ', R: 'V' };
const LONGEST_READING = 400;

/** Warns if Moped 1.0.15 reads these tokens too, but not as `tree`. */
export function warnOfMopedReading(
  tokens: readonly Token[],
  chain: Chain,
  tree: FormulaTree,
  source: SourceText,
  diagnostics: Diagnostics,
): void {
  if (!tokens.every(isKnownToMoped)) return;
  const other = readChain(chain, 'moped').tree;
  if (isSameFormula(tree, other, source)) return;
  diagnostics.warning(
    `this is read as '${parenthesise(tree)}', but Moped 1.0.15 reads '${parenthesise(other)}'`,
    source.locate(tree.span),
    'add parentheses, or choose the second reading with --ltl-precedence moped',
  );
}

function isKnownToMoped({ tokenType, image }: Token): boolean {
  return tokenType === Prefix || tokenType === Infix ? MOPED_OPERATOR.test(image) : !/^stack\s*\(|^[^"]*\{/.test(image);
}

/** Recurses no deeper than the shallower tree. */
function isSameFormula(a: FormulaTree, b: FormulaTree, source: SourceText): boolean {
  const [ofA, ofB] = [operandsOf(a), operandsOf(b)];
  if (a.kind !== b.kind || ofA.length !== ofB.length || headOf(a, source) !== headOf(b, source)) return false;
  return ofA.every((child, index) => isSameFormula(child, ofB[index], source));
}

function headOf(tree: FormulaTree, source: SourceText): string {
  return 'operator' in tree ? tree.operator : source.text.slice(tree.span.start, tree.span.end);
}

/** The start of a text that means this tree under either precedence. */
function parenthesise(root: FormulaTree): string {
  let text = '';
  const rest: (FormulaTree | string)[] = [root];
  for (let next = rest.pop(); next !== undefined; next = rest.pop()) {
    if (text.length > LONGEST_READING) return `${text}…`;
    if (typeof next === 'string') text += next;
    else for (const piece of piecesOf(next).reverse()) rest.push(piece);
  }
  return text;
}

function piecesOf(tree: FormulaTree): (FormulaTree | string)[] {
  if (tree.kind === 'name') return [tree.quoted ? `"${tree.name}"` : tree.name];
  if (!('operator' in tree)) return [String(tree.kind === 'constant' && tree.value)];
  const operator = SPIN_SPELLING[tree.operator] ?? tree.operator;
  if (tree.kind === 'unary') return [operator, ...enclosedIf(operandsOf(tree.operand).length > 1, tree.operand)];
  return operandsOf(tree).flatMap((child, index) => [
    index > 0 ? ` ${operator} ` : '',
    ...enclosedIf(!isLiteral(child), child),
  ]);
}

function isLiteral(tree: FormulaTree): boolean {
  return !('operator' in (tree.kind === 'unary' && tree.operator === '!' ? tree.operand : tree));
}

function enclosedIf(condition: boolean, tree: FormulaTree): (FormulaTree | string)[] {
  return condition ? ['(', tree, ')'] : [tree];
}

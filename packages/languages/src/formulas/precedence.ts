import { LIMITS, limitExceeded, type SourceText, type Span, tick } from '@moped/system';
import { spanOf, type Token } from '../parsing/tokens.js';
import { type FormulaTree, type InfixOperator, type Precedence, type PrefixOperator, WALKS } from './tree.js';

/** A formula as it is written, with only its parentheses resolved. */
export type Chain = readonly Link[];

export type Link =
  | { readonly kind: 'prefix' | 'infix'; readonly token: Token }
  | { readonly kind: 'operand'; readonly tree: FormulaTree }
  | { readonly kind: 'group'; readonly chain: Chain; readonly span: Span };

type Operator = PrefixOperator | InfixOperator | '&&' | '||' | 'xor';

/** The scanner takes most of these only from Spot's formulas. */
const SYNONYMS: Readonly<Partial<Record<Operator, string>>> = {
  '!': '~ ¬',
  X: '() ○ ◯',
  F: '<> ◇ ⋄ ♢',
  G: '□ ⬜ ◻',
  R: 'V',
  '&&': '& /\\ * ∧ ∩',
  '||': '| \\/ + ∨ ∪',
  xor: '^ ⊕',
  '->': '=> --> → ⟶ ⇒ ⟹',
  '<->': '<=> <--> ↔ ⇔',
};
const OPERATORS = new Map(
  Object.entries(SYNONYMS).flatMap(([operator, spellings]) => spellings.split(' ').map((each) => [each, operator])),
);

/** Loosest first. */
const LEVELS: Record<Precedence, readonly (readonly Operator[])[]> = {
  textbook: [['<->'], ['->'], ['||'], ['&&'], ['U', 'R', 'W', 'M'], ['!', 'X', 'F', 'G', 'A', 'E']],
  moped: [['<->'], ['->'], ['X', 'F', 'G', 'A', 'E'], ['U', 'R', 'W', 'M'], ['||'], ['&&'], ['!']],
  spot: [['->', '<->'], ['||'], ['xor'], ['&&'], ['U', 'R', 'W', 'M'], ['!', 'X', 'F', 'G', 'A', 'E']],
};
const RIGHT_ASSOCIATIVE: Record<Precedence, readonly Operator[]> = {
  textbook: ['->', 'U', 'R', 'W', 'M'],
  moped: [],
  spot: ['->', '<->', 'U', 'R', 'W', 'M'],
};

export interface Reading {
  readonly tree: FormulaTree;
  /** In operators. */
  readonly depth: number;
  /** With the parentheses around it. */
  readonly span: Span;
}

interface Waiting {
  readonly operator: Operator;
  readonly level: number;
  readonly link: Extract<Link, { token: Token }>;
}

/** The tree of a chain, unless it is too deep to recurse over. */
export function treeOf(chain: Chain, precedence: Precedence, source: SourceText): FormulaTree {
  const { tree, depth, span } = readChain(chain, precedence);
  if (depth <= LIMITS.nesting) return tree;
  const message = `this formula is nested more than ${LIMITS.nesting} levels deep`;
  throw limitExceeded(message, source.locate(span), 'split it into smaller parts');
}

/** Dijkstra's shunting yard. It recurses only into parentheses, which the grammar has bounded. */
export function readChain(chain: Chain, precedence: Precedence): Reading {
  const operands: Reading[] = [];
  const waiting: Waiting[] = [];
  const reduceFrom = (level: number): void => {
    while (waiting.length > 0 && waiting[waiting.length - 1].level >= level) {
      const { operator, link } = waiting.pop() as Waiting;
      const right = operands.pop() as Reading;
      if (link.kind === 'prefix')
        operands.push(walking(link.token, applyPrefix(operator as PrefixOperator, link.token, right)));
      else if (operator === 'xor') operands.push(applyXor(operands.pop() as Reading, right));
      else operands.push(walking(link.token, applyInfix(operator as InfixOperator, operands.pop() as Reading, right)));
    }
  };

  for (const link of chain) {
    tick();
    if (link.kind === 'operand') operands.push({ tree: link.tree, depth: 0, span: link.tree.span });
    else if (link.kind === 'group') operands.push({ ...readChain(link.chain, precedence), span: link.span });
    else {
      const operator = operatorOf(link.token);
      const level = LEVELS[precedence].findIndex((operators) => operators.includes(operator));
      if (link.kind === 'infix') reduceFrom(RIGHT_ASSOCIATIVE[precedence].includes(operator) ? level + 1 : level);
      waiting.push({ operator, level, link });
    }
  }
  reduceFrom(0);
  return operands[0];
}

function operatorOf(token: Token): Operator {
  const image = token.image.slice(-2) in WALKS ? token.image.slice(0, -2) : token.image;
  return image.startsWith('[') ? 'G' : ((OPERATORS.get(image) ?? image) as Operator);
}

/** With the walk that the operator's suffix names, if it has one. */
function walking({ image }: Token, reading: Reading): Reading {
  const walk = WALKS[image.slice(-2)];
  return walk ? { ...reading, tree: { ...reading.tree, walk } as FormulaTree } : reading;
}

function applyPrefix(operator: PrefixOperator, token: Token, operand: Reading): Reading {
  const span = { start: spanOf(token).start, end: operand.span.end };
  return { tree: { kind: 'unary', operator, operand: operand.tree, span }, depth: operand.depth + 1, span };
}

function applyXor(left: Reading, right: Reading): Reading {
  const { tree: operand, depth, span } = applyInfix('<->', left, right);
  return { tree: { kind: 'unary', operator: '!', operand, span }, depth: depth + 1, span };
}

function applyInfix(operator: InfixOperator | '&&' | '||', left: Reading, right: Reading): Reading {
  const span = { start: left.span.start, end: right.span.end };
  if (operator !== '&&' && operator !== '||') {
    const depth = Math.max(left.depth, right.depth) + 1;
    return { tree: { kind: 'binary', operator, left: left.tree, right: right.tree, span }, depth, span };
  }
  const [first, second] = [left, right].map(({ tree, depth }) =>
    tree.kind === 'junction' && tree.operator === operator
      ? { operands: tree.operands as FormulaTree[], depth }
      : { operands: [tree], depth: depth + 1 },
  );
  // The left junction is not used again, so its list can grow in place: a long chain takes linear time.
  const { operands } = first;
  for (const operand of second.operands) operands.push(operand);
  return { tree: { kind: 'junction', operator, operands, span }, depth: Math.max(first.depth, second.depth), span };
}

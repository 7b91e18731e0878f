import { tick } from '@moped/system';
import type { CToken } from '../preprocessing/tokens.js';
import { between, type Expression } from './tree.js';

const LEVELS = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, at) => level.split(' ').map((operator) => [operator, at])));

/** The tree of `a op b op c …`, by the shunting-yard algorithm. Rows of `&&` and of `||` stay flat. */
export function applyPrecedence(operands: readonly Expression[], operators: readonly CToken[]): Expression {
  const values = [operands[0]];
  const waiting: CToken[] = [];
  const levelOf = ({ text }: CToken) => PRECEDENCE.get(text) as number;
  const reduceFrom = (level: number) => {
    while (waiting.length > 0 && levelOf(waiting[waiting.length - 1]) >= level) {
      const [right, left] = [values.pop(), values.pop()] as Expression[];
      values.push(joined(waiting.pop() as CToken, left, right));
    }
  };
  for (const [at, operator] of operators.entries()) {
    tick();
    reduceFrom(levelOf(operator));
    waiting.push(operator);
    values.push(operands[at + 1]);
  }
  reduceFrom(0);
  return values[0];
}

function joined(operator: CToken, left: Expression, right: Expression): Expression {
  const { text } = operator;
  const at = between(left.at, right.at);
  if (text !== '&&' && text !== '||') return { kind: 'binary', operator, left, right, at };
  const operands = left.kind === 'chain' && left.operator === text ? left.operands : [left];
  operands.push(right);
  return { kind: 'chain', operator: text, operands, at };
}

import { cached } from '../tables/memo.js';
import { and, type Element, type Expression, FALSE, not, or, type Term } from './expression.js';
import { nodesOf } from './traversal.js';

/**
 * Where a condition's truth rests on a comparison or an element that is undefined, and so counts as false. One operand
 * that is defined can decide a conjunction or a disjunction, as in Kleene's logic.
 */
export function undefinedWhere(root: Expression): Expression {
  const known = new Map<Expression, Expression>();
  const visit = (condition: Expression) => cached(known, condition, () => gapOf(condition));

  function gapOf(condition: Expression): Expression {
    switch (condition.kind) {
      case 'element':
        return isOutOfRange(condition);
      case 'compare':
        return or([condition.left, condition.right].map(lacksValue));
      case 'not':
        return visit(condition.operand);
      case 'xor':
        return or(condition.operands.map(visit));
      case 'and':
      case 'or': {
        const leavesOpen = (operand: Expression) =>
          or([visit(operand), condition.kind === 'and' ? operand : not(operand)]);
        return and([or(condition.operands.map(visit)), ...condition.operands.map(leavesOpen)]);
      }
      default:
        return FALSE;
    }
  }
  return visit(root);
}

function lacksValue(term: Term): Expression {
  const mayLack = [...nodesOf(term)].some(
    (node) => node.kind === 'element' || (node.kind === 'arithmetic' && !['+', '-', '*'].includes(node.operator)),
  );
  return mayLack ? not({ kind: 'compare', operator: '=', left: term, right: term }) : FALSE;
}

function isOutOfRange({ index, first, elements }: Element): Expression {
  const compared = (operator: '>=' | '<', bound: number) =>
    ({ kind: 'compare', operator, left: index, right: { kind: 'number', value: BigInt(bound) } }) as const;
  return not(and([compared('>=', first), compared('<', first + elements.length)]));
}

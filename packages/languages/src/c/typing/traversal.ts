import { tick } from '@moped/system';
import type { Expression, Initialiser, Statement } from './tree.js';

export interface Visitor {
  /** Its operands are passed over if this gives false. */
  expression(expression: Expression): boolean | undefined;
  statement?(statement: Statement): void;
}

/** Visits each part before those inside it, in the order of the text. */
export function visitStatement(statement: Statement | undefined, visitor: Visitor): void {
  if (!statement) return;
  tick();
  visitor.statement?.(statement);
  if ('value' in statement) visitExpression(statement.value, visitor);
  if (statement.kind === 'block') for (const item of statement.items) visitStatement(item, visitor);
  else if (statement.kind === 'declare') visitInitialiser(statement.initialiser ?? statement.lengths, visitor);
  else if (statement.kind === 'switch') visitStatement(statement.body, visitor);
  else if (statement.kind === 'if') {
    for (const { value, body } of statement.arms) {
      visitExpression(value, visitor);
      visitStatement(body, visitor);
    }
    visitStatement(statement.otherwise, visitor);
  } else if (statement.kind === 'loop') {
    visitExpression(statement.test.value, visitor);
    visitStatement(statement.body, visitor);
    visitExpression(statement.next?.value, visitor);
  }
}

export function visitExpression(expression: Expression | undefined, visitor: Visitor): void {
  tick();
  if (!expression || visitor.expression(expression) === false) return;
  if ('operands' in expression) for (const operand of expression.operands) visitExpression(operand, visitor);
  else if (expression.kind === 'literal') visitInitialiser(expression.initialiser, visitor);
  else if (expression.kind === 'statements') {
    visitStatement(expression.block, visitor);
    visitExpression(expression.last?.value, visitor);
  }
}

export function visitInitialiser(initialiser: Initialiser | undefined, visitor: Visitor): void {
  for (const { value } of initialiser ?? []) visitExpression(value, visitor);
}

/** The first part of the expression that passes the test. */
export function findPart(whole: Expression, test: (part: Expression) => boolean): Expression | undefined {
  let found: Expression | undefined;
  visitExpression(whole, {
    expression(part) {
      if (!found && test(part)) found = part;
      return !found;
    },
  });
  return found;
}

import type { Configuration } from '../semantics/configurations.js';
import type { Place } from './flow.js';
import { beginsWithOperands, hasCall, takesSeveralSteps } from './inner-calls.js';
import type { ProgramMeaning } from './meaning.js';
import { visits } from './survey.js';
import { type Expression, expressionsOf, partsOf } from './tree.js';

const reads = (expression: Expression) => partsOf(expression).some(({ op }) => op === 'variable');
const isNumeric = ({ op }: Expression) => ['number', '+', '-', '*.', '/', '%', '&.', '^.', '|.'].includes(op);

function formsOfExpression({ op, operands = [], index }: Expression): (string | false)[] {
  const isQuantifier = op === 'A' || op === 'E';
  return [
    ['&.', '^.', '|.'].includes(op) && `bitwise ${op[0]}`,
    op === '?:' && operands.slice(1).some(reads) && operands.some(isNumeric) && 'integer ?:',
    isQuantifier && operands.slice(0, 2).some(reads) && 'variable bound',
    isQuantifier && operands.some(hasCall) && 'call in a bound',
    ['&', '|', '=>', '?:', 'schoose'].includes(op) && operands.slice(1).some(hasCall) && `call after ${op}`,
    op === 'call' && operands.some(hasCall) && 'call in an argument',
    !!index && hasCall(index) && 'call in an index',
  ];
}

function formsOfStatement(model: ProgramMeaning, place: Place): (string | false)[] {
  const { action, procedure, line } = place;
  const first = model.firstActionOf(place);
  const readsIndex = action.indices?.some((index) => index && reads(index));
  const twins = model.places.filter(
    (other) => action.call && JSON.stringify(other.action.call) === JSON.stringify(action.call),
  );
  return [
    action.kind,
    takesSeveralSteps(action) && `call in ${action.kind}`,
    beginsWithOperands(first, model.declarationsOf(procedure)) && 'operand left of a call',
    !!action.indices?.some(hasCall) && "call in a target's index",
    first.kind !== action.kind &&
      (readsIndex ? 'result to a global index' : !action.indices.some(hasCall) && 'result to a narrower target'),
    action.kind === 'return' && action.values.length === 1 && procedure.results > 1 && 'several results passed on',
    twins.some((other) => other.line !== line) && 'starts with the same text',
  ];
}

/** The forms of the language in the statements that are reached, so that a campaign can tell what it has tested. */
export function formsReached(model: ProgramMeaning, configurations: Configuration[]): string[] {
  const forms = visits(model, configurations).flatMap(([place, reached]) => {
    if (reached.length === 0) return [];
    const isAgainAtEntry = (at: Configuration) => !model.isNew(at) && model.actionAt(at) === place.action;
    return [
      ...formsOfStatement(model, place),
      ...expressionsOf(place.action).flatMap(partsOf).flatMap(formsOfExpression),
      reached.some((at) => model.isNew(at)) && reached.some(isAgainAtEntry) && 'back at the first statement',
    ];
  });
  return [...new Set(forms.filter(Boolean))];
}

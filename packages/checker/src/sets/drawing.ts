import { GlobalSearch } from '@moped/pushdown';
import {
  cached,
  type Expression,
  type GuardedAutomaton,
  type GuardedEdge,
  Meter,
  type Model,
  NONE,
  referencesOf,
  solutionsOf,
  TRUE,
} from '@moped/system';
import type { Graph } from '../api/result.js';

const MAX_LISTED_VALUES = 8;
const MAX_GUARD_LENGTH = 2000;

export function drawSet(model: Model, { first, empty, rest, accepting }: GuardedAutomaton): Graph {
  const controls = [...new Set([...first.keys(), ...empty.keys()])];
  const texts = new Map<Expression, string>();
  const names = new Map<number, string>();
  const simplify = new GlobalSearch({}, new Meter()).simplifier(model.system);
  const labelled = (name: string, given: Expression, symbol: number) => {
    const guard = simplify(given, symbol);
    return guard === TRUE ? name : `${name} (${cached(texts, guard, () => describe(guard))})`;
  };
  const edgesFrom = (from: number, edges: readonly GuardedEdge[] = []) =>
    edges.map(({ symbol, guard, to }) => ({
      from,
      to: controls.length + to,
      label: labelled(
        cached(names, symbol, () => model.describeSymbol(symbol).name),
        guard,
        symbol,
      ),
    }));
  const guardedEmpty = [...empty].filter(([, guard]) => guard !== TRUE);
  const end = controls.length + rest.length;
  return {
    kind: 'automaton',
    nodes: [
      ...controls.map((control) => ({
        label: model.controlName(control),
        initial: true,
        accepting: empty.get(control) === TRUE,
      })),
      ...accepting.map((isAccepting, state) => ({ label: `#${state + 1}`, accepting: isAccepting })),
      ...(guardedEmpty.length > 0 ? [{ label: 'empty', accepting: true }] : []),
    ],
    edges: [
      ...controls.flatMap((control, from) => edgesFrom(from, first.get(control))),
      ...rest.flatMap((edges, state) => edgesFrom(controls.length + state, edges)),
      ...guardedEmpty.map(([control, guard]) => ({
        from: controls.indexOf(control),
        to: end,
        label: labelled('ε', guard, NONE),
      })),
    ],
  };
}

/** A few values of integers are listed. Otherwise the guard is a formula, in which `x#2` is the digit of x worth 4. */
export function describe(guard: Expression): string {
  const variables = [...new Set(referencesOf(guard).map(({ variable }) => variable))];
  const solutions = variables.some(({ type }) => type === 'int')
    ? solutionsOf(guard, variables, MAX_LISTED_VALUES + 1)
    : undefined;
  if (solutions && solutions.length <= MAX_LISTED_VALUES) {
    const term = (values: bigint[]) =>
      variables.map(({ name, type }, at) =>
        type === 'int' ? `${name}=${values[at]}` : values[at] ? name : `!${name}`,
      );
    return solutions.map((values) => term(values).join(' & ')).join(' | ');
  }
  let text = '';
  const write = (expression: Expression, inside?: 'and' | 'or') => {
    if (text.length > MAX_GUARD_LENGTH) return;
    if (expression.kind === 'variable') text += expression.variable.name;
    else if (expression.kind === 'bit') text += `${expression.of.variable.name}#${expression.position}`;
    else if (expression.kind === 'not') {
      text += '!';
      write(expression.operand, 'and');
    } else if (expression.kind === 'and' || expression.kind === 'or') {
      const isEnclosed = inside === 'and' && expression.kind === 'or';
      text += isEnclosed ? '(' : '';
      for (const [at, operand] of expression.operands.entries()) {
        text += at === 0 ? '' : expression.kind === 'and' ? ' & ' : ' | ';
        write(operand, expression.kind);
      }
      text += isEnclosed ? ')' : '';
    }
  };
  write(guard);
  return text.length > MAX_GUARD_LENGTH ? `${text.slice(0, MAX_GUARD_LENGTH)}…` : text;
}

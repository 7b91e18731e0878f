import { type Assertion, cached, type Expression, FALSE, type Model, or } from '@moped/system';

/** The same program, in which only the chosen assertions count as such. The others still discard their paths. */
export function withAssertions<M extends Model>(model: M, isChosen: (assertion: Assertion) => boolean): M {
  const { outline } = model;
  if (!outline) return model;
  const bySymbol = new Map<number, Expression[]>();
  for (const { symbol, failure } of outline.assertions().filter(isChosen))
    cached(bySymbol, symbol, () => []).push(failure);
  const failures = new Map(Array.from(bySymbol, ([symbol, each]) => [symbol, or(each)]));
  return {
    ...model,
    outline: {
      ...outline,
      hasImplicitAssertions: true,
      assertions: (symbol) => outline.assertions(symbol).filter(isChosen),
    },
    failingAssertions: {
      conditionAt: (_control, symbol) => failures.get(symbol) ?? FALSE,
      heads: () => Array.from(failures.keys(), (symbol) => ({ control: 0, symbol })),
    },
  };
}

import { type Assertion, and, FALSE, NONE, type Outline } from '@moped/system';
import type { FlowBuilder } from './flow.js';

/** Lists nothing until it is asked. */
export function outlineOf(flow: FlowBuilder): Outline {
  const { symbols, tables } = flow;
  const { source } = tables.reporter;
  const placed = (symbol: number) => ({
    symbol,
    location: source.locate(symbols.spanOf(symbol)),
    text: symbols.textOf(symbol),
  });
  const guardOf = (action: number) =>
    action === NONE
      ? FALSE
      : and(tables.actions.actions[action].constraints.flatMap(({ condition, defines }) => (defines ? [] : condition)));

  function assertionsAt(symbol: number): Assertion[] {
    const failure = flow.assertions.get(symbol);
    const implicit = (flow.implicit.get(symbol) ?? [])
      .toSorted((a, b) => a.at.start - b.at.start)
      .map(({ kind, at, text, condition, gap }) => ({
        kind,
        ...(gap && { gap }),
        symbol,
        location: tables.reporter.locate(at),
        text,
        failure: condition,
      }));
    return failure ? [{ kind: 'assert', ...placed(symbol), failure }, ...implicit] : implicit;
  }

  const asserting = () => [...new Set([...flow.assertions.keys(), ...flow.implicit.keys()])].sort((a, b) => a - b);

  /** A call must satisfy the `enforce` of its callee, and any other step that of its own procedure. */
  function enforceAt(symbol: number) {
    const { rules } = flow;
    const push = symbols.isReturnPoint(symbol + 1) ? rules.symbol.indexOf(symbol) : NONE;
    const { enforce } = symbols.procedureOf(push === NONE ? symbol : rules.nextSymbol[push]);
    return enforce && { location: source.locate(enforce), text: symbols.textIn(enforce) };
  }

  function obstacleAt(symbol: number) {
    const { location, text } = placed(symbols.isReturnPoint(symbol) ? symbol - 1 : symbol);
    const keyword = symbols.wording.blockerIn(text);
    const enforce = keyword === 'assume' ? undefined : enforceAt(symbol);
    if (enforce && !keyword) return { name: `this 'enforce', at the statement on line ${location.line}`, ...enforce };
    const own = keyword ? `this '${keyword}'` : 'this statement';
    return { name: enforce ? `${own}, or the 'enforce' on line ${enforce.location.line}` : own, text, location };
  }

  return {
    locate: (symbol) => placed(symbol).location,
    endOf: (symbol) => placed(symbols.procedureOf(symbol).limit - 1).location,
    obstacleAt,
    isLibrary: (symbol) => symbols.unlisted.has(symbols.procedureOf(symbol).limit - 1),
    hasImplicitAssertions: flow.implicit.size > 0,
    hasGaps: [...flow.implicit.values()].some((failures) => failures.some(({ gap }) => gap)),
    assertions: (symbol) => (symbol === undefined ? asserting() : [symbol]).flatMap(assertionsAt),
    statements: () =>
      symbols.procedures.flatMap(({ name: procedure, entry, limit }) =>
        Array.from({ length: limit - 1 - entry }, (_, index) => entry + index)
          .filter(
            (symbol) =>
              !symbols.isHidden(symbol) && !symbols.unlisted.has(symbol) && !symbols.continuesStatement(symbol),
          )
          .map((symbol) => {
            const span = symbols.wholes.get(symbol) ?? symbols.spanOf(symbol);
            const { file, line, column } = source.locate(span);
            return { symbol, procedure, file, line, column, lastLine: source.lineOf(span.end - 1) };
          }),
      ),
    tests: () =>
      flow.tests
        .filter(({ test }) => !symbols.unlisted.has(test))
        .map(({ test, action, otherwise, at }) => ({
          ...placed(test),
          ...(at && { location: source.locate(at), text: symbols.textIn(at) }),
          canBeTrue: guardOf(action),
          canBeFalse: guardOf(otherwise),
          outcomes: [true, false].filter((outcome) => (outcome ? action : otherwise) !== NONE),
        })),
  };
}

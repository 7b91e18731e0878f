import { NONE, type Threading } from '@moped/system';
import type { FlowBuilder } from '../program/lowering/flow.js';
import type { LoweredProcedure } from '../program/lowering/symbols.js';
import { ATOMIC_PREFIX } from './pitfalls/threads.js';

/** Undefined for a sequential program, unless that `isForced` to be one thread. The calls must be linked. */
export function threadingOf(flow: FlowBuilder, isForced = false): Threading | undefined {
  const { effects, symbols, tables } = flow;
  const main = symbols.proceduresByName.get('main');
  const lineOf = (offset: number) => tables.reporter.source.lineOf(offset);
  const uncalled = (pattern: RegExp) =>
    symbols.procedures.filter(
      (procedure) => pattern.test(procedure.name) && !flow.calls.isCalledFromOutside(procedure),
    );
  // Getafix's convention has no keywords.
  const named = tables.variables.globals.get('atomic');
  const atomicFlag = named && 'cells' in named ? undefined : named;
  const endsOf = (init: LoweredProcedure) =>
    symbols.labels.symbolsNamed('endinit').filter((symbol) => symbols.procedureOf(symbol) === init);
  const init = uncalled(/^init$/i).find((each) => atomicFlag || endsOf(each).length > 0);
  const threads = init ? uncalled(/^thread/i) : [];
  if (init && threads.length > 0) {
    endThreadAt(endsOf(init), flow);
    const atomic = symbols.procedures.filter(({ name }) => name.startsWith(ATOMIC_PREFIX));
    return {
      cause: `by Getafix's convention, the procedure '${threads[0].name}' on line ${lineOf(threads[0].start)}`,
      entries: [...(main ? [main] : []), ...threads].map(({ entry }) => entry),
      init: init.entry,
      effects,
      atomicFlag: atomicFlag?.type === 'bool' ? atomicFlag : undefined,
      atomicSymbols: new Set(
        atomic.flatMap(({ entry, limit }) => Array.from({ length: limit - entry }, (_, at) => entry + at)),
      ),
    };
  }
  const [rule] = [...effects].find(([, { kind }]) => kind === 'start' || kind === 'end') ?? [];
  if ((rule === undefined && !isForced) || !main) return undefined;
  const cause =
    rule === undefined ? 'the question' : `the statement on line ${lineOf(symbols.startOf(flow.rules.symbol[rule]))}`;
  return { cause, entries: [main.entry], effects, atomicSymbols: new Set() };
}

/** The statements at these symbols do not run, whatever they are. */
function endThreadAt(ends: readonly number[], { rules, effects, assertions, implicit }: FlowBuilder): void {
  for (const symbol of ends) {
    assertions.delete(symbol);
    implicit.delete(symbol);
    // A statement that always blocks has no rule.
    if (!rules.symbol.subarray(0, rules.count).includes(symbol)) rules.add(0, symbol, 0, NONE, NONE, 0, 0);
  }
  for (let rule = 0; rule < rules.count; rule++) {
    if (!ends.includes(rules.symbol[rule])) continue;
    [rules.nextSymbol[rule], rules.savedSymbol[rule], rules.action[rule]] = [NONE, NONE, 0];
    effects.set(rule, { kind: 'end' });
  }
}

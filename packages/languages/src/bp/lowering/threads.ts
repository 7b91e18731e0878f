import { type Action, type Broadcast, NONE, type Threading, type Variable, variablesOf } from '@moped/system';
import type { FlowBuilder } from './flow.js';
import type { Tables } from './resolver.js';
import type { Procedure, SymbolTable } from './symbols.js';

/** A statement with such a label runs in a new thread. */
export const ASYNC_LABEL = /^ASYNC_/;
/** In Getafix's convention, a procedure whose name begins so is not interrupted. */
export const ATOMIC_PREFIX = '__VERIFIER_atomic_';

/** Undefined for a sequential program, unless that `isForced` to be one thread. The calls must be linked. */
export function threadingOf(
  symbols: SymbolTable,
  flow: FlowBuilder,
  tables: Tables,
  isForced = false,
): Threading | undefined {
  const { effects } = flow;
  const main = symbols.proceduresByName.get('main');
  const lineOf = (offset: number) => tables.reporter.source.lineOf(offset);
  const uncalled = (pattern: RegExp) =>
    symbols.procedures.filter(
      (procedure) => pattern.test(procedure.name) && !flow.calls.isCalledFromOutside(procedure),
    );
  // Getafix's convention has no keywords.
  const atomicFlag = tables.variables.globals.get('atomic');
  const endsOf = (init: Procedure) =>
    symbols.labels.symbolsNamed('endinit').filter((symbol) => symbols.procedureOf(symbol) === init);
  const init = uncalled(/^init$/i).find((each) => atomicFlag || endsOf(each).length > 0);
  const threads = init ? uncalled(/^thread/i) : [];
  if (init && threads.length > 0) {
    endThreadAt(endsOf(init), flow, tables);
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

/** An action's parts that speak of the running thread alone, and the others, if there are any. */
export function withoutBroadcast(
  action: Action,
  twins: ReadonlyMap<Variable, Variable>,
): { own: Action; broadcast?: Broadcast } {
  if (twins.size === 0) return { own: action };
  const isTheirs = (variable: Variable) => twins.has(variable);
  const writes = action.writes.filter(isTheirs);
  const constraints = action.constraints.filter(({ condition }) => variablesOf(condition).some(isTheirs));
  const mentioned = [...writes, ...constraints.flatMap(({ condition }) => variablesOf(condition).filter(isTheirs))];
  if (mentioned.length === 0) return { own: action };
  return {
    own: {
      writes: action.writes.filter((each) => !isTheirs(each)),
      constraints: action.constraints.filter((each) => !constraints.includes(each)),
    },
    broadcast: { writes, constraints, theirs: new Map(mentioned.map((twin) => [twin, twins.get(twin) as Variable])) },
  };
}

/** The statements at these symbols do not run, whatever they are. */
function endThreadAt(ends: readonly number[], { rules, effects, assertions }: FlowBuilder, { implicit }: Tables): void {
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

import { type Action, type Broadcast, type Threading, type Variable, variablesOf } from '@moped/system';
import type { FlowBuilder } from './flow.js';
import type { Tables } from './resolver.js';
import type { Procedure, SymbolTable } from './symbols.js';

/** A statement with such a label runs in a new thread. */
export const ASYNC_LABEL = /^ASYNC_/;

/** Undefined for a sequential program. */
export function threadingOf(symbols: SymbolTable, flow: FlowBuilder, tables: Tables): Threading | undefined {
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
    const atomic = symbols.procedures.filter(({ name }) => name.startsWith('__VERIFIER_atomic_'));
    return {
      cause: `by Getafix's convention, the procedure '${threads[0].name}' on line ${lineOf(threads[0].start)}`,
      entries: [...(main ? [main] : []), ...threads].map(({ entry }) => entry),
      init: { entry: init.entry, ends: new Set(endsOf(init)) },
      effects,
      atomicFlag: atomicFlag?.type === 'bool' ? atomicFlag : undefined,
      atomicSymbols: new Set(
        atomic.flatMap(({ entry, limit }) => Array.from({ length: limit - entry }, (_, at) => entry + at)),
      ),
    };
  }
  const [rule] = [...effects].find(([, { kind }]) => kind === 'start' || kind === 'end') ?? [];
  if (rule === undefined || !main) return undefined;
  const cause = `the statement on line ${lineOf(symbols.startOf(flow.rules.symbol[rule]))}`;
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

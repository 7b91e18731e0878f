import { refuseThreads } from '../grammar/concurrency.js';
import type { Calls } from './calls.js';
import type { Tables } from './resolver.js';
import type { SymbolTable } from './symbols.js';

/**
 * Getafix's concurrent programs have no keywords. They have procedures `init` and `thread…` that nothing calls, and a
 * global `atomic` or a label `endinit` in `init`.
 */
export function refuseGetafixThreads(symbols: SymbolTable, calls: Calls, { variables, reporter }: Tables): void {
  const uncalled = (pattern: RegExp) =>
    symbols.procedures.filter((procedure) => pattern.test(procedure.name) && !calls.isCalledFromOutside(procedure));
  const hasEndLabel = (init: unknown) =>
    symbols.labels.symbolsNamed('endinit').some((symbol) => symbols.procedureOf(symbol) === init);
  if (!uncalled(/^init$/i).some((init) => variables.globals.has('atomic') || hasEndLabel(init))) return;
  const [thread] = uncalled(/^thread/i);
  if (thread)
    refuseThreads(
      `by Getafix's convention, the procedure '${thread.name}'`,
      reporter.locate(thread),
      reporter.diagnostics,
    );
}

import { type Diagnostics, InputError } from '@moped/system';
import { suggest } from '../text/suggestions.js';
import type { Linker } from './library/linker.js';
import { PointsTo } from './memory/points-to.js';
import type { TranslationUnit } from './translation-unit.js';
import type { Definition } from './typing/tree.js';

/** A C file has no `main`, and no other start was named. */
export class NoMainError extends InputError {
  /** `entries` are the functions that no other one calls, in source order. */
  constructor(
    diagnostics: InputError['diagnostics'],
    readonly entries: readonly string[],
  ) {
    super(diagnostics);
  }
}

/** The function in which the program starts. */
export function entryOf(unit: TranslationUnit, linker: Linker, given: string | undefined, diagnostics: Diagnostics) {
  const name = given ?? 'main';
  const object = unit.typer.declarations.linked.get(name);
  const definition = (object?.aliasOf ?? object)?.definition;
  if (definition) return definition;
  const defined = Array.from(unit.typer.functions, (each) => each.definition as Definition);
  const message = `no function '${name}' is defined, where the program is to start`;
  if (given !== undefined) return diagnostics.fail(message, undefined, suggest(name, namesOf(defined)));
  const entries = namesOf(uncalledAmong(defined, unit, linker));
  const example = entries.length > 0 ? `, as in --entry ${entries.at(-1)}` : '';
  const start = unit.files.source().locate({ start: 0, end: 0 });
  diagnostics.error(message, start, `write one, or start in another function${example}`);
  throw new NoMainError(diagnostics.items, entries);
}

const namesOf = (definitions: readonly Definition[]) => definitions.map(({ name }) => name);

/** All of them, if each is called by another. */
function uncalledAmong(defined: readonly Definition[], { model }: TranslationUnit, linker: Linker) {
  if (defined.length === 0) return defined;
  const { calls } = new PointsTo(model, linker, defined);
  const called = new Set([...calls].flatMap(([caller, callees]) => [...callees].filter((each) => each !== caller)));
  const uncalled = defined.filter((each) => !called.has(each));
  return uncalled.length > 0 ? uncalled : defined;
}

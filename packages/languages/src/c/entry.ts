import { type Diagnostics, InputError } from '@moped/system';
import { suggest } from '../text/suggestions.js';
import type { Linker } from './library/linker.js';
import { PointsTo } from './memory/points-to.js';
import { narrowed } from './preprocessing/files.js';
import type { TranslationUnit } from './translation-unit.js';
import type { Definition } from './typing/tree.js';

/** A C file has no `main`, and no other start was named. */
export class NoMainError extends InputError {
  /** `start` suggests a function to start in, and names those that no run from there can call. */
  constructor(
    diagnostics: InputError['diagnostics'],
    readonly start: { readonly entry: string; readonly unreached: readonly string[] } | undefined,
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
  const misspelt = suggest(name, namesOf(defined));
  if (given !== undefined) return diagnostics.fail(message, undefined, misspelt);
  const start = defined.length > 0 ? startAmong(defined, unit, linker) : undefined;
  const example = start ? `, as in --entry ${start.entry}` : '';
  const hint = `${misspelt ? `${misspelt} Otherwise ` : ''}write one, or start in another function${example}`;
  diagnostics.error(message, unit.files.source().locate({ start: 0, end: 0 }), hint);
  throw new NoMainError(diagnostics.items, start);
}

const namesOf = (definitions: readonly Definition[]) => definitions.map(({ name }) => name);

/** The last function that no other calls, or else the last of all. */
function startAmong(defined: readonly Definition[], { model }: TranslationUnit, linker: Linker) {
  const { calls } = new PointsTo(model, linker, defined);
  const called = new Set([...calls].flatMap(([caller, callees]) => [...callees].filter((each) => each !== caller)));
  const entry = defined.findLast((each) => !called.has(each)) ?? defined[defined.length - 1];
  const reached = new PointsTo(model, linker, [entry]).calls;
  return { entry: entry.name, unreached: namesOf(defined.filter((each) => !reached.has(each))) };
}

/** A start other than `main` gets no memory to work on, which its user may not expect. */
export function warnOfPointerArguments(
  { name, parameters }: Definition,
  { files }: TranslationUnit,
  diagnostics: Diagnostics,
) {
  const pointer = parameters.find(({ type }) => type.kind === 'pointer');
  if (!pointer || name === 'main') return;
  diagnostics.warning(
    `the run starts in '${name}', so '${pointer.name}' is null or cannot be followed`,
    files.source().locate(narrowed(pointer.at)),
    'write a main that declares the data and passes it',
  );
}

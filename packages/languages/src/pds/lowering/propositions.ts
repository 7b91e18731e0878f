import { constant, type Diagnostics, FALSE, type HeadSet, type Location, NONE } from '@moped/system';
import type { NameTable } from '../../text/name-table.js';
import { suggest } from '../../text/suggestions.js';

interface Vocabulary {
  readonly controls: NameTable;
  readonly symbols: NameTable;
  readonly atoms: ReadonlyMap<string, ReadonlySet<number>>;
}

const NOWHERE: HeadSet = { conditionAt: () => FALSE, heads: () => [] };

/** A name that is several of control location, stack symbol and atom holds where any of them does. */
export function findProposition(
  vocabulary: Vocabulary,
  name: string,
  location: Location,
  diagnostics: Diagnostics,
): HeadSet | undefined {
  const { controls, symbols, atoms } = vocabulary;
  const named = controls.find(name);
  const symbol = symbols.find(name);
  const tops = new Set([...(atoms.get(name) ?? []), ...(symbol === undefined ? [] : [symbol])]);
  if (named !== undefined || tops.size > 0) {
    return {
      conditionAt: (control, top) => constant(control === named || tops.has(top)),
      *heads() {
        for (const control of controls.named())
          for (const top of control === named ? [...symbols.named(), NONE] : tops) yield { control, symbol: top };
      },
    };
  }
  if (name.includes(':')) return findHead(vocabulary, name, location, diagnostics);
  const hint = /^(call|return)\(/.test(name)
    ? 'only a program has procedures'
    : suggest(name, [...controls.names(), ...symbols.names(), ...atoms.keys()]);
  diagnostics.error(`unknown proposition '${name}'`, location, hint ?? 'name a control location, stack symbol or atom');
  return undefined;
}

function findHead(
  { controls, symbols }: Vocabulary,
  name: string,
  location: Location,
  diagnostics: Diagnostics,
): HeadSet {
  function find(table: NameTable, what: string, part: string): number | undefined {
    const found = table.find(part);
    if (found === undefined)
      diagnostics.warning(
        `the model has no ${what} '${part}', so '${name}' never holds`,
        location,
        suggest(part, table.names()),
      );
    return found;
  }

  const colon = name.indexOf(':');
  const control = find(controls, 'control location', name.slice(0, colon));
  const symbol = find(symbols, 'stack symbol', name.slice(colon + 1));
  if (control === undefined || symbol === undefined) return NOWHERE;
  return { conditionAt: (at, top) => constant(at === control && top === symbol), heads: () => [{ control, symbol }] };
}

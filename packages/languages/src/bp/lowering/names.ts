import type { Diagnostics, Location } from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import type { SymbolTable } from './symbols.js';

const PROCEDURES_IN_A_NOTE = 5;

/** Finds what the names in a query or a stack pattern stand for. */
export class Names {
  constructor(private readonly symbols: SymbolTable) {}

  /** The statements with a label, given as `label` or `procedure:label`. An unknown one is reported. */
  statements(name: string, location: Location, diagnostics: Diagnostics): readonly number[] | undefined {
    const found = this.labelled(name, location, diagnostics);
    if (!found) diagnostics.error(`unknown label '${name}'`, location, this.hintFor(name, []));
    return found;
  }

  /** All frames of a procedure, or else those at a label. A frame stands at a call until the callee returns. */
  frames(name: string, location: Location, diagnostics: Diagnostics): readonly number[] {
    const { symbols } = this;
    const procedure = symbols.proceduresByName.get(name);
    if (procedure)
      return Array.from({ length: procedure.limit - procedure.entry }, (_, index) => procedure.entry + index);
    const found = this.labelled(name, location, diagnostics);
    if (found) return found.flatMap((symbol) => (symbols.isReturnPoint(symbol + 1) ? [symbol, symbol + 1] : [symbol]));
    diagnostics.error(
      `unknown procedure or label '${name}'`,
      location,
      this.hintFor(name, symbols.proceduresByName.keys()),
    );
    return [];
  }

  private labelled(name: string, location: Location, diagnostics: Diagnostics): readonly number[] | undefined {
    const { procedure, label } = split(name);
    const all = this.symbols.labels.symbolsNamed(label);
    const found = procedure === undefined ? all : all.filter((symbol) => this.procedureName(symbol) === procedure);
    const procedures = [...new Set(found.map((symbol) => this.procedureName(symbol)))];
    if (procedures.length > 1) {
      const listed = procedures.slice(0, PROCEDURES_IN_A_NOTE);
      const list = `${listed.join(', ')}${procedures.length > listed.length ? ', …' : ''}`;
      const message = `'${name}' means that label in all ${procedures.length} procedures that have it (${list})`;
      diagnostics.note(message, location, `write '${listed[0]}:${name}' for one of them`);
    }
    return found.length > 0 ? found : undefined;
  }

  private hintFor(name: string, others: Iterable<string>): string | undefined {
    const { symbols } = this;
    const { procedure, label } = split(name);
    const labels = symbols.labels.all();
    const qualified = (symbol: number, text: string) => `${this.procedureName(symbol)}:${text}`;
    if (procedure === undefined) {
      if (symbols.proceduresByName.has(name))
        return `'${name}' is a procedure: 'stack(${name} .*)' holds while it runs`;
      const spelling = suggest(name, [...new Set(labels.map((each) => each.name)), ...others]);
      return (
        spelling ?? (labels.length > 0 ? undefined : `the program has no labels; write '${name}:' before a statement`)
      );
    }
    const spelling = suggest(
      name,
      labels.map((known) => qualified(known.symbol, known.name)),
    );
    if (spelling) return spelling;
    const [elsewhere] = this.symbols.labels.symbolsNamed(label);
    if (elsewhere !== undefined) return `did you mean '${qualified(elsewhere, label)}'?`;
    return symbols.proceduresByName.has(procedure)
      ? `write '${label}:' before a statement of '${procedure}'`
      : `there is no procedure '${procedure}'`;
  }

  private procedureName(symbol: number): string {
    return this.symbols.procedureOf(symbol).name;
  }
}

/** A colon within braces is part of a name. */
function split(name: string): { procedure: string | undefined; label: string } {
  const colon = name.indexOf(':', name.startsWith('{') ? name.indexOf('}') : 0);
  return { procedure: colon < 0 ? undefined : name.slice(0, colon), label: name.slice(colon + 1) };
}

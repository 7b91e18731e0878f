import type { Diagnostics, Location } from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import type { SymbolTable } from './symbols.js';

const PROCEDURES_IN_A_NOTE = 5;

/** Finds what the names in a query or a stack pattern stand for. */
export class Names {
  private hasWarnedOfReturn = false;

  constructor(
    private readonly symbols: SymbolTable,
    private readonly returns: ReadonlyMap<number, unknown>,
  ) {}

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
    if (found) return found.flatMap((symbol) => symbols.stepsFrom(symbol));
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
    if (!this.hasWarnedOfReturn) this.warnOfReturn(label, found, location, diagnostics);
    return found.length > 0 ? found : undefined;
  }

  /** A label at `end` looks like a procedure's only way out. */
  private warnOfReturn(label: string, places: readonly number[], location: Location, diagnostics: Diagnostics): void {
    const { symbols } = this;
    const labelled = new Set(places);
    for (const place of places) {
      const { name, entry, limit } = symbols.procedureOf(place);
      for (const symbol of place === limit - 1 ? this.returns.keys() : []) {
        if (symbol < entry || symbol >= place || labelled.has(symbol)) continue;
        this.hasWarnedOfReturn = true;
        diagnostics.warning(
          `the 'return' on line ${symbols.describe(symbol).line} does not pass the label '${label}' at the end of '${name}'`,
          location,
          `'return(${name})' holds at every way out; or write '${label}:' before each 'return' too`,
        );
        return;
      }
    }
  }

  private hintFor(name: string, others: Iterable<string>): string | undefined {
    const { symbols } = this;
    const { procedure, label } = split(name);
    const labels = symbols.labels.all();
    const qualified = (symbol: number, text: string) => `${this.procedureName(symbol)}:${text}`;
    if (procedure === undefined) {
      if (symbols.proceduresByName.has(name))
        return `'${name}' is a procedure: 'call(${name})' holds as it begins, and 'stack(${name} .*)' while it runs`;
      const spelling = suggest(name, [...new Set(labels.map((each) => each.name)), ...others]);
      const advice = labels.length > 0 ? undefined : `the program has no labels; write '${name}:' before a statement`;
      return spelling ?? symbols.wording.whyNoLabel(name) ?? advice;
    }
    const spelling = suggest(
      name,
      labels.map((known) => qualified(known.symbol, known.name)),
    );
    if (spelling) return spelling;
    const [elsewhere] = this.symbols.labels.symbolsNamed(label);
    if (elsewhere !== undefined) return `did you mean '${qualified(elsewhere, label)}'?`;
    if (label === 'call' && symbols.proceduresByName.has(procedure)) return `did you mean 'call(${procedure})'?`;
    return symbols.proceduresByName.has(procedure)
      ? (symbols.wording.whyNoLabel(label) ?? `write '${label}:' before a statement of '${procedure}'`)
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

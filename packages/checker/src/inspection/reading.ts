import { type Diagnostic, type Model, NONE } from '@moped/system';
import type { ModelSource, Options } from '../api/request.js';
import { Inquiry } from '../inquiry.js';

/** What reading a model tells, without a search. */
export interface ModelReading {
  readonly isProgram: boolean;
  readonly hasThreads: boolean;
  /** Its answers assume that nothing else changes `volatile` memory. */
  readonly usesVolatile: boolean;
  /** Names that can be asked for as targets. */
  readonly targets: readonly string[];
  readonly notes: readonly Diagnostic[];
}

export function readModel(source: ModelSource, options: Options): ModelReading {
  const readingOf = ({ model, diagnostics }: Inquiry) => ({
    isProgram: model.isProgram,
    hasThreads: model.threads !== undefined,
    usesVolatile: model.volatileAccess !== undefined,
    targets: [...new Set(model.isProgram ? labelsOf(model) : headsOf(model))],
    notes: diagnostics.items,
  });
  return Inquiry.run(source, options, readingOf, { hasOwnStart: options.from === undefined, takesThreads: true });
}

function labelsOf(model: Model): string[] {
  return Array.from({ length: model.system.symbolCount }, (_, symbol) => symbol)
    .filter((symbol) => model.occurs(symbol, 'top'))
    .map((symbol) => model.describeSymbol(symbol))
    .flatMap(({ procedure, labels = [] }) => labels.map((label) => `${procedure}:${label}`));
}

function* headsOf(model: Model): Iterable<string> {
  const { rules } = model.system;
  for (let rule = 0; rule < rules.count; rule++) {
    for (const [control, symbol] of [
      [rules.control[rule], rules.symbol[rule]],
      [rules.nextControl[rule], rules.nextSymbol[rule]],
    ]) {
      if (symbol !== NONE && !model.isHidden(control, symbol))
        yield `${model.controlName(control)}:${model.describeSymbol(symbol).name}`;
    }
  }
}

import { type Atom, type Formulas, Substitution, type Term, type Unknown } from '@moped/prover';
import { cached, NONE, type Variable } from '@moped/system';
import type { Executor } from '../execution/executor.js';
import type { ProgramPoint } from '../execution/points.js';
import { rangeOf, type Values } from '../execution/state.js';

/** A variable as predicates mention it: a global, a local of one procedure, or the value of either at the entry. */
export interface Name {
  readonly variable: Variable;
  readonly atEntry: boolean;
  /** For a local, a symbol of its procedure. Otherwise NONE. */
  readonly symbol: number;
}

/** Gives each name an unknown of its own, with a negative index, so that predicates are formulas like any other. */
export class Vocabulary {
  private readonly unknowns = new Map<string, Map<Variable, Unknown>>();
  private readonly names = new Map<Unknown, Name>();
  private readonly byPoint = new Map<ProgramPoint, readonly Unknown[]>();

  constructor(private readonly executor: Executor) {}

  nameOf(unknown: Unknown): Name | undefined {
    return this.names.get(unknown);
  }

  /** For the point's list of values. */
  unknownsAt(point: ProgramPoint): readonly Unknown[] {
    return cached(this.byPoint, point, () => {
      const { variables, entryCount, calls, globals, frames } = point;
      return [
        ...variables
          .slice(0, entryCount)
          .map((variable) => this.unknownOf(variable, calls.entry?.symbol ?? NONE, true)),
        ...globals.variables.map((variable) => this.unknownOf(variable, NONE, false)),
        ...frames.flatMap(({ variables: locals, symbol }) =>
          locals.map((local) => this.unknownOf(local, symbol, false)),
        ),
      ];
    });
  }

  termsAt(point: ProgramPoint): Term[] {
    return this.unknownsAt(point).map((unknown) => this.executor.prover.terms.of(unknown));
  }

  unknownOf(variable: Variable, symbol: number, atEntry: boolean): Unknown {
    const { flow, prover } = this.executor;
    const owner = variable.isGlobal ? NONE : symbol;
    const own = cached(this.unknowns, `${flow.procedureOf[owner]} ${atEntry}`, () => new Map<Variable, Unknown>());
    return cached(own, variable, () => {
      const unknown = prover.terms.unknown(~this.names.size, rangeOf(variable));
      this.names.set(unknown, { variable, atEntry, symbol: owner });
      return unknown;
    });
  }
}

/** Puts values in place of the names of a point. */
export function instanceOf(formulas: Formulas, names: readonly Unknown[], values: Values): Substitution {
  const valueOfName = new Map<Atom, Term | undefined>(names.map((name, at) => [name, values[at]]));
  return new Substitution(formulas, (atom) => valueOfName.get(atom));
}

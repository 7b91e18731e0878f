import { type Bdd, FALSE } from '@moped/bdd';
import { cached, type Expression, type Variable } from '@moped/system';
import { Decoder } from '../encoding/decoding.js';
import { CURRENT, copies, ENTRY, NEXT, type Role, SAVED } from '../encoding/layout.js';
import type { Saturation } from './saturation.js';

/** A label for people: the equations all hold, and so does the rest. */
export interface LabelReading {
  readonly equations: readonly (readonly [Variable, Variable])[];
  /** Or, where nobody could read it, the size of its diagram. */
  readonly rest: Expression | number;
}

/** In nodes: of a label in which equations are looked for, and of a rest that is spelt out. */
const [LARGEST_SEARCHED, LARGEST_SPELT] = [500, 40];

/** In each pair, the first copy can be left out of a label in which it equals the second. */
const PAIRS = [
  [CURRENT, ENTRY],
  [CURRENT, NEXT],
  [NEXT, ENTRY],
] as const;

/** Reads the labels of a saturation whose slots go by name. `x@entry`, `x@call` and `x@exit` are the copies of `x`. */
export class LabelReader {
  private readonly standIns = new Map<Variable, Variable[]>();
  private readonly decoder: Decoder;

  constructor(private readonly saturation: Saturation) {
    this.decoder = new Decoder(saturation.encoded, 'current', (variable, role) => this.standIn(variable, role));
  }

  read(label: Bdd): LabelReading {
    const { bdd, layout } = this.saturation.encoded;
    const equations: [Variable, Variable][] = [];
    if (bdd.size(label) > LARGEST_SEARCHED) return { equations, rest: bdd.size(label) };
    let rest = label;
    for (const variable of new Set(bdd.support(label).map((each) => layout.digitOf(each).variable))) {
      const slots = layout.slotsOf([], variable);
      for (const [dropped, kept] of PAIRS) {
        if (bdd.andNot(rest, layout.identity(slots, dropped, kept)) !== FALSE) continue;
        const without = bdd.exists(rest, bdd.variableSet(copies(slots, dropped)));
        // Two constants read better than an equation and a constant.
        if (bdd.modelCount(this.projection(without, copies(slots, kept)), copies(slots, kept)) === 1n) continue;
        equations.push([this.standIn(variable, dropped), this.standIn(variable, kept)]);
        rest = without;
      }
    }
    return { equations, rest: bdd.size(rest) > LARGEST_SPELT ? bdd.size(rest) : this.decoder.decode(rest) };
  }

  private projection(set: Bdd, variables: readonly number[]): Bdd {
    const { bdd } = this.saturation.encoded;
    return bdd.exists(set, bdd.variableSet(bdd.support(set).filter((each) => !variables.includes(each))));
  }

  private standIn(variable: Variable, role: Role): Variable {
    const farEnd = this.saturation.direction === 'forward' ? '@entry' : '@exit';
    const suffix = { [CURRENT]: '', [SAVED]: '@saved', [NEXT]: '@call', [ENTRY]: farEnd }[role];
    const byRole = cached(this.standIns, variable, () => []);
    byRole[role] ??= { ...variable, name: variable.name + suffix };
    return byRole[role];
  }
}

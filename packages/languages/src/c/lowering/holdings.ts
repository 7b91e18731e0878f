import { reference, type Variable, type Width } from '@moped/system';
import type * as form from '../../program/form.js';
import { mentions, stored, wrapped } from './terms.js';

/** The cells of a value, in the order of `fieldsOf`. A scalar has one, and `void` none. */
export type Value = readonly form.Integer[];

/** A value that is needed after something else has been evaluated. */
export interface Held {
  /** Gives it as it must be written now. */
  peek(): Value;
  /** The same, for the last time. */
  release(): Value;
}

class Holding implements Held {
  constructor(
    public terms: Value,
    readonly widths: () => readonly Width[],
    private readonly all: Holding[],
  ) {}

  peek(): Value {
    return this.terms;
  }

  /** The order of the others does not matter. */
  release(): Value {
    const { all } = this;
    const last = all.pop() as Holding;
    if (last !== this) all[all.lastIndexOf(this)] = last;
    return this.terms;
  }
}

/** The values that are held. Where a step ends that would change one, it moves into temporaries. */
export class Holdings {
  private readonly all: Holding[] = [];
  /** The terms that stand for a saved value from the next step on. */
  private readonly saved = new Set<form.Integer>();

  constructor(private readonly temporary: (bits: number) => Variable) {}

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  hold(terms: Value, widths: () => readonly Width[]): Held {
    const holding = new Holding(terms, widths, this.all);
    this.all.push(holding);
    return holding;
  }

  /** Puts a temporary in place of each term that reads an unstable variable, and gives the writes that fill them. */
  save(isUnstable: (variable: Variable) => boolean): [Variable, form.Integer][] {
    const writes: [Variable, form.Integer][] = [];
    for (const holding of this.all) {
      let widths: readonly Width[] | undefined;
      holding.terms = holding.terms.map((term, at) => {
        if (this.saved.has(term) || !mentions(term, isUnstable)) return term;
        widths ??= holding.widths();
        const temporary = this.temporary(widths[at].bits);
        const later = wrapped(reference(temporary), widths[at]);
        writes.push([temporary, stored(term, temporary)]);
        this.saved.add(later);
        return later;
      });
    }
    return writes;
  }

  endStep(): void {
    if (this.saved.size > 0) this.saved.clear();
  }
}

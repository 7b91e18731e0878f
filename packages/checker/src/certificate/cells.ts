import type { Copy, PushdownSystem, Variable } from '@moped/system';
import type { Reader } from './expressions.js';
import { quoted, type Snapshot, VALUES } from './smt.js';

const MAX_NAME_LENGTH = 24;

/** Gives every digit of every variable a cell of its own in a valuation. */
export class Cells {
  private readonly first = new Map<Variable, number>();

  constructor({ globals, scopes }: PushdownSystem) {
    let count = 0;
    for (const variable of new Set([...globals, ...scopes.flat()])) {
      this.first.set(variable, count);
      count += variable.bits;
    }
  }

  /** A function for each variable: to a Boolean, or to an unsigned bit-vector. */
  *definitions(): Iterable<string> {
    for (const variable of this.first.keys()) {
      const { name, type, bits, isGlobal } = variable;
      const digits = this.cellsOf(variable).map((cell) => `(select s ${cell})`);
      const vector = digits.map((digit) => `(ite ${digit} #b1 #b0)`).reduce((low, high) => `(concat ${high} ${low})`);
      const definition = type === 'bool' ? `Bool ${digits[0]}` : `(_ BitVec ${bits}) ${vector}`;
      const remark = `${isGlobal ? 'global' : 'local'} ${quoted(name)}`;
      yield `(define-fun ${this.nameOf(variable)} ((s ${VALUES})) ${definition}) ; ${remark}\n`;
    }
  }

  value(variable: Variable, snapshot: Snapshot): string {
    return `(${this.nameOf(variable)} ${valuationOf(variable, snapshot)})`;
  }

  digit(variable: Variable, position: number, snapshot: Snapshot): string {
    return `(select ${valuationOf(variable, snapshot)} ${this.firstCellOf(variable) + position})`;
  }

  reader(snapshots: Readonly<Record<Copy, Snapshot>>): Reader {
    return {
      value: (variable, copy) => this.value(variable, snapshots[copy]),
      digit: (variable, copy, position) => this.digit(variable, position, snapshots[copy]),
    };
  }

  /** A valuation that takes some variables from `source`, and all others from `base`. */
  overwritten(base: string, variables: readonly Variable[], source: string): string {
    const stores = variables
      .flatMap((each) => this.cellsOf(each))
      .map((cell) => ` ${cell} (select ${source} ${cell}))`);
    return `${'(store '.repeat(stores.length)}${base}${stores.join('')}`;
  }

  /** The number makes it unique; the rest only helps the reader. */
  private nameOf(variable: Variable): string {
    return `v${this.firstCellOf(variable)}_${variable.name.replace(/\W/g, '').slice(0, MAX_NAME_LENGTH)}`;
  }

  private cellsOf(variable: Variable): number[] {
    return Array.from({ length: variable.bits }, (_, position) => this.firstCellOf(variable) + position);
  }

  private firstCellOf(variable: Variable): number {
    return this.first.get(variable) as number;
  }
}

function valuationOf({ isGlobal }: Variable, { globals, locals }: Snapshot): string {
  return isGlobal ? globals : locals;
}

import {
  type Action,
  type ArrayUpdate,
  type Constraint,
  cached,
  compare,
  type Element,
  type Expression,
  equal,
  InternalError,
  literal,
  type Reference,
  TRUE,
  type Variable,
} from '@moped/system';
import type * as form from '../form.js';
import { ARBITRARY, isInteger, partsOf } from '../form.js';
import type { ArrayVariable, Type } from '../variables.js';
import { comparison, exactly } from './arithmetic.js';
import type { Evaluator } from './evaluator.js';
import { type Case, COMPLETE, type Completion, failuresOf, type IntegerValue, type Truth } from './truths.js';

/** A value on its way to a variable. */
export interface Source {
  /** Undefined for any value. */
  readonly value: Truth | IntegerValue | undefined;
  /** Is it a Boolean with a choice in it? */
  readonly chooses: boolean;
}

interface Draft {
  readonly writes: Variable[];
  readonly constraints: Constraint[];
}

/** Without an index, it goes to every cell. */
interface ArrayStore {
  readonly index: IntegerValue | undefined;
  readonly source: Source;
}

const ANY_VALUE: Source = { value: undefined, chooses: false };

/** Turns assignments into actions. */
export class Stores {
  constructor(private readonly evaluator: Evaluator) {}

  /**
   * The action holds only if the evaluation completes, which takes the indices before the values. Where two targets are
   * one cell, the later one counts.
   */
  of(assignments: readonly form.Assignment[]): Action & Completion {
    const { evaluator } = this;
    const { truths } = evaluator;
    const action: Draft = { writes: [], constraints: [] };
    const [indices, values]: Completion[][] = [[], []];
    let byArray: Map<ArrayVariable, ArrayStore[]> | undefined;
    for (const { target, value } of assignments) {
      const holder = target && 'kind' in target ? target.array : target;
      const index = target && 'kind' in target ? evaluator.index(target) : undefined;
      const source = this.source(value, holder);
      if (index) indices.push(truths.completionOf(index));
      if (source.value && failuresOf(source.value).length > 0) values.push(truths.completionOf(source.value));
      if (!holder) continue;
      if ('cells' in holder) {
        byArray ??= new Map();
        cached(byArray, holder, () => []).push({ index, source });
      } else this.assign(holder, source, action);
    }
    for (const [array, stores] of byArray ?? []) {
      if (stores.every(({ index }) => !index || isConstant(index)))
        for (const [cell, source] of toKnownCells(array, stores)) this.assign(cell, source, action);
      else {
        action.writes.push(...array.cells);
        const update = this.updateOf(array, stores);
        for (const [at, condition] of this.toAnyCells(array, stores).entries())
          if (condition !== TRUE)
            action.constraints.push(update ? { condition, update, isFrame: at < array.cells.length } : { condition });
      }
    }
    const { completes, failures } =
      indices.length + values.length > 0 ? truths.inTurn(indices.concat(values)) : COMPLETE;
    return { writes: action.writes, constraints: action.constraints, completes, failures };
  }

  /** `type` is that of the target, if there is one. */
  source(expression: form.Expression, type: Type | undefined): Source {
    const { evaluator } = this;
    if (expression.kind === 'arbitrary') return ANY_VALUE;
    if (!isInteger(expression)) {
      const value = evaluator.truth(expression);
      return { value, chooses: value.kind === 'uncertain' && partsOf(expression).includes(ARBITRARY) };
    }
    const value = evaluator.integer(expression);
    const fits = ({ low, high }: Pick<Case, 'low' | 'high'>) =>
      !type || (low >= 0n && high >> BigInt(type.bits) === 0n);
    if (expression.kind === 'checked' ? fits(expression) : value.cases.every(fits)) return { value, chooses: false };
    throw new InternalError('a value that may not fit is assigned without a check');
  }

  /** The condition that the target has the value, if the evaluation completes. */
  holds(target: Reference | Element, { value, chooses }: Source): Expression {
    const { truths } = this.evaluator;
    const { pool } = truths;
    if (!value) return TRUE;
    if ('cases' in value) return this.inSomeCase(value, ({ term }) => compare('=', target, term));
    if (!chooses || value.kind !== 'uncertain') return pool.iff(target, truths.canBeTrue(value));
    // Where it fails, the target gets a value all the same, so that the constraint defines it.
    const canBeFalse =
      value.failures.length > 0 ? pool.or(value.canBeFalse, pool.not(value.canBeTrue)) : value.canBeFalse;
    return pool.and(pool.or(pool.not(target), value.canBeTrue), pool.or(target, canBeFalse));
  }

  private assign(variable: Variable, source: Source, { writes, constraints }: Draft): void {
    const defines = this.evaluator.truths.pool.next(variable);
    const condition = this.holds(defines, source);
    const isPartial = source.value && 'cases' in source.value && source.value.failures.length > 0;
    writes.push(variable);
    if (condition !== TRUE) constraints.push(isPartial ? { condition } : { condition, defines });
  }

  /** Undefined if an index has several cases, or a Boolean has a choice in it. */
  private updateOf({ cells, first }: ArrayVariable, given: readonly ArrayStore[]): ArrayUpdate | undefined {
    if (given.some(({ index, source }) => index?.cases.length !== 1 || source.chooses)) return undefined;
    const stores = given.map(({ index, source: { value } }) => ({
      index: (index as IntegerValue).cases[0].term,
      alternatives:
        value &&
        ('cases' in value
          ? value.cases.map(({ guard, term }) => ({ guard, value: term }))
          : [{ guard: TRUE, value: this.evaluator.truths.canBeTrue(value) }]),
    }));
    return { elements: cells, first, stores };
  }

  /** First a condition for each cell, then one for each store. */
  private toAnyCells(array: ArrayVariable, given: readonly ArrayStore[]): Expression[] {
    const { evaluator } = this;
    const { pool } = evaluator.truths;
    const indices = array.cells.map((_, at) => exactly(literal(BigInt(array.first + at))));
    const stores = given.flatMap(({ index, source }) =>
      (index ? [index] : indices).map((each) => ({ index: each, source })),
    );
    const isHit = (index: IntegerValue, from: number) =>
      stores
        .slice(from)
        .map((store) => this.inSomeCase(store.index, (a) => this.inSomeCase(index, (b) => comparison('=', a, b))));
    const changed = stores.map(({ index, source }, at) => {
      const stored = this.inSomeCase(index, ({ term }) => this.holds(evaluator.cell(array, term, 'next'), source));
      return pool.or(...isHit(index, at + 1), stored);
    });
    const kept = array.cells.map((cell, at) =>
      pool.or(...isHit(indices[at], 0), equal(pool.next(cell), pool.current(cell))),
    );
    // A store mentions every cell. Conjoined first, it would keep the diagrams of the later cells from being shared.
    return [...kept, ...changed];
  }

  /** The guard of a sole case is left out: it holds if the evaluation completes. */
  private inSomeCase({ cases }: IntegerValue, conditionOf: (each: Case) => Expression): Expression {
    const { pool } = this.evaluator.truths;
    if (cases.length === 1) return conditionOf(cases[0]);
    return pool.chain(
      'or',
      cases.map((each) => pool.and(each.guard, conditionOf(each))),
    );
  }
}

function toKnownCells({ cells, first }: ArrayVariable, stores: readonly ArrayStore[]): Map<Variable, Source> {
  const last = new Map<Variable, Source>();
  for (const { index, source } of stores)
    for (const cell of index ? index.cases.map(({ low }) => cells[Number(low) - first]) : cells) last.set(cell, source);
  return last;
}

function isConstant({ cases }: IntegerValue): boolean {
  return cases.length <= 1 && cases.every(({ term }) => term.kind === 'number');
}

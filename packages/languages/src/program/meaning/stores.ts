import {
  type Action,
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
import { type Case, COMPLETE, type Completion, type IntegerValue } from './truths.js';

/** A value on its way to a variable. */
export interface Source extends Completion {
  /** The condition that the target has the value, if the evaluation completes. */
  givenTo(target: Reference | Element): Expression;
  /** Does some value of the target satisfy that in every state? */
  readonly isTotal: boolean;
}

/** Without an index, it goes to every cell. */
interface ArrayStore {
  readonly index: IntegerValue | undefined;
  readonly source: Source;
}

const ANY_VALUE: Source = { ...COMPLETE, givenTo: () => TRUE, isTotal: true };

/** Turns assignments into actions. */
export class Stores {
  constructor(private readonly evaluator: Evaluator) {}

  /**
   * The action holds only if the evaluation completes, which takes the indices before the values. Where two targets are
   * one cell, the later one counts.
   */
  of(assignments: readonly form.Assignment[]): Action & Completion {
    const { evaluator } = this;
    const indices: Completion[] = [];
    const sources: Source[] = [];
    const stores = new Map<Variable | ArrayVariable, ArrayStore[]>();
    for (const { target, value } of assignments) {
      const element = target && 'kind' in target ? target : undefined;
      const holder = element?.array ?? (target as Variable | ArrayVariable | undefined);
      const store = { index: element && evaluator.index(element), source: this.source(value, holder) };
      if (store.index) indices.push(evaluator.truths.completionOf(store.index));
      if (holder) cached(stores, holder, () => []).push(store);
      sources.push(store.source);
    }
    const writes: Variable[] = [];
    const constraints: Constraint[] = [];
    const assign = ({ givenTo, isTotal }: Source, variable: Variable) => {
      const defines = evaluator.truths.pool.next(variable);
      const condition = givenTo(defines);
      writes.push(variable);
      if (condition !== TRUE) constraints.push(isTotal ? { condition, defines } : { condition });
    };
    for (const [holder, own] of stores) {
      if (!('cells' in holder)) assign(own[own.length - 1].source, holder);
      else if (own.every(({ index }) => !index || isConstant(index))) toKnownCells(holder, own).forEach(assign);
      else {
        writes.push(...holder.cells);
        for (const condition of this.toAnyCells(holder, own)) if (condition !== TRUE) constraints.push({ condition });
      }
    }
    const { completes, failures } = evaluator.truths.inTurn(indices.concat(sources));
    return { writes, constraints, completes, failures };
  }

  /** `type` is that of the target, if there is one. */
  source(value: form.Expression, type: Type | undefined): Source {
    const { evaluator } = this;
    const { truths } = evaluator;
    const { pool } = truths;
    if (value.kind === 'arbitrary') return ANY_VALUE;
    if (isInteger(value)) {
      const integer = evaluator.integer(value);
      const fits = ({ low, high }: Pick<Case, 'low' | 'high'>) =>
        !type || (low >= 0n && high >> BigInt(type.bits) === 0n);
      if (!(value.kind === 'checked' ? fits(value) : integer.cases.every(fits)))
        throw new InternalError('a value that may not fit is assigned without a check');
      const givenTo: Source['givenTo'] = (target) => this.inSomeCase(integer, ({ term }) => compare('=', target, term));
      return { ...truths.completionOf(integer), givenTo, isTotal: integer.failures.length === 0 };
    }
    const truth = evaluator.truth(value);
    const { completes, failures } = truths.completionOf(truth);
    const canBeTrue = truths.canBeTrue(truth);
    if (truth.kind !== 'uncertain' || !partsOf(value).includes(ARBITRARY))
      return { completes, failures, givenTo: (target) => pool.iff(target, canBeTrue), isTotal: true };
    const canBeFalse = failures.length > 0 ? pool.or(truth.canBeFalse, pool.not(canBeTrue)) : truth.canBeFalse;
    const givenTo: Source['givenTo'] = (target) =>
      pool.and(pool.or(pool.not(target), canBeTrue), pool.or(target, canBeFalse));
    return { completes, failures, givenTo, isTotal: true };
  }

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
      const stored = this.inSomeCase(index, ({ term }) => source.givenTo(evaluator.cell(array, term, 'next')));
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

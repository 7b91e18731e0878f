import {
  type Action,
  type Constraint,
  cached,
  compare,
  type Element,
  type Expression,
  equal,
  literal,
  type Reference,
  TRUE,
  type Variable,
} from '@moped/system';
import type * as bp from '../grammar/tree.js';
import { DISCARD } from '../lowering/declarations.js';
import type { Typed } from '../lowering/variables.js';
import { comparison } from './arithmetic.js';
import type { Evaluator } from './evaluator.js';
import type { Amount, Case, Evaluation } from './outcomes.js';
import { hasChoice, tokenOf } from './syntax.js';

/** What a target names. Without an index that is a scalar, or every element of an array. */
export interface Place {
  readonly typed: Typed;
  readonly index: Amount | undefined;
}

/** A value on its way to a variable. */
export interface Source extends Evaluation {
  /** The condition that the target has the value, if the evaluation completes. */
  givenTo(target: Reference | Element): Expression;
  /** Does some value of the target satisfy that in every state? */
  readonly isTotal: boolean;
}

export const ANY_VALUE: Source = { completes: TRUE, failures: [], givenTo: () => TRUE, isTotal: true };

/** Turns targets and values into actions. */
export class Stores {
  constructor(private readonly evaluator: Evaluator) {}

  /** Undefined where a value is discarded, and after a mistake. */
  places(targets: readonly bp.Target[]): (Place | undefined)[] {
    const { evaluator } = this;
    const { variables } = evaluator.tables;
    const seen = new Set<string>();
    return targets.map((target) => {
      const { name, index } = target;
      if (name === DISCARD && !index && !variables.isKnown(name, evaluator.frame)) return undefined;
      const typed = evaluator.variableOf(target, index !== undefined);
      if (!index && seen.has(name))
        evaluator.refuse(target, `'${name}' is assigned twice in one statement`, 'remove one');
      if (!index) seen.add(name);
      else if (hasChoice(index))
        evaluator.refuse(target, "a target's index cannot contain a choice", 'store the index in a variable first');
      return typed && { typed, index: index && evaluator.index(index, typed, target) };
    });
  }

  /** The indices are evaluated before the values. */
  evaluation(places: readonly (Place | undefined)[], sources: readonly Source[]): Evaluation {
    const { outcomes } = this.evaluator;
    return outcomes.inTurn([
      ...places.flatMap((place) => (place?.index ? outcomes.evaluationOf(place.index) : [])),
      ...sources,
    ]);
  }

  /** `holder` names what takes the value. Without one it is discarded, and may have either type. */
  source(
    formula: bp.Formula,
    type: Pick<Variable, 'type' | 'bits'> | undefined,
    holder = '',
    at = tokenOf(formula),
  ): Source {
    const { evaluator } = this;
    const { outcomes, arithmetic, tables } = evaluator;
    const { pool } = outcomes;
    if (formula.kind === 'arbitrary') return ANY_VALUE;
    if ((type?.type ?? evaluator.typeOf(formula)) !== 'int') {
      const truth = evaluator.truth(formula);
      const { canBeTrue, canBeFalse } = truth;
      const value = hasChoice(formula)
        ? ({ kind: 'choice', canBeTrue, canBeFalse: pool.or(canBeFalse, pool.not(canBeTrue)) } as const)
        : canBeTrue;
      return {
        ...outcomes.evaluationOf(truth),
        givenTo: (target) => tables.actions.values.takes(target, value),
        isTotal: true,
      };
    }
    let amount = evaluator.amount(formula);
    if (type) {
      const most = (1n << BigInt(type.bits)) - 1n;
      amount = arithmetic.within(amount, 0n, most, {
        kind: 'overflow',
        at,
        text: `${holder} gets a value from 0 to ${most}`,
      });
    }
    return {
      ...outcomes.evaluationOf(amount),
      givenTo: (target) => this.inSomeCase(amount, ({ term }) => compare('=', target, term)),
      isTotal: amount.failures.length === 0,
    };
  }

  /** The value of a variable that is known to fit. */
  copyOf(variable: Variable): Source {
    const { pool } = this.evaluator.outcomes;
    const value = pool.current(variable);
    return {
      ...ANY_VALUE,
      givenTo: (target) => (variable.type === 'bool' ? pool.iff(target, value) : compare('=', target, value)),
    };
  }

  /** Where two targets are one element, the later one counts. It holds only if the evaluation completes. */
  action(places: readonly (Place | undefined)[], sources: readonly Source[]): Action {
    const byName = new Map<string, (Place & { source: Source })[]>();
    for (const [at, place] of places.entries())
      if (place) cached(byName, place.typed.name, () => []).push({ ...place, source: sources[at] });
    const parts = [...byName.values()].map((stores) =>
      stores.every(({ index }) => !index || isConstant(index)) ? this.toKnownCells(stores) : this.toAnyCells(stores),
    );
    return {
      writes: parts.flatMap(({ writes }) => writes),
      constraints: parts.flatMap(({ constraints }) => constraints),
    };
  }

  assignment(variable: Variable, { givenTo, isTotal }: Source): Constraint[] {
    const target = this.evaluator.outcomes.pool.next(variable);
    const condition = givenTo(target);
    return condition === TRUE ? [] : [{ condition, ...(isTotal && { defines: target }) }];
  }

  private toKnownCells(stores: readonly (Place & { source: Source })[]): Action {
    const last = new Map<Variable, Source>();
    for (const { typed, index, source } of stores) {
      const { cells, first = 0 } = typed;
      for (const cell of index ? index.cases.map(({ low }) => cells[Number(low) - first]) : cells)
        last.set(cell, source);
    }
    return {
      writes: [...last.keys()],
      constraints: [...last].flatMap(([cell, source]) => this.assignment(cell, source)),
    };
  }

  private toAnyCells(given: readonly (Place & { source: Source })[]): Action {
    const { evaluator } = this;
    const { pool } = evaluator.outcomes;
    const { typed } = given[0];
    const { cells, first = 0 } = typed;
    const indices = cells.map(
      (_, at): Amount => ({ cases: [{ ...literal(BigInt(first + at)), guard: TRUE, size: 1 }], failures: [] }),
    );
    const stores = given.flatMap(({ index, source }) =>
      (index ? [index] : indices).map((each) => ({ index: each, source })),
    );
    const isHit = (index: Amount, from: number) =>
      stores
        .slice(from)
        .map((store) => this.inSomeCase(store.index, (a) => this.inSomeCase(index, (b) => comparison('=', a, b))));
    const changed = stores.map(({ index, source }, at) => {
      const stored = this.inSomeCase(index, ({ term }) => source.givenTo(evaluator.cell(typed, term, 'next')));
      return pool.or(...isHit(index, at + 1), stored);
    });
    const kept = cells.map((cell, at) => pool.or(...isHit(indices[at], 0), equal(pool.next(cell), pool.current(cell))));
    // A store mentions every cell. Conjoined first, it would keep the diagrams of the later cells from being shared.
    return {
      writes: cells,
      constraints: [...kept, ...changed].flatMap((condition) => (condition === TRUE ? [] : { condition })),
    };
  }

  /** The guard of a sole case is left out: it holds if the evaluation completes. */
  private inSomeCase({ cases }: Amount, conditionOf: (each: Case) => Expression): Expression {
    const { pool } = this.evaluator.outcomes;
    if (cases.length === 1) return conditionOf(cases[0]);
    return pool.chain(
      'or',
      cases.map((each) => pool.and(each.guard, conditionOf(each))),
    );
  }
}

function isConstant({ cases }: Amount): boolean {
  return cases.length <= 1 && cases.every(({ term }) => term.kind === 'number');
}

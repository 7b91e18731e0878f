import { type Clause, hasClause, type Literal, type Log } from './clauses.js';
import type { Cube, Renumbering } from './cube.js';
import type { Deduction } from './deduction.js';

/** What the frame that waits keeps of a cube after a push. */
export interface Division {
  /** Without the globals. */
  readonly waiting: Cube;
  /** By choice of the callee, the caller's. */
  readonly entry: readonly number[];
  /** The caller's for those that follow the callee's locals. */
  readonly shared: readonly number[];
}

/**
 * Divides a cube between caller and callee, whose locals are the values from `split` on. In the cube that the callee is
 * entered with, the choices are numbered in order of appearance, and those that the caller still has follow the locals.
 */
export function divide(
  cube: Cube,
  globalCount: number,
  split: number,
  renumbering: Renumbering,
  log: Log | undefined,
): { division: Division; entered: Cube } {
  const waiting = cube.values.slice(globalCount, split);
  renumbering.of(cube, cube.values);
  const clauses = renumbering.withoutOthers(cube.clauses, log);
  const values = renumbering.of(cube, cube.values.slice(0, globalCount).concat(cube.values.slice(split)));
  const passed: Clause[] = [];
  const kept: Clause[] = [];
  const remembered = new Set<number>();
  renumbering.collect(waiting, remembered);
  for (let at = 0; at < clauses.length; at++) {
    if (renumbering.hasAll(clauses[at])) {
      const clause = renumbering.clause(clauses[at]);
      renumbering.effort += passed.length >> 4;
      if (!hasClause(passed, clause)) passed.push(clause);
    } else {
      kept.push(clauses[at]);
      renumbering.collect(clauses[at], remembered);
    }
  }
  const entry = renumbering.originals.slice();
  const shared: number[] = [];
  for (let choice = 1; choice < entry.length; choice++) {
    if (!remembered.has(choice)) continue;
    values.push(2 * choice);
    shared.push(entry[choice]);
  }
  return {
    division: { waiting: { values: waiting, clauses: kept, choices: cube.choices }, entry, shared },
    entered: { values, clauses: passed, choices: entry.length },
  };
}

/** The caller's cube after the callee has left with this one. Fills in the caller's literals for the callee's choices. */
export function reunite(
  { waiting, shared }: Division,
  exit: Cube,
  globalCount: number,
  deduction: Deduction,
  own: Map<number, Literal>,
): Cube | undefined {
  const translate = (literal: Literal) => {
    if (literal < 2) return literal;
    if (!own.has(literal >> 1)) own.set(literal >> 1, deduction.fresh());
    return (own.get(literal >> 1) as Literal) ^ (literal & 1);
  };
  deduction.begin(waiting);
  const left = exit.values.slice();
  for (let at = 0; at < left.length; at++) left[at] = translate(left[at]);
  for (let at = 0; at < shared.length; at++) deduction.equate(2 * shared[at], left[globalCount + at]);
  for (const clause of exit.clauses) deduction.demandSome(clause.map(translate));
  return deduction.conclude(left.slice(0, globalCount).concat(waiting.values), true);
}

import type { Meter } from '@moped/system';

/** 0 is false and 1 is true; 2c is the open choice c, and 2c + 1 its negation. */
export type Literal = number;

/** A disjunction of literals of different choices, in ascending order. */
export type Clause = readonly Literal[];

/** The choices that are true. */
export type Assignment = Set<number>;

/**
 * Clauses that were taken away together with the choice of their first literal. Any solution of the rest extends to
 * them: going backwards, make that literal true wherever a clause needs it.
 */
export type Log = (readonly Literal[])[];

export function isTrue(literal: Literal, assignment: Assignment): boolean {
  return assignment.has(literal >> 1) !== ((literal & 1) === 1);
}

export function makeTrue(literal: Literal, assignment: Assignment): void {
  if (literal & 1) assignment.delete(literal >> 1);
  else assignment.add(literal >> 1);
}

export function extend(assignment: Assignment, log: Log): void {
  for (let at = log.length - 1; at >= 0; at--)
    if (!log[at].some((literal) => isTrue(literal, assignment))) makeTrue(log[at][0], assignment);
}

/** The disjunction of some literals; undefined if it always holds. */
export function clauseOf(literals: readonly Literal[]): Clause | undefined {
  const clause: Literal[] = [];
  for (let index = 0; index < literals.length; index++) {
    const literal = literals[index];
    if (literal === 1 || clause.includes(literal ^ 1)) return undefined;
    if (literal === 0 || clause.includes(literal)) continue;
    let at = clause.length;
    for (; at > 0 && clause[at - 1] > literal; at--) clause[at] = clause[at - 1];
    clause[at] = literal;
  }
  return clause;
}

export function hasClause(clauses: readonly Clause[], wanted: Clause): boolean {
  for (let at = 0; at < clauses.length; at++) {
    const clause = clauses[at];
    if (
      clause[0] === wanted[0] &&
      clause.length === wanted.length &&
      clause.every((each, index) => each === wanted[index])
    )
      return true;
  }
  return false;
}

/** Takes a choice out by resolution (Davis and Putnam 1960), unless that would leave more clauses than before. */
export function eliminate(choice: number, clauses: readonly Clause[], log: Log | undefined): readonly Clause[] {
  const positive: Clause[] = [];
  const negative: Clause[] = [];
  const rest: Clause[] = [];
  for (let at = 0; at < clauses.length; at++) {
    const clause = clauses[at];
    (clause.includes(2 * choice) ? positive : clause.includes(2 * choice + 1) ? negative : rest).push(clause);
  }
  for (const first of positive) {
    for (const second of negative) {
      const resolvent = clauseOf(first.concat(second).filter((literal) => literal >> 1 !== choice));
      if (resolvent && !hasClause(rest, resolvent) && rest.push(resolvent) > clauses.length) return clauses;
    }
  }
  for (const clause of log ? positive : []) log?.push([2 * choice, ...clause]);
  for (const clause of log ? negative : []) log?.push([2 * choice + 1, ...clause]);
  return rest;
}

/** A solution that makes few choices true; 'none'; or 'unknown' once so many clauses have been looked at. */
export function satisfy(given: readonly Clause[], effort: number, meter: Meter): Assignment | 'none' | 'unknown' {
  const guesses: { clauses: readonly Clause[]; literal: Literal; made: number }[] = [];
  const made: Literal[] = [];
  for (let clauses = given, left = effort; left > 0; left -= 1 + clauses.length) {
    meter.spend(1 + (clauses.length >> 2));
    const open = mostUrgent(clauses);
    if (!open) return new Set(made.filter((literal) => (literal & 1) === 0).map((literal) => literal >> 1));
    let [literal] = open;
    if (open.length > 1) guesses.push({ clauses, literal, made: made.length });
    else if (open.length === 0) {
      const guess = guesses.pop();
      if (!guess) return 'none';

      [clauses, literal, made.length] = [guess.clauses, guess.literal ^ 1, guess.made];
    }
    made.push(literal);
    clauses = assuming(literal, clauses);
  }
  return 'unknown';
}

/** One that leaves no alternative, or else one that fails if all choices are false. */
function mostUrgent(clauses: readonly Clause[]): Clause | undefined {
  let failing: Clause | undefined;
  for (let at = 0; at < clauses.length; at++) {
    const clause = clauses[at];
    if (clause.length <= 1) return clause;
    if (!failing && (clause[0] & 1) === 0 && clause.every((literal) => (literal & 1) === 0)) failing = clause;
  }
  return failing;
}

function assuming(literal: Literal, clauses: readonly Clause[]): Clause[] {
  const rest: Clause[] = [];
  for (const clause of clauses)
    if (!clause.includes(literal))
      rest.push(clause.includes(literal ^ 1) ? clause.filter((each) => each !== (literal ^ 1)) : clause);
  return rest;
}

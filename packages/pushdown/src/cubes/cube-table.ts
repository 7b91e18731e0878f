import { type Clause, hasClause } from './clauses.js';
import { type Cube, Renumbering } from './cube.js';

/** A cube at a head. */
export interface Placed {
  readonly context: object | undefined;
  readonly control: number;
  readonly symbol: number;
  readonly cube: Cube;
}

/** A set of placed cubes, in which those that differ only in the numbers of their choices are one. */
export class CubeTable<Member extends Placed> {
  size = 0;
  private readonly byHash = new Map<number, Member[]>();
  private readonly first = new Renumbering();
  private readonly second = new Renumbering();

  /** The member that is like this one. If there is none, this one is added. */
  intern(given: Member, hash: number): Member {
    // A small integer is a quicker key.
    const earlier = this.byHash.get(hash >> 1);
    const known = earlier?.find(
      ({ context, control, symbol, cube }) =>
        context === given.context &&
        control === given.control &&
        symbol === given.symbol &&
        this.isAlike(cube, given.cube),
    );
    if (known) return known;
    if (earlier) earlier.push(given);
    else this.byHash.set(hash >> 1, [given]);
    this.size++;
    return given;
  }

  private isAlike(one: Cube, other: Cube): boolean {
    const { first, second } = this;
    const [values, otherValues] = [first.of(one, one.values), second.of(other, other.values)];
    if (one.clauses.length !== other.clauses.length || values.length !== otherValues.length) return false;
    if (values.some((value, at) => value !== otherValues[at])) return false;
    const clauses = one.clauses.map((clause) => first.clause(clause));
    const otherClauses = other.clauses.map((clause) => second.clause(clause));
    return areAmong(clauses, otherClauses) && areAmong(otherClauses, clauses);
  }
}

/** They are mostly in the same order. */
function areAmong(clauses: readonly Clause[], others: readonly Clause[]): boolean {
  return clauses.every((clause, at) => hasClause([others[at]], clause) || hasClause(others, clause));
}

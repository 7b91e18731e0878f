import { tick } from '../errors/polling.js';
import type { Expression, Variable } from '../system/expression.js';
import type { PushdownSystem, Scope } from '../system/system.js';
import { referencesOf } from '../system/traversal.js';
import { cached } from '../tables/memo.js';

/** A set of the variables visible in one frame: a bit for each global, then a bit for each local of its scope. */
export type Mask = bigint;

const FEW_VARIABLES = 256;

const positions = new WeakMap<Scope, Map<Variable, number>>();

/** Where a variable stands in a scope, or among the globals. */
export function positionIn(scope: Scope, variable: Variable): number | undefined {
  return cached(positions, scope, () => new Map(scope.map((member, position) => [member, position]))).get(variable);
}

/** Converts between a system's variables and masks. */
export class Masks {
  readonly allGlobals: Mask;
  private readonly globals: Scope;

  constructor(system: Pick<PushdownSystem, 'globals'>) {
    this.globals = system.globals;
    this.allGlobals = (1n << BigInt(system.globals.length)) - 1n;
  }

  all(scope: Scope): Mask {
    return (1n << BigInt(this.globals.length + scope.length)) - 1n;
  }

  /** Empty for a local that the scope does not have. */
  of(scope: Scope, variable: Variable): Mask {
    const position = positionIn(variable.isGlobal ? this.globals : scope, variable);
    if (position === undefined) return 0n;
    return 1n << BigInt(variable.isGlobal ? position : this.globals.length + position);
  }

  ofAll(scope: Scope, variables: Iterable<Variable>): Mask {
    const all = [...variables];
    if (all.length <= FEW_VARIABLES) return all.reduce((mask, variable) => mask | this.of(scope, variable), 0n);
    // Each `|` would copy the whole mask.
    const digits = new Array<number>(this.globals.length + scope.length + 1).fill(0);
    tick(digits.length >> 2);
    for (const variable of all) {
      const position = positionIn(variable.isGlobal ? this.globals : scope, variable);
      if (position !== undefined) digits[variable.isGlobal ? position : this.globals.length + position] = 1;
    }
    return BigInt(`0b${digits.reverse().join('')}`);
  }

  readBy(scope: Scope, condition: Expression): Mask {
    return this.ofAll(
      scope,
      referencesOf(condition).map(({ variable }) => variable),
    );
  }

  variables(scope: Scope, mask: Mask): Variable[] {
    const digits = mask.toString(2);
    tick(digits.length >> 2);
    const found = [];
    for (let at = digits.lastIndexOf('1'); at >= 0; at = at > 0 ? digits.lastIndexOf('1', at - 1) : -1) {
      const position = digits.length - 1 - at;
      found.push(this.globals[position] ?? scope[position - this.globals.length]);
    }
    return found;
  }

  /** The same variables as a mask of another scope, without the locals that it lacks. */
  translate(mask: Mask, from: Scope, to: Scope): Mask {
    if (from === to) return mask;
    return (mask & this.allGlobals) | this.ofAll(to, this.variables(from, mask & ~this.allGlobals));
  }
}

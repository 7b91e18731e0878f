import type { BddVariable } from '../handles.js';
import { BddLimitError, MAX_VARIABLES } from '../limits.js';

/** Which variable is at which level; level 0 is the top. */
export class VariableOrder {
  readonly levels: number[] = [];
  readonly variables: BddVariable[] = [];
  /** For each variable, the first one of its group; itself if it is in none. */
  readonly leaders: BddVariable[] = [];
  /** Changes when levels do, so that what was derived from them can tell that it is stale. */
  version = 0;

  add(count: number): BddVariable {
    const first = this.levels.length;
    if (first + count > MAX_VARIABLES) throw new BddLimitError(`more than ${MAX_VARIABLES} BDD variables are needed`);
    if (!Number.isInteger(count) || count < 0) throw new RangeError(`cannot add ${count} BDD variables`);
    for (let variable = first; variable < first + count; variable++) {
      this.levels.push(variable);
      this.variables.push(variable);
      this.leaders.push(variable);
    }
    return first;
  }

  /** Groups that overlap become one. */
  group(first: BddVariable, count: number): void {
    if (count === 0) return;
    const { leaders } = this;
    const last = first + count - 1;
    for (let variable = first; variable <= last; variable++) {
      if (this.levelOf(variable) !== this.levelOf(first) + variable - first) {
        throw new RangeError(`BDD variables ${first} to ${last} are no longer adjacent`);
      }
    }
    const absorbed = leaders[last];
    for (let variable = first; variable <= last || leaders[variable] === absorbed; variable++) {
      leaders[variable] = leaders[first];
    }
  }

  levelOf(variable: BddVariable): number {
    const level = this.levels[variable];
    if (level === undefined) throw new RangeError(`there is no BDD variable ${variable}`);
    return level;
  }

  rearrange(topFirst: readonly BddVariable[]): void {
    topFirst.forEach((variable, level) => {
      this.variables[level] = variable;
      this.levels[variable] = level;
    });
    this.version++;
  }
}

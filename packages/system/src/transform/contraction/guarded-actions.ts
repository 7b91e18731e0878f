import type { Action } from '../../system/system.js';
import { referencesOf } from '../../system/traversal.js';
import { TripleIndex } from '../../tables/triple-index.js';

/** Each rule after a test repeats it, so a long `elsif` chain is cut into pieces. */
const MAX_TESTS = 6;

/** A system's actions, and further ones that put a guard in front of another. */
export class GuardedActions {
  readonly all: Action[];
  private readonly pairs = new TripleIndex();
  private readonly byPair: number[] = [];
  private readonly guards: (boolean | undefined)[] = [];

  constructor(actions: readonly Action[]) {
    this.all = [...actions];
  }

  /** Does it only test a few conditions on the values before it? */
  isGuard(number: number): boolean {
    const { writes, constraints } = this.all[number];
    this.guards[number] ??=
      writes.length === 0 &&
      constraints.length <= MAX_TESTS &&
      constraints.every(({ condition }) => referencesOf(condition).every(({ copy }) => copy === 'current'));
    return this.guards[number];
  }

  behind(guard: number, number: number): number {
    if (guard === 0 || number === 0) return guard + number;
    const pair = this.pairs.intern(guard, number, 0);
    if (pair === this.byPair.length) {
      const { writes, constraints } = this.all[number];
      this.byPair.push(this.all.push({ writes, constraints: [...this.all[guard].constraints, ...constraints] }) - 1);
    }
    return this.byPair[pair];
  }
}

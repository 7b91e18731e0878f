import { type HeadSet, isSatisfiable, type Poll, type PushdownSystem } from '@moped/system';

/** In a system without variables, every condition is simply true or false. */
export class Conditions {
  private readonly enabled: (boolean | undefined)[] = [];

  constructor(
    readonly system: PushdownSystem,
    readonly marked: HeadSet,
    private readonly poll: Poll,
  ) {}

  get hasStart(): boolean {
    return isSatisfiable(this.system.initial, this.poll);
  }

  isMarked(control: number, symbol: number): boolean {
    return isSatisfiable(this.marked.conditionAt(control, symbol), this.poll);
  }

  canFire(rule: number): boolean {
    const { actions, rules } = this.system;
    const action = rules.action[rule];
    this.enabled[action] ??= actions[action].constraints.every(({ condition }) => isSatisfiable(condition, this.poll));
    return this.enabled[action];
  }
}

import { type HeadSet, isSatisfiable, type PushdownSystem } from '@moped/system';

/** In a system without variables, every condition is simply true or false. */
export class Conditions {
  private readonly enabled: (boolean | undefined)[] = [];

  constructor(
    readonly system: PushdownSystem,
    readonly marked: HeadSet,
  ) {}

  get hasStart(): boolean {
    return isSatisfiable(this.system.initial);
  }

  isMarked(control: number, symbol: number): boolean {
    return isSatisfiable(this.marked.conditionAt(control, symbol));
  }

  canFire(rule: number): boolean {
    const { actions, rules } = this.system;
    const action = rules.action[rule];
    this.enabled[action] ??= actions[action].constraints.every(({ condition }) => isSatisfiable(condition));
    return this.enabled[action];
  }
}

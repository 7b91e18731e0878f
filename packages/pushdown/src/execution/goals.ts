import { cached, FALSE, type Witness } from '@moped/system';
import type { Outcome, Probe, Task } from '../task.js';
import type { Watch } from './blocks.js';
import { cutInvariantOf } from './invariant.js';
import type { Tabulation } from './tabulation.js';

/** For a search for runs, which has no goals. */
export function watchingMarks({ marked }: Task): Watch {
  const none: Probe[] = [];
  return { goalsAt: () => none, isMarked: (control, symbol) => marked.conditionAt(control, symbol) !== FALSE };
}

/** What a task asks to be reached, be it one target or many probes, and which of that has been. */
export class Goals {
  private readonly met = new Map<number, Witness | undefined>();
  private readonly byHead = new Map<number, readonly Probe[]>();

  constructor(private readonly task: Task) {}

  get areAllMet(): boolean {
    return this.met.size === (this.task.probes?.count ?? 1);
  }

  /** Those that are still open. */
  readonly at = (control: number, symbol: number): readonly Probe[] => {
    const { system, probes, marked } = this.task;
    const key = control * (system.symbolCount + 1) + symbol + 1;
    const known = this.byHead.get(key);
    if (known?.length === 0) return known;
    const all = cached(
      this.byHead,
      key,
      () => probes?.at(control, symbol) ?? [{ id: 0, condition: marked.conditionAt(control, symbol) }],
    );
    const open = all.filter((probe) => probe.condition !== FALSE && this.isOpen(probe));
    this.byHead.set(key, open);
    return open;
  };

  isOpen({ id }: Probe): boolean {
    return !this.met.has(id);
  }

  needsPath({ id }: Probe): boolean {
    return this.task.probes?.traced.has(id) ?? this.task.traced === true;
  }

  meet(goal: Probe, witness: Witness | undefined): void {
    this.met.set(goal.id, this.needsPath(goal) ? witness : undefined);
    this.task.probes?.onMet?.(goal.id);
  }

  /** Undefined if a lightest path is wanted, since the one that was found need not be. */
  outcome(tabulation: Tabulation): Outcome | undefined {
    const { met, task } = this;
    if (task.weights && [...met.values()].some(Boolean)) return undefined;
    if (task.probes) return { found: false, met };
    if (met.size > 0) return { found: true, witness: met.get(0) };
    return { found: false, invariant: task.strategy.certifies ? cutInvariantOf(tabulation) : undefined };
  }
}

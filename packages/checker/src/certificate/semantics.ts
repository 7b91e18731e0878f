import {
  type Action,
  and,
  cached,
  type Expression,
  localsOf,
  NONE,
  type PushdownSystem,
  type Scope,
} from '@moped/system';
import type { Cells } from './cells.js';
import { ExpressionWriter } from './expressions.js';
import { defineConstant, NOW, type Snapshot, VALUES } from './smt.js';

/** The valuations that nothing constrains: for what a rule writes, and for the locals of the frame that it pushes. */
export const WRITTEN = 'Written';
export const PUSHED = 'Pushed';

/** What a rule does to the values `NOW`. */
export interface Firing {
  readonly condition: string;
  /** The globals after the rule, with the locals of the new top frame. */
  readonly next: Snapshot;
  /** The locals of the frame that a push saves. */
  readonly saved: string;
}

/** A system's rules and conditions in SMT-LIB. It reads nothing but the system: no analysis and no diagram. */
export class Semantics {
  private readonly pending: string[] = [];
  private nameCount = 0;
  private readonly firings = new Map<string, Firing>();
  private readonly conditions: ExpressionWriter;

  constructor(
    private readonly system: PushdownSystem,
    private readonly cells: Cells,
  ) {
    this.conditions = new ExpressionWriter(cells.reader({ current: NOW, next: NOW, saved: NOW }), this.name);
  }

  /** The definitions that the texts given since the last call rely on. */
  takeDefinitions(): string {
    return this.pending.splice(0).join('');
  }

  /** A condition on the values `NOW`. */
  condition(condition: Expression): string {
    return this.conditions.truthOf(condition);
  }

  firingOf(rule: number): Firing {
    const { system } = this;
    const { action, symbol, nextSymbol, savedSymbol } = system.rules;
    const isPush = savedSymbol[rule] !== NONE;
    const continuing = isPush ? savedSymbol[rule] : nextSymbol[rule];
    const [from, to] = [system.scopeOf[symbol[rule]], continuing === NONE ? NONE : system.scopeOf[continuing]];
    return cached(this.firings, `${action[rule]} ${isPush} ${to === from || to === NONE ? '' : [from, to]}`, () => {
      const before = new Set(localsOf(system, symbol[rule]));
      const newLocals = (system.scopes[to] ?? []).filter((local) => !before.has(local));
      return this.write(system.actions[action[rule]], newLocals, isPush);
    });
  }

  private write({ writes, constraints }: Action, newLocals: Scope, isPush: boolean): Firing {
    const changed = [...new Set([...writes, ...newLocals])];
    const after = (before: string, isGlobal: boolean) => {
      const variables = changed.filter((variable) => variable.isGlobal === isGlobal);
      return variables.length === 0 ? before : this.name(VALUES, this.cells.overwritten(before, variables, WRITTEN));
    };
    const continuing = { globals: after(NOW.globals, true), locals: after(NOW.locals, false) };
    const next = isPush ? { ...continuing, locals: PUSHED } : continuing;
    const writer = new ExpressionWriter(this.cells.reader({ current: NOW, next, saved: continuing }), this.name);
    const condition = writer.truthOf(and(constraints.map((constraint) => constraint.condition)));
    return { condition, next, saved: continuing.locals };
  }

  private readonly name = (sort: string, text: string): string => {
    const name = `t${this.nameCount++}`;
    this.pending.push(defineConstant(name, sort, text));
    return name;
  };
}

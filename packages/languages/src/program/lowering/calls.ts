import { type Action, type RuleTable, SKIP, tick } from '@moped/system';
import type * as form from '../form.js';
import { DeferredAction, isWanted, type Tables, type Wanted } from '../meaning/actions.js';
import { passingOf, takingOf } from '../meaning/meanings.js';
import type { Enforcement } from './enforcement.js';
import type { LoweredProcedure, SymbolTable } from './symbols.js';

/** The push, which passes the arguments, or the step after the return, which takes the results. */
class CallAction extends DeferredAction {
  /** Without what `enforce` adds. */
  private own: Action | undefined = undefined;

  constructor(
    private readonly part: 'push' | 'push that can fail' | 'return',
    private readonly call: form.Call,
    private readonly caller: Enforcement,
    private readonly callee: Enforcement,
    private readonly tables: Tables,
  ) {
    super();
  }

  protected lower(wanted: Wanted): Action {
    const { part, call, caller, callee, tables } = this;
    const { parameters, results } = call.callee;
    if (part === 'return') {
      const isTaken = ({ target }: form.Assignment) => target && (!('isGlobal' in target) || wanted?.has(target));
      if (results.length === 0 || !(isWanted(results, wanted) || call.results.some(isTaken)))
        return caller.keptBy(SKIP, wanted, callee);
      this.own ??= takingOf(call, tables);
      return caller.keptBy(this.own, wanted, callee);
    }
    const isNeeded = part !== 'push' || (parameters.length > 0 && isWanted(parameters, wanted));
    const own = isNeeded ? (this.own ?? passingOf(call, tables, part !== 'push').action) : SKIP;
    if (isNeeded) this.own = own;
    const constraints = own.constraints.concat(callee.onEntry(caller, wanted));
    return constraints.length === 0 ? SKIP : { writes: [], constraints };
  }
}

/** The calls of a program. Their rules are completed once all procedures have been lowered. */
export class Calls {
  /** Each call's push, in source order. The rule after it leaves the return point. */
  private readonly pushes: number[] = [];
  private readonly calls: form.Call[] = [];

  constructor(
    private readonly rules: RuleTable,
    private readonly symbols: SymbolTable,
    private readonly tables: Tables,
  ) {}

  add(push: number, call: form.Call): void {
    this.pushes.push(push);
    this.calls.push(call);
  }

  isCalledFromOutside({ name, entry, limit }: LoweredProcedure): boolean {
    const isOutside = (symbol: number) => symbol < entry || symbol >= limit;
    return this.calls.some(({ callee }, at) => callee.name === name && isOutside(this.rules.symbol[this.pushes[at]]));
  }

  /** `failing` has the symbols at which an implicit assertion can fail. */
  link(failing: ReadonlyMap<number, unknown>): void {
    const { rules, symbols, pushes, calls, tables } = this;
    let caller = 0;
    for (let index = 0; index < pushes.length; index++) {
      tick(32);
      const [push, call] = [pushes[index], calls[index]];
      const callee = symbols.proceduresByName.get(call.callee.name) as LoweredProcedure;
      while (symbols.procedures[caller].limit <= rules.symbol[push]) caller++;
      const { invariant } = symbols.procedures[caller];
      const part = failing.has(rules.symbol[push]) ? 'push that can fail' : 'push';
      rules.nextSymbol[push] = callee.entry;
      if (part !== 'push' || call.callee.parameters.length > 0 || !callee.invariant.isTrivial)
        rules.action[push] = tables.actions.defer(new CallAction(part, call, invariant, callee.invariant, tables));
      if (call.callee.results.length > 0 || !invariant.isTrivial)
        rules.action[push + 1] = tables.actions.defer(
          new CallAction('return', call, invariant, callee.invariant, tables),
        );
    }
  }
}

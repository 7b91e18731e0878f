import {
  type Action,
  about,
  type Diagnostics,
  type Expression,
  type Location,
  NONE,
  TRUE,
  tick,
  type Variable,
} from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import { DeferredAction, type Wanted } from '../meaning/actions.js';
import { noting } from '../meaning/meanings.js';
import type { FlowBuilder } from './flow.js';

/** `call(f)` or `return(f)`, as the scanners of formulas spell it. */
const EVENT = /^(call|return)\((.+)\)$/;

/** An action that also sets a Boolean. */
class NotingAction extends DeferredAction {
  constructor(
    private readonly action: Action,
    private readonly note: (action: Action) => Action,
  ) {
    super();
  }

  protected lower(wanted: Wanted): Action {
    return this.note(about(this.action, wanted));
  }
}

/**
 * The propositions `call(f)` and `return(f)`. A frame is at the first statement of `f` when it is new, and again if a
 * loop leads back there. Only then, and only if `call(f)` is asked about, does `f` get a flag that tells the two apart.
 */
export class CallEvents {
  /** By entry, the flag that is true in a new frame. */
  private readonly flags = new Map<number, Variable>();

  constructor(private readonly flow: FlowBuilder) {}

  /** The calls must be linked. */
  watchCallsOf(names: ReadonlySet<string>): void {
    const { rules, symbols, tables, effects } = this.flow;
    const { actions, variables } = tables;
    for (const procedure of [...names].flatMap((name) => symbols.proceduresByName.get(name) ?? [])) {
      const { name, entry } = procedure;
      // The flag is set by each call, and cleared by each step that leaves the first statement or leads back to it.
      const first = symbols.isReturnPoint(entry + 1) ? entry + 1 : entry;
      const touching: number[] = [];
      tick(rules.count);
      for (let rule = 0; rule < rules.count; rule++)
        if (rules.nextSymbol[rule] === entry || rules.symbol[rule] === first) touching.push(rule);
      const isPush = (rule: number) => rules.savedSymbol[rule] !== NONE;
      if (!touching.some((rule) => !isPush(rule) && rules.nextSymbol[rule] === entry)) continue;
      const declared = { name: `call(${name})`, type: 'bool', bits: 1, length: 1, isTemporary: true } as const;
      const flag = variables.local(declared) as Variable;
      this.flow.addLocals(procedure, [declared]);
      this.flags.set(entry, flag);
      for (const rule of touching) {
        if (rules.nextSymbol[rule] === NONE || effects.get(rule)?.kind === 'birth') continue;
        // A push writes nothing: the callee's locals are new.
        const note = (action: Action) => ({
          ...noting(action, flag, isPush(rule), actions),
          ...(isPush(rule) && { writes: action.writes }),
        });
        rules.action[rule] = actions.defer(new NotingAction(actions.actions[rules.action[rule]], note));
      }
    }
  }

  /** What holds in a new frame at this entry. */
  whenNew(entry: number): Expression {
    const flag = this.flags.get(entry);
    return flag ? this.flow.tables.actions.pool.current(flag) : TRUE;
  }

  /** By symbol, where the proposition holds. Undefined if it is of another form, and reported if it is faulty. */
  conditionsOf(proposition: string, location: Location, diagnostics: Diagnostics): Map<number, Expression> | undefined {
    const { symbols, rules, effects } = this.flow;
    const [, event, name] = EVENT.exec(proposition) ?? [];
    if (!event) return undefined;
    const procedure = symbols.proceduresByName.get(name);
    if (!procedure)
      return diagnostics.fail(`unknown procedure '${name}'`, location, suggest(name, symbols.proceduresByName.keys()));
    if (event === 'call') return new Map([[procedure.entry, this.whenNew(procedure.entry)]]);
    const conditions = new Map<number, Expression>();
    tick(rules.count);
    for (let rule = 0; rule < rules.count; rule++) {
      const symbol = rules.symbol[rule];
      const isOwn = symbol >= procedure.entry && symbol < procedure.limit && !symbols.isHidden(symbol);
      if (isOwn && rules.nextSymbol[rule] === NONE && !effects.has(rule))
        conditions.set(symbol, this.flow.returns.get(symbol) ?? TRUE);
    }
    return conditions;
  }
}

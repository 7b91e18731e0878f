import {
  type Action,
  about,
  type Diagnostics,
  type Expression,
  InternalError,
  type Location,
  NONE,
  TRUE,
  tick,
  type Variable,
} from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import { DeferredAction, type Wanted } from '../meaning/actions.js';
import { withFlag } from '../meaning/meanings.js';
import type { FlowBuilder } from './flow.js';

/** `call(f)` or `return(f)`, as the scanners of formulas spell it. */
const EVENT = /^(call|return)\((.+)\)$/;

/** An action that also gives the flag a value. It is still lowered only when it is needed. */
class FlagAction extends DeferredAction {
  constructor(
    private readonly action: Action,
    private readonly addFlag: (action: Action) => Action,
  ) {
    super();
  }

  protected lower(wanted: Wanted): Action {
    return this.addFlag(about(this.action, wanted));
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
      if (this.loopsTo(entry).length === 0) continue;
      // The flag is set by each call, and cleared by each step that leaves the first statement or leads back to it.
      const first = symbols.isReturnPoint(entry + 1) ? entry + 1 : entry;
      const touching = this.rulesWhere((rule) => rules.nextSymbol[rule] === entry || rules.symbol[rule] === first);
      const isPush = (rule: number) => rules.savedSymbol[rule] !== NONE;
      const declared = { name: `call(${name})`, type: 'bool', bits: 1, length: 1, isTemporary: true } as const;
      const flag = variables.local(declared) as Variable;
      this.flow.addLocals(procedure, [declared]);
      this.flags.set(entry, flag);
      for (const rule of touching) {
        if (rules.nextSymbol[rule] === NONE || effects.get(rule)?.kind === 'birth') continue;
        // A push writes nothing: the callee's locals are new.
        const addFlag = (action: Action) => ({
          ...withFlag(action, flag, isPush(rule), actions),
          ...(isPush(rule) && { writes: action.writes }),
        });
        rules.action[rule] = actions.defer(new FlagAction(actions.actions[rules.action[rule]], addFlag));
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
    const { entry, limit } = procedure;
    if (event === 'call') {
      const loops = this.loopsTo(entry);
      if (loops.length > 0 && !this.flags.has(entry))
        throw new InternalError(`the calls of '${name}' were not watched`);
      // The new thread would copy the flag before any step has cleared it.
      if (loops.some((rule) => rules.symbol[rule] === entry && effects.get(rule)?.kind === 'birth'))
        diagnostics.fail(
          `'${proposition}' cannot be told apart from the thread that '${name}' starts at its own first statement`,
          location,
          "put 'skip;' before that statement's label",
        );
      return new Map([[entry, this.whenNew(entry)]]);
    }
    const isOwn = (symbol: number) => symbol >= entry && symbol < limit && !symbols.isHidden(symbol);
    const pops = this.rulesWhere(
      (rule) => rules.nextSymbol[rule] === NONE && isOwn(rules.symbol[rule]) && !effects.has(rule),
    );
    const halts = [...this.flow.halts].flatMap(([symbol, returns]) => (returns && isOwn(symbol) ? symbol : []));
    return new Map(
      [...pops.map((rule) => rules.symbol[rule]), ...halts].map((symbol) => [
        symbol,
        this.flow.returns.get(symbol) ?? TRUE,
      ]),
    );
  }

  /** The rules other than calls that lead to an entry. */
  private loopsTo(entry: number): number[] {
    const { nextSymbol, savedSymbol } = this.flow.rules;
    return this.rulesWhere((rule) => nextSymbol[rule] === entry && savedSymbol[rule] === NONE);
  }

  private rulesWhere(test: (rule: number) => boolean): number[] {
    const found: number[] = [];
    for (let rule = 0; rule < this.flow.rules.count; rule++) {
      tick();
      if (test(rule)) found.push(rule);
    }
    return found;
  }
}

import { type Action, type Poll, type RuleTable, SKIP, type Variable } from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import type * as bp from '../grammar/tree.js';
import { TypedStatement } from '../integers/statements.js';
import { DeferredAction, isWanted, type Wanted } from './actions.js';
import type { Invariant } from './invariant.js';
import { present } from './meanings.js';
import { counted } from './reporter.js';
import type { Tables } from './resolver.js';
import type { Procedure, SymbolTable } from './symbols.js';
import type { Value } from './values.js';
import type { Frame } from './variables.js';

const CALLS_PER_POLL = 256;
/** Misspelt, and with parentheses after them, these look like calls. */
const CALLED_KEYWORDS = ['assert', 'assume', 'constrain', 'enforce', 'print', 'return'];

/** A call, as far as it can be lowered without its callee. */
export interface Call {
  readonly callee: bp.Identifier;
  readonly valueCount: number;
  readonly targetCount: number;
  /** Has it an integer or an array? Then, or if its callee has, it is lowered from its syntax. */
  readonly isTyped: boolean;
  readonly frame: Frame;
  syntax(): bp.Call;
  values(): readonly Value[];
  /** Undefined where a value is discarded. */
  targets(): readonly (Variable | undefined)[];
}

/** The push, which passes the values, or the step after the return, which takes the results. */
class CallAction extends DeferredAction {
  constructor(
    private readonly isPush: boolean,
    private readonly call: Call,
    private readonly caller: Invariant,
    private readonly callee: Procedure,
    private readonly tables: Tables,
  ) {
    super();
  }

  protected lower(wanted: Wanted): Action {
    const { call, caller } = this;
    const { parameters, results, invariant } = this.callee;
    const { actions } = this.tables;
    if (this.isPush) {
      const passed =
        parameters.length > 0 && isWanted(parameters, wanted) ? actions.assignments(parameters, call.values()) : [];
      const demanded = invariant.onEntry(caller, wanted);
      return passed.length + demanded.length === 0 ? SKIP : { writes: [], constraints: passed.concat(demanded) };
    }
    if (results.length === 0) return caller.keptBy(SKIP, wanted, invariant);
    const targets = call.targetCount > 0 ? call.targets() : [];
    const writes = present(targets).concat(results);
    if (!isWanted(writes, wanted)) return caller.keptBy(SKIP, wanted, invariant);
    const constraints = actions.assignments(
      targets,
      results.map((result) => actions.pool.current(result)),
    );
    return caller.keptBy({ writes, constraints }, wanted, invariant);
  }
}

/** The calls of a program. Their rules are completed once all procedures are known. */
export class Calls {
  /** Each call's push, in source order. The rule after it leaves the return point. */
  private readonly pushes: number[] = [];
  private readonly calls: Call[] = [];

  constructor(
    private readonly rules: RuleTable,
    private readonly symbols: SymbolTable,
    private readonly tables: Tables,
  ) {}

  add(push: number, call: Call): void {
    this.pushes.push(push);
    this.calls.push(call);
  }

  isCalledFromOutside({ name, entry, limit }: Procedure): boolean {
    const isOutside = (symbol: number) => symbol < entry || symbol >= limit;
    return this.calls.some(({ callee }, at) => callee.name === name && isOutside(this.rules.symbol[this.pushes[at]]));
  }

  /** Each call with its symbol. */
  all(): { readonly symbol: number; readonly call: Call }[] {
    return this.calls.map((call, at) => ({ symbol: this.rules.symbol[this.pushes[at]], call }));
  }

  link(poll: Poll): void {
    const { rules, symbols, pushes, calls, tables } = this;
    let caller = 0;
    for (let index = 0; index < pushes.length; index++) {
      if (index % CALLS_PER_POLL === 0) poll();
      const push = pushes[index];
      const call = calls[index];
      const callee = this.calleeOf(call);
      if (!callee) continue;
      while (symbols.procedures[caller].limit <= rules.symbol[push]) caller++;
      const { invariant } = symbols.procedures[caller];
      rules.nextSymbol[push] = callee.entry;
      if (call.isTyped || callee.isTyped) {
        this.linkTyped(push, call, invariant, callee);
        continue;
      }
      if (call.valueCount > 0 || !callee.invariant.isTrivial)
        rules.action[push] = tables.actions.defer(new CallAction(true, call, invariant, callee, tables));
      if (callee.results.length > 0 || !invariant.isTrivial)
        rules.action[push + 1] = tables.actions.defer(new CallAction(false, call, invariant, callee, tables));
    }
  }

  private linkTyped(push: number, call: Call, caller: Invariant, callee: Procedure): void {
    const { rules, tables } = this;
    const { action, taking, failures } = new TypedStatement(tables, call.frame).call(call.syntax(), callee);
    const constraints = [...action.constraints, ...callee.invariant.onEntry(caller, undefined)];
    rules.action[push] = tables.actions.defer({ writes: [], constraints });
    rules.action[push + 1] = tables.actions.defer(caller.keptBy(taking, undefined, callee.invariant));
    if (failures.length > 0) tables.implicit.set(rules.symbol[push], failures);
  }

  /** Reports if there is none, or it does not fit the call. */
  private calleeOf(call: Call): Procedure | undefined {
    const { reporter } = this.tables;
    const { name } = call.callee;
    const callee = this.symbols.proceduresByName.get(name);
    const mismatch = callee && mismatchOf(call, callee);
    if (!callee) reporter.atName(call.callee, `unknown procedure '${name}'`, this.hintFor(call.callee));
    else if (mismatch)
      reporter.atName(
        call.callee,
        `'${name}' ${mismatch}`,
        `see its definition on line ${reporter.source.lineOf(callee.start)}`,
      );
    return mismatch ? undefined : callee;
  }

  private hintFor({ name }: bp.Identifier): string {
    if (name === 'stack') return "a stack pattern can be tested only in a condition, as in 'if stack(…) then'";
    const spelling = suggest(name, [...this.symbols.proceduresByName.keys(), ...CALLED_KEYWORDS]);
    return spelling ?? `define it: 'void ${name}() begin … end'`;
  }
}

function mismatchOf({ valueCount, targetCount }: Call, { parameters, results }: Procedure): string | undefined {
  if (valueCount !== parameters.length) return `takes ${counted(parameters.length, 'argument')}, not ${valueCount}`;
  if (targetCount === 0 || targetCount === results.length) return undefined;
  return `returns ${counted(results.length, 'value')}, not ${targetCount}`;
}

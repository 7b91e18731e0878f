import { NONE, type Poll, type RuleTable, SKIP } from '@moped/system';
import { suggest } from '../../text/suggestions.js';
import type * as bp from '../grammar/tree.js';
import { isWanted, SKIP_ACTION } from './actions.js';
import { type CallMeaning, present } from './meanings.js';
import { counted } from './reporter.js';
import type { Tables } from './resolver.js';
import type { Procedure, SymbolTable } from './symbols.js';

const CALLS_PER_POLL = 256;

/** The calls of a program. Their rules are completed once all procedures are known. */
export class Calls {
  /** Each call's push, in source order. The rule after it leaves the return point. */
  private readonly pushes: number[] = [];
  private readonly meanings: CallMeaning[] = [];

  constructor(
    private readonly rules: RuleTable,
    private readonly symbols: SymbolTable,
    private readonly tables: Tables,
  ) {}

  add(push: number, call: CallMeaning): void {
    this.pushes.push(push);
    this.meanings.push(call);
  }

  isCalledFromOutside({ name, entry, limit }: Procedure): boolean {
    const isOutside = (symbol: number) => symbol < entry || symbol >= limit;
    return this.meanings.some(
      ({ callee }, at) => callee.name === name && isOutside(this.rules.symbol[this.pushes[at]]),
    );
  }

  link(poll: Poll): void {
    const { rules, symbols, pushes, meanings } = this;
    let caller = 0;
    for (let index = 0; index < pushes.length; index++) {
      if (index % CALLS_PER_POLL === 0) poll();
      const push = pushes[index];
      const call = meanings[index];
      if (call.entry === NONE && !this.bind(call, rules.symbol[push])) continue;
      while (symbols.procedures[caller].limit <= rules.symbol[push]) caller++;
      rules.nextSymbol[push] = call.entry;
      rules.action[push] = call.enter;
      rules.action[push + 1] = symbols.procedures[caller].invariant.restoredBy(call.resume);
    }
  }

  /** Finds the callee and makes the call's actions, or reports why not. */
  private bind(call: CallMeaning, symbol: number): boolean {
    const { actions, variables, reporter } = this.tables;
    const { name } = call.callee;
    const callee = this.symbols.proceduresByName.get(name);
    if (!callee) return this.refuse(call, symbol, `unknown procedure '${name}'`, this.hintFor(call.callee));
    const mismatch = mismatchOf(call, callee);
    if (mismatch) {
      const hint = `see its definition on line ${reporter.source.lineOf(callee.start)}`;
      return this.refuse(call, symbol, `'${name}' ${mismatch}`, hint);
    }
    const { values, targets } = call;
    const { parameters, resultCount, invariant } = callee;
    call.entry = callee.entry;
    call.enter = call.resume = SKIP_ACTION;
    if (parameters.length > 0 || !invariant.isTrivial)
      call.enter = actions.defer((wanted) => {
        const passed = isWanted(() => parameters, wanted) ? actions.assignments(parameters, values()) : [];
        return { writes: [], constraints: passed.concat(invariant.onEntry(wanted)) };
      });
    if (resultCount > 0) {
      const results = variables.results.slice(0, resultCount);
      const writes = present(targets).concat(results);
      const assigned = () =>
        actions.assignments(
          targets,
          results.map((result) => actions.pool.current(result)),
        );
      call.resume = actions.defer((wanted) =>
        isWanted(() => writes, wanted) ? { writes, constraints: assigned() } : SKIP,
      );
    }
    return true;
  }

  private hintFor({ name }: bp.Identifier): string {
    if (name === 'stack') return "a stack pattern can be tested only in a condition, as in 'if stack(…) then'";
    return suggest(name, this.symbols.proceduresByName.keys()) ?? `define it: 'void ${name}() begin … end'`;
  }

  private refuse({ callee, phrase }: CallMeaning, symbol: number, message: string, hint: string): false {
    this.tables.reporter.atName(callee, { kind: 'simple', phrase, start: this.symbols.startOf(symbol) }, message, hint);
    return false;
  }
}

function mismatchOf({ valueCount, targets }: CallMeaning, { parameters, resultCount }: Procedure): string | undefined {
  if (valueCount !== parameters.length) return `takes ${counted(parameters.length, 'argument')}, not ${valueCount}`;
  if (targets.length === 0 || targets.length === resultCount) return undefined;
  return `returns ${counted(resultCount, 'value')}, not ${targets.length}`;
}

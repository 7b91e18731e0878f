import { type bp, type Poll, suggest } from '@moped/syntax';
import { NONE, type RuleTable } from '../system/rule-table.js';
import { SKIP_ACTION } from './actions.js';
import type { Invariant } from './invariant.js';
import { type CallMeaning, present } from './meanings.js';
import { counted } from './reporter.js';
import type { Tables } from './resolver.js';
import type { Procedure } from './symbols.js';

export interface CallSite {
  /** The push. The rule after it leaves the return point. */
  readonly rule: number;
  readonly call: CallMeaning;
  readonly occurrence: bp.Occurrence;
  /** The caller's. */
  readonly invariant: Invariant;
}

const SITES_PER_POLL = 256;

/** Completes the rules of every call, once all procedures are known. */
export function linkCalls(
  sites: readonly CallSite[],
  procedures: ReadonlyMap<string, Procedure>,
  rules: RuleTable,
  tables: Tables,
  poll: Poll,
): void {
  for (let index = 0; index < sites.length; index++) {
    if (index % SITES_PER_POLL === 0) poll();
    const site = sites[index];
    const { rule, call } = site;
    const callee = procedures.get(call.syntax.callee.name);
    if (!callee) reportUnknown(site, procedures, tables);
    else if (call.enter !== NONE || bind(site, callee, tables)) {
      rules.nextSymbol[rule] = callee.entry;
      rules.action[rule] = call.enter;
      rules.action[rule + 1] = site.invariant.restoredBy(call.resume);
    }
  }
}

/** Makes the actions of a call, unless it does not fit its callee. */
function bind({ call, occurrence }: CallSite, callee: Procedure, { actions, variables, reporter }: Tables): boolean {
  const { values, targets } = call;
  const { name, parameters, resultCount, invariant } = callee;
  let mismatch: string | undefined;
  if (values.length !== parameters.length)
    mismatch = `takes ${counted(parameters.length, 'argument')}, not ${values.length}`;
  else if (targets.length > 0 && targets.length !== resultCount)
    mismatch = `returns ${counted(resultCount, 'value')}, not ${targets.length}`;
  if (mismatch) {
    const hint = `see its definition on line ${reporter.source.lineOf(callee.start)}`;
    reporter.atName(call.syntax.callee, occurrence, `'${name}' ${mismatch}`, hint);
    return false;
  }
  call.enter = call.resume = SKIP_ACTION;
  if (values.length > 0 || invariant.onEntry.length > 0)
    call.enter = actions.numberOf([], actions.assignments(parameters, values).concat(invariant.onEntry));
  if (resultCount > 0) {
    const results = variables.results.slice(0, resultCount);
    const returned = results.map((result) => actions.pool.current(result));
    call.resume = actions.numberOf(present(targets).concat(results), actions.assignments(targets, returned));
  }
  return true;
}

function reportUnknown(
  { call, occurrence }: CallSite,
  procedures: ReadonlyMap<string, Procedure>,
  tables: Tables,
): void {
  const { callee } = call.syntax;
  const hint =
    callee.name === 'stack'
      ? "a stack pattern can be tested only in a condition, as in 'if stack(…) then'"
      : (suggest(callee.name, procedures.keys()) ?? `define it: 'void ${callee.name}() begin … end'`);
  tables.reporter.atName(callee, occurrence, `unknown procedure '${callee.name}'`, hint);
}

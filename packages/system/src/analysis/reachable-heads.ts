import type { Meter } from '../meter.js';
import type { RuleTable } from '../system/rule-table.js';
import type { Head } from '../system/system.js';
import { Lists } from '../tables/lists.js';
import { NONE } from '../tables/none.js';
import { TripleIndex } from '../tables/triple-index.js';

/** What lies below a frame: one of these, or the callers that entered at one head, as `~(number of that head)`. */
const [BOTTOM, ANYTHING] = [0, 1];

/**
 * post* without variables, over rules that are still being made: `rulesAt` is asked for each head that is reached, and
 * gives the range of its rules. Below the `roots` may lie any stack.
 */
export function exploreHeads(
  rules: RuleTable,
  start: Head,
  roots: Iterable<Head>,
  meter: Meter,
  rulesAt: (control: number, symbol: number) => readonly [first: number, end: number],
): void {
  const [transitions, entries] = [new TripleIndex(), new TripleIndex()];
  const [calls, returns] = [new Lists(), new Lists()];
  const pending: number[] = [];
  const add = (from: number, symbol: number, below: number) => {
    const known = transitions.count;
    if (transitions.intern(from, symbol, below) === known) pending.push(known);
  };
  const resume = (call: number, exit: number) =>
    add(transitions.first(exit), transitions.second(call), transitions.third(call));
  meter.watchAutomaton(transitions);
  add(start.control, start.symbol, BOTTOM);
  for (const { control, symbol } of roots) add(control, symbol, ANYTHING);
  for (let taken = 1, at = pending.pop(); at !== undefined; taken++, at = pending.pop()) {
    const [from, symbol, below] = [transitions.first(at), transitions.second(at), transitions.third(at)];
    if ((taken & 0x3ff) === 0) meter.poll();
    if (from < 0) {
      calls.add(~from, at);
      add(entries.first(~from), entries.second(~from), from);
      for (const exit of returns.items(~from)) resume(at, exit);
    } else if (symbol !== NONE) {
      for (let [rule, end] = rulesAt(from, symbol); rule < end; rule++) {
        const [control, next, saved] = [rules.nextControl[rule], rules.nextSymbol[rule], rules.savedSymbol[rule]];
        if (saved === NONE) add(control, next, below);
        else add(~entries.intern(control, next, 0), saved, below);
      }
    } else if (below < 0) {
      returns.add(~below, at);
      for (const call of calls.items(~below)) resume(call, at);
    }
  }
}

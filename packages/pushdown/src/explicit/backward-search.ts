import { type Head, Lists, NONE, type RuleIndex, rulesByNextHead, TripleIndex } from '@moped/system';
import { ANYTHING, type State } from '../saturation/p-automaton.js';
import type { Conditions } from './conditions.js';
import type { Derivations } from './derivations.js';

/**
 * pre* without variables, breadth first. A *lead*, control –symbol→ state, has paths from that head to a return in the
 * state; to ANYTHING, to a marked head.
 */
export class BackwardSearch {
  private readonly index: RuleIndex;
  private readonly leads: number[] = [];
  private taken = 0;
  private readonly heads = new TripleIndex();
  private readonly takenAt = new Lists();
  /** A call is a push and a lead that returns from it. It waits at the head that it returns to. */
  private readonly calls = { at: new Lists(), rule: [] as number[], callee: [] as number[] };
  private readonly marked: Iterator<Head>;
  private hasAllMarked = false;
  /** The pops before this rule have their leads. */
  private searched = 0;

  constructor(
    private readonly conditions: Conditions,
    private readonly derivations: Derivations,
  ) {
    this.index = rulesByNextHead(conditions.system);
    this.marked = conditions.marked.heads()[Symbol.iterator]();
  }

  get isDone(): boolean {
    return (
      this.hasAllMarked && this.searched === this.conditions.system.rules.count && this.taken === this.leads.length
    );
  }

  /** Takes up the next marked head, the next pop and the next lead. */
  advance(): void {
    if (!this.hasAllMarked) this.addMarked();
    this.addPop();
    if (this.taken < this.leads.length) this.take(this.leads[this.taken++]);
  }

  private addMarked(): void {
    const { done, value: head } = this.marked.next();
    if (done) this.hasAllMarked = true;
    else if (head.symbol !== NONE && this.conditions.isMarked(head.control, head.symbol))
      this.add(head.control, head.symbol, ANYTHING, NONE, NONE, NONE);
  }

  private addPop(): void {
    const { count, nextControl, nextSymbol } = this.conditions.system.rules;
    while (this.searched < count) {
      const rule = this.searched++;
      if (nextSymbol[rule] !== NONE || !this.conditions.canFire(rule)) continue;
      this.addByRule(rule, nextControl[rule], NONE, NONE);
      return;
    }
  }

  private take(lead: number): void {
    const { index, calls, conditions } = this;
    const { automaton } = this.derivations;
    const [control, symbol, end] = [automaton.from(lead), automaton.symbol(lead), automaton.to(lead)];
    const head = this.heads.intern(control, symbol, 0);
    this.takenAt.add(head, lead);
    for (let call = calls.at.first(head); call !== NONE; call = calls.at.next(call))
      this.addByRule(calls.rule[call], end, calls.callee[call], lead);
    for (let rule = index.first(control, symbol); rule !== NONE; rule = index.next(rule)) {
      if (!conditions.canFire(rule)) continue;
      if (end === ANYTHING || conditions.system.rules.savedSymbol[rule] === NONE) this.addByRule(rule, end, NONE, lead);
      else this.call(rule, lead);
    }
  }

  private call(push: number, callee: number): void {
    const { calls, takenAt } = this;
    const { automaton } = this.derivations;
    const head = this.heads.intern(automaton.to(callee), this.conditions.system.rules.savedSymbol[push], 0);
    calls.at.add(head, calls.rule.length);
    calls.rule.push(push);
    calls.callee.push(callee);
    for (let lead = takenAt.first(head); lead !== NONE; lead = takenAt.next(lead))
      this.addByRule(push, automaton.to(lead), callee, lead);
  }

  private addByRule(rule: number, end: State, callee: number, after: number): void {
    const { control, symbol } = this.conditions.system.rules;
    this.add(control[rule], symbol[rule], end, rule, callee, after);
  }

  private add(control: number, symbol: number, end: State, rule: number, callee: number, after: number): void {
    const lead = this.derivations.add(control, symbol, end, NONE, rule, callee, after);
    if (lead !== NONE) this.leads.push(lead);
  }
}

import { type Bdd, FALSE, TRUE } from '@moped/bdd';
import { Lists, NONE, type RuleIndex, rulesByNextHead, TripleIndex, type Work } from '@moped/system';
import type { EncodedSystem } from '../encoding/encoded-system.js';
import { CURRENT, ENTRY } from '../encoding/layout.js';
import type { Fact } from './agenda.js';
import { isControl, type State } from './p-automaton.js';
import { type Goal, Saturation, type SaturationOptions } from './saturation.js';

/**
 * pre* (Schwoon 2002, Algorithm 5). Its transitions are of three kinds:
 * - control –symbol→ control: the values from which a frame can be popped, with the globals then in `entry`;
 * - control –symbol→ accepting state: the values from which the goal can be reached without that pop;
 * - control –ε→ context: a summary, which is the first kind at a procedure's entry, in the form that post* has.
 */
export class PreStar extends Saturation {
  /** It accepts any stack. Each goal has its own, so that later goals can use the same summaries. */
  accepting: State;
  private goals = 0;
  private hasPops = false;
  private readonly heads = new TripleIndex();
  private readonly transitionsAt = new Lists();
  private readonly rulesInto: RuleIndex;
  private readonly pushesSaving: Lists;
  private readonly initial: Bdd;

  constructor(encoded: EncodedSystem, options: SaturationOptions) {
    super(encoded, 'backward', options);
    const { rules } = this;
    this.accepting = this.automaton.context(NONE, NONE, TRUE);
    this.rulesInto = rulesByNextHead(encoded.system);
    this.pushesSaving = Lists.grouping(encoded.system.symbolCount, rules.count, (rule) => rules.savedSymbol[rule]);
    this.initial = encoded.initialValues();
    this.bdd.addRoots((keep) => keep(this.initial));
  }

  private addPops(): void {
    const { encoded, rules } = this;
    for (let rule = 0; rule < rules.count; rule++) {
      if (rules.nextSymbol[rule] !== NONE) continue;
      const symbol = rules.symbol[rule];
      const values = encoded.rule(rule).relation.preimage(encoded.remembered(symbol, encoded.viewOf(symbol).returned));
      this.add(rules.control[rule], symbol, rules.nextControl[rule], values, rule, NONE, NONE);
    }
    this.hasPops = true;
  }

  /** Gives the first fact that holds an initial configuration. Without a goal, computes the summaries. */
  *saturate(goal?: Goal): Work<Fact | undefined> {
    const { meter } = this.encoded;
    if (!this.hasPops) yield* meter.persist(() => this.addPops());
    if (!goal) return yield* this.run(() => false);
    this.accepting = this.automaton.context(NONE - ++this.goals, NONE, TRUE);
    yield* meter.persist(() => {
      for (const { control, symbol } of goal.heads())
        if (symbol !== NONE)
          this.add(control, symbol, this.accepting, goal.valuesAt(control, symbol), NONE, NONE, NONE);
    });
    return yield* this.run(({ transition, label }) => this.bdd.intersects(label, this.wantedOf(transition, goal)));
  }

  /** The values with which a transition leads from an initial configuration into the goal. */
  wantedOf(transition: number, goal: Goal): Bdd {
    const { automaton, bdd, encoded } = this;
    const { start } = encoded.system;
    if (automaton.from(transition) !== start.control || automaton.symbol(transition) !== start.symbol) return FALSE;
    const to = automaton.to(transition);
    if (!isControl(to)) return to === this.accepting ? this.initial : FALSE;
    return bdd.and(this.initial, bdd.rename(goal.valuesAt(to, NONE), encoded.layout.moving(CURRENT, ENTRY)));
  }

  protected expand(fact: Fact): void {
    const { automaton, rulesInto } = this;
    const from = automaton.from(fact.transition);
    const symbol = automaton.symbol(fact.transition);
    const to = automaton.to(fact.transition);
    if (symbol === NONE) {
      this.useSummary(fact, from, to);
      return;
    }
    for (let rule = rulesInto.first(from, symbol); rule !== NONE; rule = rulesInto.next(rule))
      this.undo(rule, fact, to);
    for (let push = this.pushesSaving.first(symbol); push !== NONE; push = this.pushesSaving.next(push)) {
      const transition = automaton.find(from, NONE, this.contextOf(push));
      if (transition !== NONE)
        for (const summary of this.agenda.settled(transition)) this.undoCall(push, summary, fact);
    }
  }

  private undo(rule: number, { id, label }: Fact, to: State): void {
    const { encoded, rules } = this;
    const { relation, entryCondition } = encoded.rule(rule);
    const isPush = rules.savedSymbol[rule] !== NONE;
    if (isPush && isControl(to))
      this.add(
        to,
        NONE,
        this.contextOf(rule),
        encoded.summaryOfEntry(label, rules.nextSymbol[rule], entryCondition),
        NONE,
        id,
        NONE,
      );
    else
      this.add(
        rules.control[rule],
        rules.symbol[rule],
        to,
        (isPush ? encoded.descent(rule) : relation).preimage(label),
        rule,
        id,
        NONE,
      );
  }

  private useSummary(summary: Fact, returnControl: number, context: State): void {
    const { automaton, rules, rulesInto } = this;
    const first = rulesInto.first(automaton.entryControl(context), automaton.entrySymbol(context));
    for (let push = first; push !== NONE; push = rulesInto.next(push)) {
      if (rules.savedSymbol[push] === NONE || this.contextOf(push) !== context) continue;
      for (const transition of this.transitionsAt.items(this.heads.find(returnControl, rules.savedSymbol[push], 0)))
        for (const rest of this.agenda.settled(transition)) this.undoCall(push, summary, rest);
    }
  }

  private undoCall(push: number, summary: Fact, rest: Fact): void {
    const { encoded, rules } = this;
    const calls = encoded.callsLeadingTo(rest.label, summary.label, rules.nextSymbol[push]);
    const values = encoded.rule(push).relation.preimage(calls);
    this.add(
      rules.control[push],
      rules.symbol[push],
      this.automaton.to(rest.transition),
      values,
      push,
      summary.id,
      rest.id,
    );
  }

  protected file(transition: number, from: State, symbol: number): void {
    if (symbol !== NONE) this.transitionsAt.add(this.heads.intern(from, symbol, 0), transition);
  }
}

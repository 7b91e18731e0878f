import { type Bdd, FALSE } from '@moped/bdd';
import { Lists, NONE, rulesByHead, type Work } from '@moped/system';
import type { EncodedSystem } from '../encoding/encoded-system.js';
import type { Fact } from './agenda.js';
import { ENTERED } from './history.js';
import { ANYTHING, BOTTOM, contextNumber, isContext, type State } from './p-automaton.js';
import { type Goal, Saturation, type SaturationOptions } from './saturation.js';
import { isSelfLoop, SelfLoops } from './self-loops.js';

/**
 * post* (Schwoon 2002, Algorithm 6). Its transitions are of three kinds:
 * - control –symbol→ context: the values in a frame, with those that the frame was entered with in `entry`;
 * - context –symbol→ context: a call, and the frame that waits for it;
 * - control –ε→ context: a summary.
 */
export class PostStar extends Saturation {
  private readonly index = rulesByHead(this.encoded.system);
  private readonly callsOf = new Lists();
  /**
   * Weights count from a procedure's entry. To have them from the start of the run as well, each call is also
   * followed as if it would never return, and only those frames can meet the goal.
   */
  private readonly descends: boolean;
  private readonly loops: SelfLoops | undefined;

  constructor(encoded: EncodedSystem, options: SaturationOptions) {
    super(encoded, 'forward', options);
    this.descends = options.weights !== undefined;
    const mayClose =
      !options.weights && !options.takesEveryTurn && !encoded.isExplicit && encoded.strategy.liveRanges !== false;
    this.loops = mayClose ? new SelfLoops(encoded, this.index) : undefined;
    const { control, symbol } = encoded.system.start;
    this.add(control, symbol, BOTTOM, encoded.initialValues(), NONE, NONE, NONE);
  }

  /** Gives the first fact that meets the goal. */
  saturate(goal?: Goal): Work<Fact | undefined> {
    return this.run((fact) => goal !== undefined && this.meets(fact, goal));
  }

  /** Shows each fact to `isEnough`, and stops when that says so. */
  saturateUntil(isEnough: (fact: Fact) => boolean): Work<Fact | undefined> {
    return this.run(isEnough);
  }

  /** The oldest transition that meets a goal already. Not for weights, under which a fact is no transition. */
  meeting(goal: Goal): Fact | undefined {
    for (let transition = 0; transition < this.automaton.count; transition++) {
      const fact = { id: transition, transition, label: this.automaton.label(transition) };
      if (this.meets(fact, goal)) return fact;
    }
    return undefined;
  }

  private meets({ transition, label }: Fact, goal: Goal): boolean {
    const wanted = this.wantedOf(transition, goal);
    return wanted !== FALSE && this.bdd.intersects(label, wanted);
  }

  /** The values with which a transition is in the goal. */
  wantedOf(transition: number, goal: Pick<Goal, 'valuesAt'>): Bdd {
    const { automaton } = this;
    const from = automaton.from(transition);
    const symbol = automaton.symbol(transition);
    const isRelative = isContext(automaton.to(transition)) && (symbol === NONE || this.descends);
    return isContext(from) || isRelative ? FALSE : goal.valuesAt(from, symbol);
  }

  protected expand(fact: Fact): void {
    const { automaton } = this;
    const from = automaton.from(fact.transition);
    const symbol = automaton.symbol(fact.transition);
    const below = automaton.to(fact.transition);
    if (isContext(from)) this.enterCallee(fact, from);
    else if (symbol === NONE) this.resumeCallers(fact, below);
    else this.fireAll(fact, from, symbol, below);
  }

  private fireAll(fact: Fact, control: number, symbol: number, below: State): void {
    const { index, rules } = this;
    const first = index.first(control, symbol);
    const closure = this.loops?.turn(first);
    if (closure) {
      this.hasSkippedTurns = true;
      this.add(control, symbol, below, closure.image(fact.label), NONE, NONE, NONE);
    }
    for (let rule = first; rule !== NONE; rule = index.next(rule))
      if (!closure || !isSelfLoop(rules, rule)) this.fire(rule, fact, below);
  }

  private fire(rule: number, { id, label }: Fact, below: State): void {
    const { encoded, rules } = this;
    const control = rules.nextControl[rule];
    const next = rules.nextSymbol[rule];
    const after = encoded.rule(rule).relation.image(label);
    if (after === FALSE) return;
    if (next === NONE) {
      if (below !== ANYTHING) this.add(control, NONE, below, encoded.summaryOfExit(after), rule, id, NONE);
    } else if (rules.savedSymbol[rule] === NONE) this.add(control, next, below, after, rule, id, NONE);
    else {
      this.add(this.contextOf(rule), rules.savedSymbol[rule], below, after, rule, id, NONE);
      if (this.descends && !isContext(below))
        this.add(control, next, ANYTHING, encoded.descent(rule).image(label), rule, id, NONE);
    }
  }

  private enterCallee(call: Fact, context: State): void {
    const { automaton } = this;

    const entry = automaton.entrySymbol(context);
    const values = this.encoded.enter(call.label, entry, automaton.entryCondition(context));
    this.add(automaton.entryControl(context), entry, context, values, ENTERED, call.id, NONE);
    for (const transition of automaton.summariesOf(context))
      for (const summary of this.agenda.settled(transition)) this.resume(call, summary, context);
  }

  private resumeCallers(summary: Fact, context: State): void {
    const { callsOf } = this;
    for (
      let transition = callsOf.first(contextNumber(context));
      transition !== NONE;
      transition = callsOf.next(transition)
    )
      for (const call of this.agenda.settled(transition)) this.resume(call, summary, context);
  }

  private resume(call: Fact, summary: Fact, context: State): void {
    const { automaton } = this;
    const returnSymbol = automaton.symbol(call.transition);
    const values = this.encoded.resume(call.label, summary.label, automaton.entrySymbol(context), returnSymbol);
    this.add(
      automaton.from(summary.transition),
      returnSymbol,
      automaton.to(call.transition),
      values,
      NONE,
      call.id,
      summary.id,
    );
  }

  protected file(transition: number, from: State): void {
    if (isContext(from)) this.callsOf.add(contextNumber(from), transition);
  }
}

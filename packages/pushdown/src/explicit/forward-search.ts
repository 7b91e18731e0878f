import { TRUE } from '@moped/bdd';
import { Lists, NONE, type RuleIndex, rulesByHead } from '@moped/system';
import { ANYTHING, BOTTOM, contextNumber, isContext, type State } from '../saturation/p-automaton.js';
import type { Conditions } from './conditions.js';
import type { Derivations } from './derivations.js';

/**
 * post* without variables, breadth first. Its facts have paths from the entry of a context, or from the start for BOTTOM:
 * - a *frame*, control –symbol→ context: to that head;
 * - an *exit*, control –ε→ context: to a return in that control; from ANYTHING, to a marked configuration.
 */
export class ForwardSearch {
  /** The exit from ANYTHING to BOTTOM, once it is there. */
  arrival = NONE;
  private readonly index: RuleIndex;
  private readonly frames: number[] = [];
  private fired = 0;
  private readonly freshExits: number[] = [];
  /** A call is a frame and a push that fires in it. */
  private readonly calls = { of: new Lists(), frame: [] as number[], rule: [] as number[] };

  constructor(
    private readonly conditions: Conditions,
    private readonly derivations: Derivations,
  ) {
    const { system } = conditions;
    this.index = rulesByHead(system);
    if (conditions.hasStart) this.addFrame(system.start.control, system.start.symbol, BOTTOM, NONE, NONE, NONE);
  }

  get isDone(): boolean {
    return this.fired === this.frames.length;
  }

  /** Fires the rules of the next frame. */
  advance(): void {
    const { index, conditions } = this;
    const { automaton } = this.derivations;
    const { nextControl, nextSymbol, savedSymbol } = conditions.system.rules;
    const frame = this.frames[this.fired++];
    const [control, symbol, context] = [automaton.from(frame), automaton.symbol(frame), automaton.to(frame)];
    if (conditions.isMarked(control, symbol)) this.leave(frame, ANYTHING, NONE, NONE);
    for (let rule = index.first(control, symbol); rule !== NONE; rule = index.next(rule)) {
      if (!conditions.canFire(rule)) continue;
      if (nextSymbol[rule] === NONE) this.leave(frame, nextControl[rule], rule, NONE);
      else if (savedSymbol[rule] === NONE)
        this.addFrame(nextControl[rule], nextSymbol[rule], context, frame, rule, NONE);
      else this.call(frame, rule);
    }
  }

  /** A frame leads to an exit by a rule or the paths of `after`. Every caller is resumed at once. */
  leave(frame: number, control: State, rule: number, after: number): void {
    this.addExit(control, this.derivations.automaton.to(frame), frame, rule, after);
    this.resumeCallers();
  }

  private call(frame: number, rule: number): void {
    const { calls } = this;
    const { automaton } = this.derivations;
    const { nextControl, nextSymbol } = this.conditions.system.rules;
    const context = automaton.context(nextControl[rule], nextSymbol[rule], TRUE);
    if (calls.of.first(contextNumber(context)) === NONE)
      this.addFrame(nextControl[rule], nextSymbol[rule], context, NONE, NONE, NONE);
    calls.of.add(contextNumber(context), calls.frame.length);
    calls.frame.push(frame);
    calls.rule.push(rule);
    for (const exit of automaton.summariesOf(context)) this.resume(frame, rule, exit);
    this.resumeCallers();
  }

  private resumeCallers(): void {
    const { calls, freshExits } = this;
    const { automaton } = this.derivations;
    for (let exit = freshExits.pop(); exit !== undefined; exit = freshExits.pop()) {
      const [control, context] = [automaton.from(exit), automaton.to(exit)];
      if (isContext(context))
        for (let call = calls.of.first(contextNumber(context)); call !== NONE; call = calls.of.next(call))
          this.resume(calls.frame[call], calls.rule[call], exit);
      else if (control === ANYTHING) this.arrival = exit;
      else if (this.conditions.isMarked(control, NONE)) this.addExit(ANYTHING, BOTTOM, exit, NONE, NONE);
    }
  }

  private resume(frame: number, push: number, exit: number): void {
    const { automaton } = this.derivations;
    const [control, context] = [automaton.from(exit), automaton.to(frame)];
    if (control === ANYTHING) this.addExit(ANYTHING, context, frame, push, exit);
    else this.addFrame(control, this.conditions.system.rules.savedSymbol[push], context, frame, push, exit);
  }

  private addFrame(control: number, symbol: number, context: State, before: number, rule: number, callee: number) {
    const frame = this.derivations.add(control, symbol, context, before, rule, callee, NONE);
    if (frame !== NONE) this.frames.push(frame);
  }

  private addExit(control: State, context: State, before: number, rule: number, after: number): void {
    const exit = this.derivations.add(control, NONE, context, before, rule, NONE, after);
    if (exit !== NONE) this.freshExits.push(exit);
  }
}

import {
  cached,
  type Expression,
  FALSE,
  isTrueGlobal,
  NONE,
  referencesOf,
  type Variable,
  variablesOf,
} from '@moped/system';
import { atomsOf, type ThreadQuestion } from '../question.js';
import { type ControlStack, conditionsOf, type Program } from './program.js';

/** Which values a question can depend on, and which steps no other thread and no atom can notice. */
export class Usage {
  /** Those that broadcasts mention, and the flag for atomic sections. They matter everywhere. */
  readonly pinned = new Set<Variable>();
  /** Those that atoms mention. */
  readonly observed = new Set<Variable>();
  private readonly liveGlobals = new Set<Variable>();
  private readonly liveLocals = new Map<number, Set<Variable>>();
  private readonly watched = new Map<number, readonly Expression[]>();
  /** By atom: is it the same condition on the globals, wherever the threads are? */
  private readonly isUniform: readonly boolean[];

  constructor(
    private readonly program: Program,
    private readonly question: ThreadQuestion,
  ) {
    const { atomicFlag } = program.threading;
    if (atomicFlag) this.pinned.add(atomicFlag);
    for (const broadcast of program.broadcasts)
      for (const variable of [...broadcast.writes, ...conditionsOf(broadcast).flatMap(variablesOf)])
        this.pinned.add(broadcast.theirs.get(variable) ?? variable);
    for (const symbol of [NONE, ...program.symbols])
      for (const variable of this.atomsAt(symbol).flatMap(variablesOf)) this.observed.add(variable);
    this.isUniform = this.atomsAt(NONE).map((condition, atom) =>
      program.symbols.every((symbol) => this.atomsAt(symbol)[atom] === condition),
    );
    this.findLiveVariables();
  }

  /** Does it matter whether a step changes the value of a global, even if nothing reads that? */
  get watchesChanges(): boolean {
    return this.question.kind === 'stuck';
  }

  /** May it be read before it is written, with this symbol on top? A global may if anything reads it. */
  isLive(variable: Variable, symbol: number): boolean {
    // A hidden global carries a value only within one step.
    if (variable.isGlobal && variable.hidden && symbol !== NONE && !this.program.model.isHidden(0, symbol))
      return false;
    return this.pinned.has(variable) || (variable.isGlobal ? this.liveGlobals : this.localsAt(symbol)).has(variable);
  }

  atomsAt(symbol: number): readonly Expression[] {
    return cached(this.watched, symbol, () => atomsOf(this.question).map((atom) => atom.conditionAt(0, symbol)));
  }

  /** Does every step from here commute with all that other threads do, and leave every atom as it is? */
  isPrivate(top: ControlStack): boolean {
    const { program } = this;
    const staysPrivate = (at: ControlStack): boolean =>
      program.rulesAt(at.symbol).every((rule) => {
        const action = program.actionOf(rule);
        const effect = program.effectOf(rule);
        const next = program.stackAfter<ControlStack>(at, rule, (symbol, _, below) => ({ symbol, below }));
        if (effect && effect.kind !== 'end') return false;
        if (program.broadcasts.length > 0 && next?.below !== at.below) return false;
        if (!this.areOwn(conditionsOf(action)) || !action.writes.every(this.isOwn)) return false;
        if (action.writes.some((variable) => this.observed.has(variable))) return false;
        if (!next) return false;
        if (program.isHidden(next)) return staysPrivate(next);
        return (
          this.areOwn([program.model.invariantAt(next.symbol)]) &&
          program.isInAtomicCall(next) === program.isInAtomicCall(top) &&
          !this.tellsApart(top, next)
        );
      });
    return this.areOwn(this.failuresAt(top.symbol)) && staysPrivate(top);
  }

  /** May an atom differ between two stacks, though no variable is written? */
  tellsApart(before: ControlStack, after: ControlStack): boolean {
    const later = this.atomsAt(after.symbol);
    const isSameFrame = before.below === after.below;
    return this.atomsAt(before.symbol).some(
      (condition, atom) =>
        condition !== later[atom] || (!isSameFrame && variablesOf(condition).some(({ isGlobal }) => !isGlobal)),
    );
  }

  /** May an atom change when a thread begins or ends there? */
  noticesThreadAt(symbol: number): boolean {
    return this.atomsAt(symbol).some(
      (condition, atom) => !this.isUniform[atom] && (condition !== FALSE || this.atomsAt(NONE)[atom] !== FALSE),
    );
  }

  /** The condition under which an assertion fails there. For a target or a depth, a thread that fails merely stops. */
  failuresAt(symbol: number): Expression[] {
    const { kind } = this.question;
    const failure = kind === 'reach' || kind === 'depth' ? FALSE : this.program.failureAt(symbol);
    return failure === FALSE ? [] : [failure];
  }

  private readonly isOwn = (variable: Variable): boolean =>
    variable.isGlobal ? variable.hidden === true : !this.pinned.has(variable);

  private areOwn(conditions: readonly Expression[]): boolean {
    return conditions.every((condition) => variablesOf(condition).every(this.isOwn));
  }

  private localsAt(symbol: number): Set<Variable> {
    return cached(this.liveLocals, symbol, () => new Set());
  }

  private findLiveVariables(): void {
    const { program } = this;
    const read = (symbol: number, variable: Variable) =>
      (variable.isGlobal ? this.liveGlobals : this.localsAt(symbol)).add(variable);
    for (const variable of this.atomsAt(NONE).flatMap(variablesOf)) read(NONE, variable);
    if (this.watchesChanges)
      for (const rule of program.rules)
        for (const variable of program.actionOf(rule).writes)
          if (isTrueGlobal(variable, program.threading)) read(NONE, variable);
    for (const symbol of program.symbols) {
      const tested = [program.model.invariantAt(symbol), ...this.failuresAt(symbol), ...this.atomsAt(symbol)];
      for (const variable of tested.flatMap(variablesOf)) read(symbol, variable);
      for (const rule of program.rulesAt(symbol))
        for (const used of conditionsOf(program.actionOf(rule)).flatMap(referencesOf))
          if (program.isOld(rule, used)) read(symbol, used.variable);
    }
    const backwards = program.rules.toSorted((a, b) => b - a);
    for (let hasGrown = true; hasGrown; ) {
      hasGrown = false;
      for (const rule of backwards) {
        const live = this.localsAt(program.system.rules.symbol[rule]);
        const { size } = live;
        const { writes } = program.actionOf(rule);
        for (const local of this.localsAt(program.continuationOf(rule))) if (!writes.includes(local)) live.add(local);
        for (const local of this.localsAt(program.birthOf(rule))) live.add(local);
        hasGrown ||= live.size > size;
      }
    }
  }
}

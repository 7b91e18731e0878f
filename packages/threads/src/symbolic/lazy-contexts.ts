import {
  type Action,
  and,
  cached,
  Derivation,
  type Expression,
  equal,
  FALSE,
  type Meter,
  NONE,
  Numbering,
  not,
  PRICES,
  reference,
  SKIP,
  TRUE,
  type Valuation,
  type Variable,
} from '@moped/system';
import type { Program } from '../program/program.js';
import type { Usage } from '../program/usage.js';
import { type Bounds, hasAtom, isMetBy, type ThreadQuestion } from '../question.js';
import { interleave, type Origin } from './reassembly.js';
import { Copies, copying, guard, renamed, type Sequential, together } from './sequential.js';

/** What the control location knows. */
interface Control {
  /** Where each thread that may get a turn begins. */
  readonly births: readonly number[];
  /** By context, from 1: who runs, and how many of `births` there were when it began. Context 0 is that of `init`. */
  readonly turns: readonly { readonly thread: number; readonly known: number }[];
  /** The context that is being run, or run again; and how many of `births` there are at this point of it. */
  readonly at: number;
  readonly known: number;
  readonly isAtomic: boolean;
  /** Has the invariant been checked since the last step? */
  readonly isChecked: boolean;
  /**
   * Set once the run is over, while each thread is replayed to read its atoms: the atoms so far, and the context to go
   * on from.
   */
  readonly survey?: { readonly letter: bigint; readonly from: number };
}

/** A symbol's tag: a frame below it is in an atomic call, or it is the first frame of `init`, whose return ends that. */
const [PLAIN, IN_ATOMIC_CALL, OUTERMOST_INIT] = [0, 1, 2];

/**
 * Threads with stacks of any depth, under a context bound, as one system (La Torre, Madhusudan and Parlato). It keeps
 * the globals at each switch and no stack: a thread that gets another turn is run again from its birth, on top of the
 * old stack, through the same globals. So only reachable states are visited. There must be no broadcast, and the
 * target must not need an atom to be false.
 */
export class LazyContexts {
  private readonly copies = new Copies();
  private readonly controls = new Numbering<Control>((control) =>
    JSON.stringify(control, (_, value) => (typeof value === 'bigint' ? `${value}` : value)),
  );
  private readonly origins: Origin[] = [];
  private readonly actions = new Map<string, Action>();
  private readonly shared: readonly Variable[];
  private readonly derivation: Derivation;
  private readonly met = new Set<keyof Bounds>();

  constructor(
    private readonly program: Program,
    private readonly usage: Usage,
    private readonly question: Extract<ThreadQuestion, { kind: 'reach' | 'assertions' }>,
    private readonly bounds: Bounds & { readonly contexts: number },
    private readonly meter: Meter,
  ) {
    this.shared = program.system.globals.filter((global) => !global.hidden && usage.isLive(global, NONE));
    this.derivation = new Derivation(program.system, meter);
  }

  build(): Sequential {
    const { program, derivation, controls, copies } = this;
    const { init, entries } = program.threading;
    const births = init === undefined ? entries : [];
    const first = {
      births,
      turns: [{ thread: NONE, known: 0 }],
      at: 0,
      known: births.length,
      isAtomic: false,
      isChecked: true,
    };
    const bottom = init === undefined ? this.symbolOf(NONE, PLAIN) : this.symbolOf(init, OUTERMOST_INIT);
    const start = { control: this.controlOf(first), symbol: bottom };
    const derived = derivation.explore(start, ({ symbol }, tags) => {
      this.meter.spend(PRICES.expandLazyHead);
      this.expand(controls.values[tags.control], symbol, tags.symbol);
    });
    const invariant =
      init === undefined ? this.bornWithInvariant(entries[0], 0, 'current') : program.conditionAtEntry(init);
    const globals = [...program.system.globals, ...copies.all];
    const system = { ...derived.system, globals, initial: and([program.system.initial, invariant]) };
    return {
      system,
      marked: {
        heads: derived.heads,
        conditionAt: (control, symbol) =>
          symbol === NONE
            ? FALSE
            : this.goalAt(controls.values[derived.controlTag(control)], derived.parentSymbol(symbol)),
      },
      met: [...this.met],
      scheduleOf: (values, path) => {
        const born = (slot: number): Valuation => copies.read(`birth ${slot}`, path.at(-1)?.next ?? values);
        const origins = path.map((fired) => ({ ...fired, origin: this.origins[system.rules.origin[fired.rule]] }));
        return {
          start: init === undefined ? new Map([...values, ...born(0)]) : values,
          stem: interleave(program, this.bounds, origins, born),
        };
      },
    };
  }

  /** `symbol` is NONE where the thread has ended. */
  private expand(control: Control, symbol: number, tag: number): void {
    const { program, question } = this;
    const here = this.symbolOf(symbol, tag);
    const isVisible = symbol === NONE || !program.model.isHidden(0, symbol);
    const invariant = isVisible && !control.isChecked ? program.model.invariantAt(symbol) : TRUE;
    if (invariant !== TRUE) {
      this.add(
        { ...control, isChecked: true },
        [here],
        this.guard(`invariant ${symbol}`, () => invariant),
      );
      return;
    }
    const isPresent = control.at === control.turns.length - 1;
    if (symbol !== NONE && !(isPresent && control.survey))
      for (const rule of program.rulesAt(symbol)) this.addStep(control, rule, tag);
    if (!isVisible) return;
    const isLocked = control.isAtomic || tag === IN_ATOMIC_CALL || program.threading.atomicSymbols.has(symbol);
    if (!isPresent) this.addResumption(control, here, isLocked);
    else if (!isLocked && !control.survey && (control.at > 0 || symbol === NONE)) this.addSwitches(control);
    const isThread = control.at > 0 || symbol !== NONE;
    if (isPresent && question.kind === 'reach')
      this.addSurvey(control, symbol, here, isThread ? question.atoms.length : 0);
  }

  private addStep(control: Control, rule: number, tag: number): void {
    const { program, bounds } = this;
    const { symbol, nextSymbol, savedSymbol } = program.system.rules;
    const { births, known, turns, at } = control;
    const inCall = tag === IN_ATOMIC_CALL || program.threading.atomicSymbols.has(symbol[rule]) ? IN_ATOMIC_CALL : PLAIN;
    const stack = program.isCall(rule)
      ? [this.symbolOf(nextSymbol[rule], inCall), this.symbolOf(savedSymbol[rule], tag)]
      : nextSymbol[rule] !== NONE
        ? [this.symbolOf(nextSymbol[rule], tag)]
        : program.effectOf(rule)?.kind === 'end' || tag === OUTERMOST_INIT
          ? [this.symbolOf(NONE, PLAIN)]
          : [];
    const next = { ...control, isAtomic: program.isAtomicAfter(rule, control.isAtomic), isChecked: false };
    const origin = { rule, context: at, slot: turns[at].thread };
    const [action, birth] = [program.actionOf(rule), program.birthOf(rule)];
    if (at === 0 && stack[0] === this.symbolOf(NONE, PLAIN)) {
      this.addLaunch(next, stack, action, origin);
      return;
    }
    const isFull = known >= (bounds.threads ?? bounds.contexts + this.surveyLength());
    if (birth !== NONE && isFull) this.met.add(bounds.threads === undefined ? 'contexts' : 'threads');
    // Without a bound on threads, one that never gets a turn need not be remembered.
    if (birth === NONE || isFull || bounds.threads === undefined) this.add(next, stack, action, origin);
    if (birth === NONE || isFull) return;
    const pairs = this.liveAt(birth).map((local) => [this.bornWith(local, known, 'next'), reference(local)] as const);
    const starts = { ...origin, child: known };
    if (at === turns.length - 1) {
      const remember = cached(this.actions, `start ${birth} ${known}`, () => copying(pairs));
      this.add({ ...next, births: [...births, birth], known: known + 1 }, stack, remember, starts);
    } else if (known < turns[at + 1].known && births[known] === birth) {
      const isSame = () => and(pairs.map(([{ variable }, local]) => equal(reference(variable), local)));
      this.add({ ...next, known: known + 1 }, stack, this.guard(`same ${birth} ${known}`, isSame), starts);
    }
  }

  private addLaunch(control: Control, stack: readonly number[], action: Action, origin: Origin): void {
    const { entries } = this.program.threading;
    const begin = entries.map((entry, at) => ({
      writes: this.liveAt(entry).map((local) => this.bornWith(local, control.known + at, 'next').variable),
      constraints: guard(this.bornWithInvariant(entry, control.known + at, 'next')).constraints,
    }));
    const births = [...control.births, ...entries];
    const launches = { ...origin, child: control.known };
    this.add(
      { ...control, births, known: births.length, isAtomic: false },
      stack,
      together(action, ...begin),
      launches,
    );
  }

  /** A context that is run again must end as it did before. Then comes the thread's next. */
  private addResumption(control: Control, here: number, isLocked: boolean): void {
    const { turns, at, known } = control;
    const next = turns.findIndex(({ thread }, context) => context > at && thread === turns[at].thread);
    const wasLast = at + 1 === control.survey?.from;
    if (known !== turns[at + 1].known || (isLocked && !wasLast)) return;
    const action = cached(this.actions, `resume ${at} ${next}`, () => {
      const ends = this.shared.map((global) => equal(reference(global), this.atSwitch(global, at + 1, 'current')));
      return together(guard(and(ends)), this.restore(next));
    });
    this.add({ ...control, at: next, known: turns[next].known, isChecked: true }, [here], action);
  }

  private addSwitches(control: Control): void {
    const { atomicFlag } = this.program.threading;
    const others = [...control.births.keys()].filter((thread) => thread !== control.turns[control.at].thread);
    const isFree = atomicFlag && control.at > 0 ? not(reference(atomicFlag)) : TRUE;
    if (control.at < this.bounds.contexts) for (const thread of others) this.addTurn(control, thread, isFree);
    else if (others.length > 0) this.met.add('contexts');
  }

  /** Notes one more of the first `atoms` that holds of this thread, or turns to a thread that has not been looked at. */
  private addSurvey(control: Control, symbol: number, here: number, atoms: number): void {
    const { turns, survey = { letter: 0n, from: turns.length } } = control;
    for (const [atom, condition] of this.usage.atomsAt(symbol).slice(0, atoms).entries()) {
      if (condition === FALSE || hasAtom(survey.letter, atom)) continue;
      const letter = survey.letter | (1n << BigInt(atom));
      this.add(
        { ...control, survey: { ...survey, letter } },
        [here],
        this.guard(`atom ${atom} ${symbol}`, () => condition),
      );
    }
    const looked = turns.slice(survey.from - 1).map(({ thread }) => thread);
    for (const thread of looked.length > this.surveyLength() ? [] : control.births.keys())
      if (!looked.includes(thread) && (looked.length === 1 || thread > looked[looked.length - 1]))
        this.addTurn({ ...control, survey }, thread, TRUE);
  }

  private addTurn(control: Control, thread: number, condition: Expression): void {
    const turns = [...control.turns, { thread, known: control.births.length }];
    const [at, last] = [turns.findIndex((turn) => turn.thread === thread), turns.length - 1];
    const birth = control.births[thread];
    const action = cached(this.actions, `turn ${thread} ${birth} ${at} ${last} ${condition === TRUE}`, () => {
      const save = copying(this.shared.map((global) => [this.atSwitch(global, last, 'next'), reference(global)]));
      const frame = copying(
        this.liveAt(birth).map((local) => [reference(local, 'next'), this.bornWith(local, thread, 'current')]),
      );
      return together(guard(condition), save, at < last ? this.restore(at) : SKIP, { ...frame, writes: [] });
    });
    const stack = [this.symbolOf(birth, PLAIN), this.symbolOf(NONE, PLAIN)];
    this.add({ ...control, turns, at, known: turns[at].known, isAtomic: false, isChecked: true }, stack, action, {
      restarts: thread,
    });
  }

  private goalAt({ at, turns, isChecked, survey }: Control, symbol: number): Expression {
    const { question, program } = this;
    if (question.kind === 'reach')
      return survey && at === turns.length - 1 && isMetBy(question, survey.letter) ? TRUE : FALSE;
    const isReady = isChecked || program.model.invariantAt(symbol) === TRUE;
    return at === turns.length - 1 && isReady ? program.failureAt(symbol) : FALSE;
  }

  private add(to: Control, [next = NONE, saved = NONE]: readonly number[], action: Action, origin: Origin = {}): void {
    this.derivation.add([this.controlOf(to), next, saved], action, this.origins.push(origin) - 1);
  }

  private guard(key: string, condition: () => Expression): Action {
    return cached(this.actions, key, () => guard(condition()));
  }

  private restore(context: number): Action {
    return copying(this.shared.map((global) => [reference(global, 'next'), this.atSwitch(global, context, 'current')]));
  }

  private atSwitch(global: Variable, context: number, copy: 'current' | 'next') {
    return reference(this.copies.of(global, `context ${context}`), copy);
  }

  private bornWith(local: Variable, slot: number, copy: 'current' | 'next') {
    return reference(this.copies.of(local, `birth ${slot}`), copy);
  }

  private bornWithInvariant(entry: number, slot: number, copy: 'current' | 'next'): Expression {
    return renamed(this.program.conditionAtEntry(entry), ({ variable }) =>
      variable.isGlobal ? reference(variable, copy) : this.bornWith(variable, slot, copy),
    );
  }

  private liveAt(symbol: number): Variable[] {
    return this.program.localsOf(symbol).filter((local) => this.usage.isLive(local, symbol));
  }

  private surveyLength(): number {
    return this.question.kind === 'reach' ? this.question.atoms.length : 0;
  }

  private controlOf(control: Control): number {
    return this.derivation.control(0, this.controls.numberOf(control));
  }

  private symbolOf(symbol: number, tag: number): number {
    return this.derivation.symbol(symbol, tag, symbol === NONE ? [] : undefined);
  }
}

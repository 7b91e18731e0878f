import {
  type Action,
  and,
  type Copy,
  cached,
  constant,
  type Expression,
  FALSE,
  type Meter,
  NONE,
  Numbering,
  not,
  or,
  PRICES,
  type Reference,
  RuleTable,
  reference,
  SKIP,
  TRUE,
  type Variable,
} from '@moped/system';
import type { Program } from '../program/program.js';
import type { Usage } from '../program/usage.js';
import type { Bounds, ThreadMove, ThreadQuestion } from '../question.js';
import { type Local, LocalStates, type PartialFrame } from '../stepping/locals.js';
import { Copies, copying, type Fired, guard, renamed, renamedAction, type Sequential, together } from './sequential.js';

/** Where all threads are. Their frames hold no values. */
interface Places {
  readonly threads: readonly Local[];
  /** The last mover where that matters, else NONE. */
  readonly running: number;
  readonly isExclusive: boolean;
  readonly contexts: number;
}

interface Origin {
  readonly rule: number;
  readonly thread: number;
  readonly to: Places;
}

/**
 * Finitely many threads without recursion as one system without a stack: the places are its symbols, and all data is
 * global. A thread that has made a private step keeps the turn. A start beyond `mostThreads` is cut off.
 */
export class Interleaving {
  private readonly locals = new LocalStates();
  private readonly copies = new Copies();
  private readonly places = new Numbering<Places>(
    ({ threads, running, isExclusive, contexts }) =>
      `${threads.map(({ id }) => id)} ${running} ${isExclusive} ${contexts}`,
  );
  private readonly actions = new Numbering<Action>().numberAll([SKIP]);
  private readonly knownActions = new Map<string, Action>();
  private readonly conditions = new Map<Expression, Map<string, Expression>>();
  private readonly rules = new RuleTable();
  private readonly origins: Origin[] = [];
  private readonly met = new Set<keyof Bounds>();
  /** The symbols at which a start is cut off. */
  private readonly cuts = new Set<number>();

  constructor(
    private readonly program: Program,
    private readonly usage: Usage,
    private readonly question: Extract<ThreadQuestion, { kind: 'reach' | 'assertions' }>,
    private readonly extent: Bounds & { readonly mostThreads: number; readonly reduces: boolean },
  ) {}

  build(meter: Meter): Sequential {
    const { program, places, rules, cuts } = this;
    const first = this.newThread(program.firstEntry, program.threading.init !== undefined);
    places.numberOf({ threads: [first], running: NONE, isExclusive: false, contexts: 0 });
    const goals: Expression[] = [];
    for (const from of places.values) {
      const known = rules.count;
      const movers = [...from.threads.keys()].filter((thread) => this.mayMove(from, thread));
      for (const thread of movers)
        for (const rule of program.rulesAt(topOf(from, thread).symbol)) this.addRule(goals.length, from, thread, rule);
      goals.push(this.goalAt(from, movers));
      meter.spend(PRICES.interleaveRule * (rules.count - known + 1));
    }
    const initial = and([program.system.initial, this.inFrame(program.conditionAtEntry(program.firstEntry), 0, 1)]);
    const globals = [...program.system.globals, ...this.copies.all];
    const sizes = { controlCount: 1, symbolCount: goals.length, scopes: [[]], scopeOf: new Int32Array(goals.length) };
    return {
      system: { ...sizes, globals, actions: this.actions.values, rules, start: { control: 0, symbol: 0 }, initial },
      marked: {
        conditionAt: (_, symbol) => goals[symbol] ?? FALSE,
        heads: () => goals.flatMap((goal, symbol) => (goal === FALSE ? [] : { control: 0, symbol })),
      },
      met: [...this.met],
      ...(cuts.size > 0 && {
        cutOff: {
          conditionAt: (_, symbol) => constant(cuts.has(symbol)),
          heads: () => Array.from(cuts, (symbol) => ({ control: 0, symbol })),
        },
      }),
      scheduleOf: (start, path) => ({
        start: new Map([...start, ...this.copies.read(ownerOf(0, 1), start)]),
        stem: path.map((fired) => this.moveOf(fired)),
      }),
    };
  }

  private mayMove({ threads, running, isExclusive, contexts }: Places, thread: number): boolean {
    if (!threads[thread].top || (thread > 0 && threads[0].isInit && threads[0].top)) return false;
    if (thread === running || isExclusive) return thread === running;
    if (contexts === this.extent.contexts) this.met.add('contexts');
    return contexts !== this.extent.contexts;
  }

  /** What must hold of the values for the thread to get the turn. */
  private turnOf({ running }: Places, thread: number): Expression {
    const { atomicFlag } = this.program.threading;
    return atomicFlag && running !== NONE && running !== thread ? not(reference(atomicFlag)) : TRUE;
  }

  private addRule(symbol: number, from: Places, thread: number, rule: number): void {
    const { program, extent } = this;
    const [local, top] = [from.threads[thread], topOf(from, thread)];
    const next = program.stackAfter<PartialFrame>(top, rule, (at, _, below) => this.locals.frame(at, [], below));
    const isAtomic = program.isAtomicAfter(rule, local.isAtomic);
    const threads = from.threads.with(thread, this.locals.local({ ...local, top: next, isAtomic }));
    const created = threads.length - Number(threads[0].isInit);
    const launches = local.isInit && !next;
    if (program.birthOf(rule) !== NONE) {
      if (created >= (extent.threads ?? Number.POSITIVE_INFINITY)) this.met.add('threads');
      else if (created < extent.mostThreads) threads.push(this.newThread(program.birthOf(rule), false));
      else {
        this.cuts.add(symbol);
        return;
      }
    }
    if (launches) threads.push(...program.threading.entries.map((entry) => this.newThread(entry, false)));
    const wasPrivate = program.isHidden(top) ? false : extent.reduces && this.usage.isPrivate(top);
    const isExclusive = !launches && (wasPrivate || isAtomic || program.isHidden(next) || program.isInAtomicCall(next));
    const remembers = isExclusive || extent.contexts !== undefined || program.threading.atomicFlag !== undefined;
    const switches = extent.contexts !== undefined && !local.isInit && thread !== from.running;
    const to = {
      threads,
      running: remembers && !launches ? thread : NONE,
      isExclusive,
      contexts: from.contexts + Number(switches),
    };
    const turn = this.turnOf(from, thread);
    const others = program.broadcastOf(rule)
      ? threads.map((each) => each.top?.id)
      : threads.length > from.threads.length && threads.length;
    const action = cached(this.knownActions, `${rule} ${thread} ${top.id} ${others} ${turn === TRUE}`, () =>
      together(guard(turn), this.actionOf(from, { rule, thread, to })),
    );
    this.rules.add(0, symbol, 0, this.places.numberOf(to), NONE, this.actions.numberOf(action), NONE);
    this.origins.push({ rule, thread, to });
  }

  private actionOf(from: Places, { rule, thread, to }: Origin): Action {
    const { program } = this;
    const { depth, symbol } = topOf(from, thread);
    const next = to.threads[thread].top;
    const isCall = program.isCall(rule);
    const rename = ({ variable, copy }: Reference) =>
      this.at(variable, thread, isCall && copy === 'next' ? depth + 1 : depth, copy);
    const parts = [renamedAction(program.actionOf(rule), rename, isCall ? 'saved' : 'next')];
    const begin = (at: number, { symbol: entry, depth: level }: PartialFrame): Action => ({
      writes: program.localsOf(entry).map((local) => this.at(local, at, level, 'next').variable),
      constraints: [],
    });
    const arrive = (at: number, frame: PartialFrame, condition = program.model.invariantAt(frame.symbol)) =>
      guard(this.inFrame(condition, at, frame.depth, 'next'));
    if (next && isCall) parts.push(begin(thread, next));
    if (next && !program.isHidden(next)) parts.push(arrive(thread, next));
    const broadcast = program.broadcastOf(rule);
    for (const [other, { top }] of to.threads.entries()) {
      if (!top || other === thread) continue;
      const isNew = other >= from.threads.length;
      const inherit = (local: Variable) => [this.at(local, other, 1, 'next'), rename(reference(local))] as const;
      const theirs = (used: Reference) => {
        const local = broadcast?.theirs.get(used.variable);
        return local ? this.at(local, other, top.depth, used.copy) : rename(used);
      };
      if (isNew && !next) parts.push(begin(other, top), arrive(other, top, program.conditionAtEntry(top.symbol)));
      else if (isNew) parts.push(copying(program.localsOf(symbol).map(inherit)));
      else if (broadcast && program.receives(top.symbol, broadcast))
        parts.push(renamedAction(broadcast, theirs, 'next'));
    }
    return together(...parts);
  }

  private goalAt(places: Places, movers: readonly number[]): Expression {
    const { question, program } = this;
    const tops = places.threads.flatMap(({ top }, thread) => (top ? { top, thread } : []));
    if (tops.some(({ top }) => program.isHidden(top))) return FALSE;
    if (question.kind === 'assertions') {
      const failure = (thread: number, { symbol, depth }: PartialFrame) =>
        and([this.turnOf(places, thread), this.inFrame(program.failureAt(symbol), thread, depth)]);
      return or(movers.map((thread) => failure(thread, topOf(places, thread))));
    }
    return question.combine(
      question.atoms.map((atom) =>
        tops.length === 0
          ? atom.conditionAt(0, NONE)
          : or(tops.map(({ top, thread }) => this.inFrame(atom.conditionAt(0, top.symbol), thread, top.depth))),
      ),
    );
  }

  private moveOf({ rule: fired, next: values }: Fired): ThreadMove {
    const { rule, thread, to } = this.origins[fired];
    const localsOf = (at: number, depth = 0) => this.copies.read(ownerOf(at, depth), values);
    const { top } = to.threads[thread];
    return {
      thread,
      rule,
      next: new Map([...values, ...localsOf(thread, top?.depth)]),
      saved: localsOf(thread, top?.below?.depth),
      others: new Map(to.threads.map((other, at) => [at, localsOf(at, other.top?.depth)])),
    };
  }

  private inFrame(condition: Expression, thread: number, depth: number, copy: Copy = 'current'): Expression {
    return cached(
      cached(this.conditions, condition, () => new Map<string, Expression>()),
      `${thread} ${depth} ${copy}`,
      () => renamed(condition, ({ variable }) => this.at(variable, thread, depth, copy)),
    );
  }

  private at(variable: Variable, thread: number, depth: number, copy: Copy): Reference {
    const global = variable.isGlobal ? variable : this.copies.of(variable, ownerOf(thread, depth));
    return reference(global, copy === 'current' ? copy : 'next');
  }

  private newThread(entry: number, isInit: boolean): Local {
    return this.locals.local({ top: this.locals.frame(entry, [], undefined), isAtomic: false, isInit, origin: 0 });
  }
}

function topOf({ threads }: Places, thread: number): PartialFrame {
  return threads[thread].top as PartialFrame;
}

function ownerOf(thread: number, depth: number): string {
  return `${thread}.${depth}`;
}

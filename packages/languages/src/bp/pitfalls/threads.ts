import {
  cached,
  isOneThread,
  NONE,
  type PushdownSystem,
  rulesAt,
  rulesByHead,
  type Threading,
  tick,
} from '@moped/system';
import type { SymbolTable } from '../../program/lowering/symbols.js';
import type { DefinitionPitfalls } from './definitions.js';
import type { Pitfall } from './pitfall.js';

/** In Getafix's convention, a procedure whose name begins so is not interrupted. */
export const ATOMIC_PREFIX = '__VERIFIER_atomic_';

/** Where a thread and those that it starts can come to, and the names of the globals that they write there. */
interface Future {
  readonly symbols: ReadonlySet<number>;
  readonly written: ReadonlySet<string>;
}

/** Follows the flow of control of a program with threads, whatever its conditions are. */
export class ThreadPitfalls {
  /** By a procedure's entry, the symbols that call it. Each is followed by its return point. */
  private readonly callers = new Map<number, number[]>();

  constructor(
    private readonly system: PushdownSystem,
    private readonly threading: Threading,
    private readonly symbols: SymbolTable,
    private readonly globalArguments: DefinitionPitfalls['globalArguments'],
  ) {
    const { count, symbol, nextSymbol, savedSymbol } = system.rules;
    for (let rule = 0; rule < count; rule++)
      if (savedSymbol[rule] !== NONE) cached(this.callers, nextSymbol[rule], () => []).push(symbol[rule]);
  }

  /** The first of each kind. A thread that stays alone has none. */
  all(): (Pitfall | undefined)[] {
    const { rules } = this.system;
    const { effects } = this.threading;
    if (isOneThread(this.threading)) return [];
    const marks = [...effects].flatMap(([rule, effect]) =>
      effect.kind === 'atomic' ? { rule, symbol: rules.symbol[rule], begins: effect.begins } : [],
    );
    const begins = marks.filter(({ begins }) => begins);
    const ends = new Set(marks.filter(({ begins }) => !begins).map(({ symbol }) => symbol));
    const inside = this.reachableFrom(
      begins.map(({ rule }) => rules.nextSymbol[rule]),
      ends,
      false,
    );
    const nested = begins.find(({ symbol }) => inside.has(symbol));
    return [
      nested && {
        at: { name: 'atomic_begin', start: this.symbols.startOf(nested.symbol) },
        message:
          "atomic sections do not nest: this one can begin inside another, and the next 'atomic_end' closes both",
        hint: 'remove the inner pair',
      },
      this.ignoredPrefix(
        marks.map(({ symbol }) => symbol),
        inside,
      ),
      this.lateArgument(),
    ];
  }

  private ignoredPrefix(marks: readonly number[], inside: ReadonlySet<number>): Pitfall | undefined {
    if (this.threading.init !== undefined) return undefined;
    const at = this.symbols.procedures.find(
      ({ name, entry, limit }) =>
        name.startsWith(ATOMIC_PREFIX) &&
        !marks.some((symbol) => symbol >= entry && symbol < limit) &&
        this.callers.get(entry)?.some((symbol) => !inside.has(symbol)),
    );
    return (
      at && {
        at,
        message: `'${at.name}' is not atomic: the prefix '${ATOMIC_PREFIX}' counts only in Getafix's convention`,
        hint: "put 'atomic_begin;' and 'atomic_end;' around its statements",
      }
    );
  }

  /** `start_thread f(g)` looks as if it passed the value that `g` has then. */
  private lateArgument(): Pitfall | undefined {
    const { rules } = this.system;
    const starts = new Map(
      [...this.threading.effects].flatMap(([rule, { kind }]) => (kind === 'start' ? [[rules.symbol[rule], rule]] : [])),
    );
    /** What the threads write that are started above a rule in the text, and so may be running already. */
    const ofThreadsBefore = (limit: number) =>
      this.futureOf([...starts.values()].flatMap((rule) => (rule < limit ? rules.nextSymbol[rule + 1] : []))).written;
    let ofAllThreads: ReadonlySet<string> | undefined;
    let future: Future | undefined;
    for (const [from, start] of starts) {
      const symbol = from + 1;
      // After `start_thread goto L;` the next statement is not the new thread's, or else has a label.
      if (rules.nextSymbol[start + 1] !== symbol || this.symbols.labels.namesAt(symbol).length > 0) continue;
      const globals = this.globalArguments.get(this.symbols.startOf(symbol)) ?? [];
      const changed = () => globals.find(({ name }) => future?.written.has(name));
      if (globals.length === 0) continue;
      // What can follow a start includes all that can follow a later one.
      if (!future?.symbols.has(from) || changed()) future = this.futureOf([rules.nextSymbol[start]]);
      ofAllThreads ??= ofThreadsBefore(rules.count);
      const mayRace = globals.filter(({ name }) => ofAllThreads?.has(name));
      const ofEarlier = mayRace.length > 0 && !changed() ? ofThreadsBefore(start) : undefined;
      const at = changed() ?? mayRace.find(({ name }) => ofEarlier?.has(name));
      if (at)
        return {
          at,
          message: `the new thread reads the global '${at.name}' when it runs, not when it is started`,
          hint: 'copy it to a local first, and pass that',
        };
    }
    return undefined;
  }

  private futureOf(firsts: readonly number[]): Future {
    const { rules, actions } = this.system;
    const symbols = this.reachableFrom(firsts, new Set(), true);
    const written = new Set<string>();
    for (const each of symbols) {
      for (const rule of this.rulesAt(each))
        for (const { isGlobal, name, array } of actions[rules.action[rule]].writes)
          if (isGlobal) written.add(array ?? name);
    }
    return { symbols, written };
  }

  /**
   * The symbols that a thread can come to without passing one of `stops`. A call is passed only if its callee can
   * return, and the procedure in which the search begins returns to all its callers.
   */
  private reachableFrom(firsts: readonly number[], stops: ReadonlySet<number>, followsBirths: boolean): Set<number> {
    const { nextSymbol, savedSymbol } = this.system.rules;
    /** The symbols of frames that were there at first, and of those that have been called since. */
    const [outer, called] = [new Set<number>(), new Set<number>()];
    const returning = new Set<number>();
    const open: (readonly [symbol: number, frames: Set<number>])[] = [];
    const reach = (symbol: number, frames: Set<number>) => {
      if (frames.size < frames.add(symbol).size && !stops.has(symbol)) open.push([symbol, frames]);
    };
    const leave = (entry: number, frames: Set<number>) => {
      if (frames === called) returning.add(entry);
      for (const call of this.callers.get(entry) ?? []) {
        if (frames === outer || outer.has(call)) reach(call + 1, outer);
        if (frames === called && called.has(call)) reach(call + 1, called);
      }
    };
    for (const symbol of firsts) reach(symbol, outer);
    for (const [symbol, frames] of open)
      for (const rule of this.rulesAt(symbol)) {
        const kind = this.threading.effects.get(rule)?.kind;
        if (kind === 'end' || (kind === 'birth' && !followsBirths)) continue;
        const next = nextSymbol[rule];
        if (next === NONE) {
          // The end of a started statement is hidden, and returns nowhere.
          if (!this.symbols.isHidden(symbol)) leave(this.symbols.procedureOf(symbol).entry, frames);
        } else if (savedSymbol[rule] === NONE) reach(next, frames);
        else {
          reach(next, called);
          if (returning.has(next)) reach(savedSymbol[rule], frames);
        }
      }
    return new Set([...outer, ...called]);
  }

  private rulesAt(symbol: number): number[] {
    tick(16);
    return rulesAt(rulesByHead(this.system), 0, symbol);
  }
}

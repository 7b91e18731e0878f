import type { CutClaim, CutInvariant } from '@moped/pushdown';
import {
  and,
  cached,
  type Expression,
  FALSE,
  type Head,
  InternalError,
  localsOf,
  NONE,
  rulesAt,
  rulesByHead,
  type Scope,
  tick,
  type Variable,
} from '@moped/system';
import { ExpressionWriter } from '../expressions.js';
import type { Statement } from '../obligations.js';
import { all, any } from '../smt.js';
import { keyOf, type Place, readerOf, sortOf } from './claims.js';

/** The constants that hold some variables. */
type Constants = ReadonlyMap<Variable, string>;

interface Values {
  readonly globals: Constants;
  /** The top frame comes first. */
  readonly frames: readonly Constants[];
}

/** One way into a place. `isTaken` is a Boolean constant. */
interface Way extends Values {
  readonly isTaken: string;
}

/** What all blocks of a certificate share. */
export interface Setting extends Statement {
  readonly invariant: CutInvariant;
  /** The claim at a place, with its predicate. */
  claimAt(place: Place): { claim: CutClaim; name: string } | undefined;
  exitsOf(entry: Head): readonly CutClaim[];
  /** The globals that some rule writes which a call of this symbol can come to. */
  writtenBy(symbol: number): Scope;
}

/**
 * All paths from one claim to the next ones, in static single assignment form. It reads nothing but the system, and
 * refuses a cycle that passes no claim.
 */
export class Block {
  private readonly lines: string[] = [];
  /** Each says that some path breaks a claim, or comes to the target. */
  private readonly failures: string[] = [];
  private readonly ways = new Map<string, Way[]>();
  private atEntry: Values = { globals: new Map(), frames: [] };

  constructor(private readonly setting: Setting) {}

  /** Definitions and assertions that cannot be satisfied if all is well. Without a claim, it begins at the start. */
  write(claim: CutClaim | undefined): string {
    const { system } = this.setting;
    const first: Place = claim ?? { ...system.start, entry: undefined, isEntry: false, returns: [] };
    const scopes = [first.symbol, ...first.returns.toReversed()].map((symbol) => localsOf(system, symbol));
    const values = { globals: this.fresh(system.globals), frames: scopes.map((scope) => this.fresh(scope)) };
    if (first.isEntry) this.atEntry = values;
    else if (first.entry)
      this.atEntry = {
        globals: this.fresh(system.globals),
        frames: [this.fresh(localsOf(system, first.entry.symbol))],
      };
    const isTaken = this.name('Bool', claim ? this.holds(claim, values) : this.condition(system.initial, values));
    const start = { ...first, isEntry: false };
    if (claim || !this.isCut(start)) {
      const order = this.placesFrom(start);
      this.ways.set(keyOf(start), [{ ...values, isTaken }]);
      for (const place of order) this.leave(place, this.joined(this.ways.get(keyOf(place)) ?? []));
    } else this.arrive(start, { ...values, isTaken });
    return `${this.lines.join('')}(assert ${any(this.failures)})\n`;
  }

  private isCut({ symbol, entry }: Place): boolean {
    return symbol === NONE ? entry !== undefined : this.setting.invariant.loopHeads.has(symbol);
  }

  private successorsOf(place: Place): { rule: number; to: Place; exit?: CutClaim }[] {
    const { system, invariant, exitsOf } = this.setting;
    const { nextControl, nextSymbol, savedSymbol } = system.rules;
    const { returns } = place;
    return rulesAt(rulesByHead(system), place.control, place.symbol).flatMap((rule) => {
      const [control, symbol, saved] = [nextControl[rule], nextSymbol[rule], savedSymbol[rule]];
      if (invariant.summarisedCalls.has(rule))
        return exitsOf({ control, symbol }).map((exit) => ({
          rule,
          exit,
          to: { ...place, control: exit.control, symbol: saved },
        }));
      if (saved !== NONE && returns.includes(saved)) throw new InternalError('a recursion has no summary');
      if (saved !== NONE) return { rule, to: { ...place, control, symbol, returns: [...returns, saved] } };
      const isReturn = symbol === NONE && returns.length > 0;
      return {
        rule,
        to: {
          ...place,
          control,
          ...(isReturn ? { symbol: returns.at(-1), returns: returns.slice(0, -1) } : { symbol }),
        } as Place,
      };
    });
  }

  /** Each after all that lead to it. */
  private placesFrom(start: Place): Place[] {
    const finished: Place[] = [];
    const isOpen = new Map([[keyOf(start), true]]);
    const path = [{ place: start, rest: this.successorsOf(start).values() }];
    while (path.length > 0) {
      tick(16);
      const { place, rest } = path[path.length - 1];
      const to = rest.next().value?.to;
      if (!to) {
        isOpen.set(keyOf(place), false);
        finished.push(place);
        path.pop();
      } else if (this.isCut(to)) continue;
      else if (isOpen.get(keyOf(to))) throw new InternalError('a cycle has no loop head');
      else if (!isOpen.has(keyOf(to))) {
        isOpen.set(keyOf(to), true);
        path.push({ place: to, rest: this.successorsOf(to).values() });
      }
    }
    return finished.reverse();
  }

  private leave(place: Place, here: Way): void {
    const { system, marked, invariant, writtenBy } = this.setting;
    const { nextControl, nextSymbol, savedSymbol } = system.rules;
    const target = marked.conditionAt(place.control, place.symbol);
    if (target !== FALSE) this.failures.push(all([here.isTaken, this.condition(target, here)]));
    const successors = this.successorsOf(place);
    for (const rule of rulesAt(rulesByHead(system), place.control, place.symbol)) {
      const after = this.fire(rule, here);
      const ways = successors.filter((successor) => successor.rule === rule);
      if (!invariant.summarisedCalls.has(rule)) {
        this.arrive(ways[0].to, after);
        continue;
      }
      const entry = { control: nextControl[rule], symbol: nextSymbol[rule] };
      this.failures.push(
        all([after.isTaken, `(not ${this.holds({ ...entry, entry, isEntry: true, returns: [] }, after)})`]),
      );
      for (const { to, exit } of ways) {
        const returned = {
          globals: new Map([...after.globals, ...this.fresh(writtenBy(entry.symbol))]),
          frames: after.frames.slice(1),
        };
        const isTaken = this.name('Bool', all([after.isTaken, this.holds(exit as CutClaim, returned, after)]));
        this.arrive({ ...to, symbol: savedSymbol[rule] }, { ...returned, isTaken });
      }
    }
  }

  private arrive(place: Place, way: Way): void {
    if (this.isCut(place)) this.failures.push(all([way.isTaken, `(not ${this.holds(place, way)})`]));
    else cached(this.ways, keyOf(place), () => []).push(way);
  }

  private fire(rule: number, { globals, frames: [top, ...below], isTaken }: Way): Way {
    const { system } = this.setting;
    const { action, nextSymbol, savedSymbol } = system.rules;
    const { writes, constraints } = system.actions[action[rule]];
    const written = new Set(writes);
    const continued = (scope: Scope, old: Constants): Constants =>
      new Map(
        scope.map((variable) => [
          variable,
          (!written.has(variable) && old.get(variable)) || this.declare(sortOf(variable)),
        ]),
      );
    const scopeOf = (symbol: number) => (symbol === NONE ? [] : localsOf(system, symbol));
    const isPush = savedSymbol[rule] !== NONE;
    const later = writes.some(({ isGlobal }) => isGlobal) ? continued(system.globals, globals) : globals;
    const next = continued(scopeOf(nextSymbol[rule]), isPush ? new Map() : top);
    const saved = continued(scopeOf(savedSymbol[rule]), top);
    const locals = { current: top, next, saved };
    const reader = readerOf(
      (variable, copy) =>
        (variable.isGlobal ? (copy === 'current' ? globals : later) : locals[copy]).get(variable) as string,
    );
    const condition = new ExpressionWriter(reader, this.name).truthOf(and(constraints.map((each) => each.condition)));
    const frames = nextSymbol[rule] === NONE ? below : isPush ? [next, saved, ...below] : [next, ...below];
    return {
      globals: later,
      frames,
      isTaken: condition === 'true' ? isTaken : this.name('Bool', all([isTaken, condition])),
    };
  }

  /** A free choice says which of the ways is taken, since several may be possible at once. */
  private joined(ways: readonly Way[]): Way {
    return ways.reduce((first, second) => {
      const choice = this.declare('Bool');
      const either = (sort: string, a: string, b: string) =>
        a === b ? a : this.name(sort, `(ite ${choice} ${a} ${b})`);
      const merged = (a: Constants, b: Constants): Constants =>
        a === b
          ? a
          : new Map(
              Array.from(a, ([variable, text]) => [
                variable,
                either(sortOf(variable), text, b.get(variable) as string),
              ]),
            );
      return {
        globals: merged(first.globals, second.globals),
        frames: first.frames.map((frame, at) => merged(frame, second.frames[at])),
        isTaken: either('Bool', first.isTaken, second.isTaken),
      };
    });
  }

  private holds(place: Place, now: Values, atEntry = this.atEntry): string {
    const { claim, name } = this.setting.claimAt(place) ?? {};
    const texts = claim?.parameters.map((parameter) => {
      const { globals, frames } = parameter.atEntry ? atEntry : now;
      return (parameter.variable.isGlobal ? globals : frames[parameter.frame]).get(parameter.variable);
    });
    return !name || !texts ? 'false' : texts.length === 0 ? name : `(${name} ${texts.join(' ')})`;
  }

  private condition(condition: Expression, { globals, frames }: Values): string {
    const reader = readerOf((variable) => (variable.isGlobal ? globals : frames[0]).get(variable) as string);
    return new ExpressionWriter(reader, this.name).truthOf(condition);
  }

  private fresh(scope: Scope): Constants {
    return new Map(scope.map((variable) => [variable, this.declare(sortOf(variable))]));
  }

  private declare(sort: string): string {
    tick();
    return `c${this.lines.push(`(declare-const c${this.lines.length} ${sort})\n`) - 1}`;
  }

  /** An equation, since a solver would expand a definition wherever it is used. */
  private readonly name = (sort: string, text: string): string => {
    const name = this.declare(sort);
    this.lines.push(`(assert (= ${name} ${text}))\n`);
    return name;
  };
}

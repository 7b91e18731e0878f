import { representativesOf } from '@moped/pushdown';
import {
  type Action,
  type Broadcast,
  type Copy,
  cached,
  type Expression,
  equal,
  type Meter,
  NONE,
  reference,
  referencesOf,
  type Variable,
  variablesOf,
} from '@moped/system';
import { conditionsOf, type Program } from '../program/program.js';
import type { Usage } from '../program/usage.js';
import { hasManyValues, type Relation, Relations, type Slot } from './relations.js';
import { type Reader, Variant } from './variant.js';

/** A rule, for some values of its subscripts. */
export interface Plan {
  /** Its slots are the values that the rule reads, and the live ones that it writes. */
  readonly relation: Relation;
  readonly writes: readonly Variable[];
}

export interface Listing {
  /** No live value is ever left unknown. */
  readonly isEager: boolean;
  /** Except the initial values of these globals, which nothing reads. */
  readonly unlisted?: ReadonlySet<Variable>;
}

/** Turns the rules and conditions of a program into relations over the values that matter. */
export class Plans {
  readonly relations: Relations;
  private readonly rules = new Map<number, Variant<Plan>>();
  private readonly tests = new Map<Expression, Variant<Relation>>();
  private readonly broadcasts = new Map<Broadcast, Relation>();

  constructor(
    private readonly program: Program,
    private readonly usage: Usage,
    private readonly listing: Listing,
    meter: () => Meter,
  ) {
    const actions = [...new Set(program.rules.map((rule) => program.actionOf(rule)))];
    const tests = [
      ...program.symbols.flatMap((symbol) => [program.model.invariantAt(symbol), ...usage.failuresAt(symbol)]),
      ...[NONE, ...program.symbols].flatMap((symbol) => usage.atomsAt(symbol)),
    ];
    const { initial, globals, scopes } = program.system;

    const atEntries = [program.firstEntry, ...program.threading.entries].map((entry) =>
      program.conditionAtEntry(entry),
    );
    const conditions = [initial, ...[...actions, ...program.broadcasts].flatMap(conditionsOf), ...tests, ...atEntries];
    const isReduced =
      program.broadcasts.length === 0 && [globals, ...scopes].some((scope) => scope.some(hasManyValues));
    const representatives = isReduced
      ? representativesOf(actions, [initial, ...tests, ...atEntries], hasManyValues)
      : new Map<Variable, readonly bigint[]>();
    // It takes a second value from each interval to see that a global changes within it.
    for (const [variable, firsts] of usage.watchesChanges ? representatives : []) {
      const values = firsts
        .flatMap((first) => [first, first + 1n])
        .filter((value) => value >> BigInt(variable.bits) === 0n);
      representatives.set(variable, [...new Set(values)]);
    }
    this.relations = new Relations([...new Set(conditions)], program.codes, representatives, (work) =>
      meter().spend(work),
    );
  }

  ofRule(rule: number, read: Reader): Plan {
    const general = cached(
      this.rules,
      rule,
      () =>
        new Variant(
          this.program.actionOf(rule),
          this.program.codes,
          (action) => this.planOf(rule, action),
          this.program.isCall(rule),
        ),
    );
    return general.for(read);
  }

  ofTest(condition: Expression, read: Reader): Relation {
    const relationOf = (action: Action) =>
      this.relations.of(conditionsOf(action), this.slots(conditionsOf(action).flatMap(variablesOf), 'current'));
    const general = cached(
      this.tests,
      condition,
      () => new Variant({ writes: [], constraints: [{ condition }] }, this.program.codes, relationOf),
    );
    return general.for(read);
  }

  /** The possible first values of a thread without a parent. For the very first thread, those of the globals too. */
  ofBeginning(entry: number, isFirst: boolean): Relation {
    const { system } = this.program;
    const conditions = [this.program.conditionAtEntry(entry), ...(isFirst ? [system.initial] : [])];
    const globals = isFirst ? system.globals : variablesOf(conditions[0]).filter(({ isGlobal }) => isGlobal);
    const live = globals.filter(
      (global) => !global.hidden && this.usage.isLive(global, NONE) && !(isFirst && this.listing.unlisted?.has(global)),
    );
    return this.relations.of(conditions, this.slots([...live, ...this.liveAt(entry)], 'current'));
  }

  /** Its slots are all that it mentions or writes. */
  ofBroadcast(broadcast: Broadcast): Relation {
    return cached(this.broadcasts, broadcast, () => {
      const conditions = conditionsOf(broadcast);
      const used = [...conditions.flatMap(referencesOf), ...broadcast.writes.map((twin) => reference(twin, 'next'))];
      const slots = (['current', 'next'] as const).flatMap((copy) =>
        this.slots(
          used.flatMap((each) => (each.copy === copy ? each.variable : [])),
          copy,
        ),
      );
      return this.relations.of(
        conditions,
        slots.map((slot) => ({ ...slot, isForced: true })),
      );
    });
  }

  private planOf(rule: number, action: Action): Plan {
    const { program, usage } = this;
    const [continuation, birth] = [program.continuationOf(rule), program.birthOf(rule)];
    const old = conditionsOf(action)
      .flatMap(referencesOf)
      .filter((each) => program.isOld(rule, each, action));
    const kept = old.filter(({ copy }) => copy !== 'current').map((each) => equal(each, reference(each.variable)));
    // Parent and child must agree on what both may read.
    const shared = this.liveAt(birth).filter((local) => usage.isLive(local, continuation));
    const isCall = program.isCall(rule);
    const written = action.writes.filter((variable) => usage.isLive(variable, continuation));
    const slots = [
      ...this.slots([...old.map(({ variable }) => variable), ...shared], 'current').map((slot) =>
        shared.includes(slot.variable) ? { ...slot, isForced: true } : slot,
      ),
      ...written.flatMap((variable) => this.slots([variable], isCall && !variable.isGlobal ? 'saved' : 'next')),
      ...this.slots(isCall ? this.liveAt(program.system.rules.nextSymbol[rule]) : [], 'next'),
    ];
    return { relation: this.relations.of([...conditionsOf(action), ...kept], slots), writes: action.writes };
  }

  private liveAt(symbol: number): Variable[] {
    return this.program.localsOf(symbol).filter((local) => this.usage.isLive(local, symbol));
  }

  private slots(variables: readonly Variable[], copy: Copy): Slot[] {
    const { pinned, observed } = this.usage;
    return [...new Set(variables)].map((variable) => ({
      ...reference(variable, copy),
      isForced: this.listing.isEager || pinned.has(variable) || observed.has(variable),
    }));
  }
}

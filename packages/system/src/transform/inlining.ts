import { ControlFlow } from '../analysis/control-flow.js';
import { Effects } from '../analysis/effects.js';
import type { Meter } from '../meter.js';
import { equal, type Reference, reference, type Variable } from '../system/expression.js';
import type { Move } from '../system/path.js';
import { type Action, type Constraint, localsOf, type PushdownSystem, type Scope } from '../system/system.js';
import { substitute } from '../system/traversal.js';
import { cached, Numbering } from '../tables/memo.js';
import { NONE } from '../tables/none.js';
import { Derivation, type Derived } from './derivation.js';

const MAX_DEPTH = 16;
const MAX_RULES = 12_000;

/** How many calls deep a system can be expanded without growing too large. */
export function affordableDepth(system: PushdownSystem): number {
  if (system.rules.count > MAX_RULES) return 0;
  const { procedureOf, procedureCount } = ControlFlow.of(system);
  const { count, symbol, nextSymbol, savedSymbol } = system.rules;
  const sizes = new Array<number>(procedureCount).fill(0);
  const calls = new Map<string, [caller: number, callee: number]>();
  for (let rule = 0; rule < count; rule++) {
    sizes[procedureOf[symbol[rule]]]++;
    const callee = procedureOf[nextSymbol[rule]];
    if (savedSymbol[rule] !== NONE) calls.set(`${savedSymbol[rule]} ${callee}`, [procedureOf[symbol[rule]], callee]);
  }
  let copies = sizes.map((_, procedure): number => (procedure === procedureOf[system.start.symbol] ? 1 : 0));
  let total = 0;
  for (let depth = 0; depth <= MAX_DEPTH; depth++) {
    total += copies.reduce((sum, number, procedure) => sum + number * sizes[procedure], 0);
    if (total > MAX_RULES) return depth - 1;
    const deeper = sizes.map(() => 0);
    for (const [caller, callee] of calls.values()) deeper[callee] += copies[caller];
    copies = deeper;
  }
  return MAX_DEPTH;
}

/** The frames below the top, as far as they have become part of the symbol and its locals. */
interface CallString {
  readonly depth: number;
  readonly returnSymbol: number;
  readonly below: number;
  /** Copies of those frames' locals. */
  readonly locals: Scope;
}

const ROOT = 0;
/** Deeper than calls are expanded: from here on, the stack is used. */
const DEEP = 1;

/**
 * Turns the first `depth` nested calls and their returns into steps. A summary must relate the globals at a
 * procedure's exit to those at its entry, which for an array that is being sorted is far larger than either set;
 * an expanded call needs only the sets.
 */
export function inlineCalls(system: PushdownSystem, depth: number, meter: Meter): Derived {
  const { rules, start } = system;

  const effects = Effects.of(system);
  const derivation = new Derivation(system, meter);
  const strings = new Numbering<CallString>(({ returnSymbol, below }) => `${returnSymbol} ${below}`);
  for (const below of [-1, -2]) strings.numberOf({ depth: 0, returnSymbol: NONE, below, locals: [] });

  const stackedCopies = new Map<Variable, Variable[]>();
  const stacked = (local: Variable, level: number) => {
    const known = cached(stackedCopies, local, () => []);
    known[level] ??= { ...local, name: `${local.name}@${level}`, array: local.array && `${local.array}@${level}` };
    return known[level];
  };
  const variables = new Numbering<Variable>();
  const scopes = new Numbering<Scope>((scope) => scope.map((variable) => variables.numberOf(variable)).join());
  const joined = new Map<Scope, Map<Scope, Scope>>();
  const join = (a: Scope, b: Scope) =>
    cached(
      cached(joined, a, () => new Map<Scope, Scope>()),
      b,
      () => scopes.values[scopes.numberOf([...a, ...b])],
    );
  const symbolIn = (string: number, symbol: number) =>
    symbol === NONE
      ? NONE
      : derivation.symbol(symbol, string, join(localsOf(system, symbol), strings.values[string].locals));
  const assignment = (target: Variable, source: Variable): Constraint => {
    const defines = reference(target, 'next');
    return { condition: equal(defines, reference(source)), defines };
  };
  const actions = new Map<string, Action>();

  function callAction(rule: number, { writes, constraints }: Action, level: number): Action {
    const effect = effects.ofRule(rule);
    const move = (given: Reference) =>
      given.copy === 'saved' ? reference(stacked(given.variable, level), 'next') : given;
    const kept = effects.masks.variables(effect.continuing, effect.kept & ~effects.masks.allGlobals);
    return {
      writes: [...writes.filter(({ isGlobal }) => isGlobal), ...(effect.next ?? [])],
      constraints: [
        ...constraints.map(({ condition, defines }) => ({
          condition: substitute(condition, { reference: move }),
          defines: defines && move(defines),
        })),
        ...kept.map((local) => assignment(stacked(local, level), local)),
      ],
    };
  }

  function returnAction({ writes, constraints }: Action, { returnSymbol, depth: level }: CallString): Action {
    const locals = localsOf(system, returnSymbol);
    return {
      writes: [...writes, ...locals],
      constraints: [...constraints, ...locals.map((local) => assignment(local, stacked(local, level)))],
    };
  }

  const root = { control: derivation.control(start.control, 0), symbol: symbolIn(ROOT, start.symbol) };
  const derived = derivation.explore(root, (_head, { symbol: here }, given) => {
    const string = strings.values[here];
    for (const { rule, next, saved, action, ...right } of given) {
      const control = derivation.control(right.control, 0);
      if (next === NONE && string.depth > 0) {
        const key = `return ${effects.ofRule(rule).id} ${system.scopeOf[string.returnSymbol]} ${string.depth}`;
        const returning = cached(actions, key, () => returnAction(action, string));
        derivation.add([control, symbolIn(string.below, string.returnSymbol), NONE], returning, rule);
      } else if (saved !== NONE && here !== DEEP && string.depth < depth) {
        const level = string.depth + 1;
        const frame = scopes.values[scopes.numberOf(localsOf(system, saved).map((local) => stacked(local, level)))];
        const locals = join(frame, string.locals);
        const callee = strings.numberOf({ depth: level, returnSymbol: saved, below: here, locals });
        const calling = cached(actions, `call ${effects.ofRule(rule).id} ${level}`, () =>
          callAction(rule, action, level),
        );
        derivation.add([control, symbolIn(callee, next), NONE], calling, rule);
      } else
        derivation.add([control, symbolIn(saved === NONE ? here : DEEP, next), symbolIn(here, saved)], action, rule);
    }
  });
  const liftMove = (move: Move): Move => {
    const lifted = derived.liftMove(move);
    const { savedSymbol, nextSymbol } = derived.system.rules;
    if (rules.savedSymbol[lifted.rule] === NONE || savedSymbol[move.rule] !== NONE) return lifted;
    const level = strings.values[derived.symbolTag(nextSymbol[move.rule])].depth;
    const values = localsOf(system, rules.savedSymbol[lifted.rule]).map(
      (local) => [local, move.next.get(stacked(local, level))] as const,
    );
    return { ...lifted, saved: new Map(values.filter((entry): entry is [Variable, bigint] => entry[1] !== undefined)) };
  };
  return { ...derived, liftMove };
}

import { type BuchiAutomaton, type Cover, isWeak } from '@moped/ltl';
import type { Meter } from '../meter.js';
import { and, constant, type Expression, not, or, TRUE } from '../system/expression.js';
import type { Head, HeadSet, PushdownSystem } from '../system/system.js';
import { cached, Numbering } from '../tables/memo.js';
import { NONE } from '../tables/none.js';
import { Derivation, type Derived, type Expansion } from './derivation.js';

/** How the automaton reads a system's configurations. */
export interface Reading {
  readonly atoms: readonly HeadSet[];
  /** The automaton waits while the system is in a hidden configuration. */
  isHidden(control: number, symbol: number): boolean;
}

export interface BuchiProduct extends Derived {
  /** A run is accepted exactly if its path in the head graph passes these heads again and again. */
  readonly accepting: HeadSet;
  /** The control in which the automaton starts to read from one of the parent's. */
  initialControl(parentControl: number): number;
  /** A parent's symbol as it stands in a stack that the automaton has yet to read. */
  plainSymbol(parentSymbol: number): number;
  isPlain(symbol: number): boolean;
  automatonState(control: number): number;
}

/** A symbol's tag: it is no return point, or what its frame had seen before the call. */
const [PLAIN, RETURN, RETURN_AFTER_ACCEPTING] = [0, 1, 2];

/**
 * The product with a Büchi automaton (Schwoon 2002, 3.2), from the start and from any further heads.
 *
 * A head graph path skips completed calls, so it would miss an accepting state inside one. Therefore a control also
 * says whether the frame has *seen* one, and the head at a return is accepting if the callee has. A weak automaton
 * needs none of this, since a run ends up among its accepting states or outside them; unless the path could skip
 * all visible heads.
 */
export function buchiProduct(
  system: PushdownSystem,
  automaton: BuchiAutomaton,
  reading: Reading,
  meter: Meter,
  alsoFrom?: Iterable<Head>,
): BuchiProduct {
  meter.phase = 'building the Büchi product';

  const derivation = new Derivation(system, meter);
  const tracksCalls = !isWeak(automaton) || hasHiddenPush(system, reading);
  const control = (parent: number, state: number, seen: boolean) =>
    derivation.control(parent, 2 * state + (seen ? 1 : 0));
  const movesFrom = automatonMoves(automaton, reading);
  const root = (head: Head, state: number, seen: boolean) => ({
    control: control(head.control, state, seen),
    symbol: derivation.symbol(head.symbol, PLAIN),
  });
  const isAccepting = (head: Head, state: number) =>
    automaton.accepting[state] && !reading.isHidden(head.control, head.symbol);

  const expand: Expansion = (head, tags, rules) => {
    const state = tags.control >> 1;
    const seen =
      tracksCalls && ((tags.control & 1) === 1 || tags.symbol === RETURN_AFTER_ACCEPTING || isAccepting(head, state));
    const moves = movesFrom(head, state);
    const returnTag = seen ? RETURN_AFTER_ACCEPTING : tracksCalls ? RETURN : PLAIN;
    for (const { rule, control: parent, action, ...written } of rules) {
      const [next, saved] = [derivation.symbol(written.next, PLAIN), derivation.symbol(written.saved, returnTag)];
      for (const { to, guard } of moves)
        derivation.add([control(parent, to, seen && saved === NONE), next, saved], action, rule, guard);
    }
  };

  const flags = tracksCalls ? [false, true] : [false];
  // Any symbol may lie under those heads, even one that never comes to the top.
  for (let symbol = 0; alsoFrom && symbol < system.symbolCount; symbol++) derivation.symbol(symbol, PLAIN);
  const roots = [...(alsoFrom ?? [])]
    .filter(({ symbol }) => symbol !== NONE)
    .flatMap((head) => automaton.edges.flatMap((_, state) => flags.map((seen) => root(head, state, seen))));
  const derived = derivation.explore(root(system.start, automaton.initial, false), expand, roots);
  const conditionAt = (productControl: number, symbol: number) => {
    if (symbol === NONE) return constant(false);
    const tag = derived.controlTag(productControl);
    const head = { control: derived.parentControl(productControl), symbol: derived.parentSymbol(symbol) };
    return constant(isAccepting(head, tag >> 1) || ((tag & 1) === 1 && derived.symbolTag(symbol) !== PLAIN));
  };
  return {
    ...derived,
    accepting: { conditionAt, heads: derived.heads },
    initialControl: (parent) => control(parent, automaton.initial, false),
    isPlain: (symbol) => derived.symbolTag(symbol) === PLAIN,
    automatonState: (productControl) => derived.controlTag(productControl) >> 1,
    plainSymbol: (parent) => derivation.symbol(parent, PLAIN),
  };
}

function hasHiddenPush({ rules }: PushdownSystem, reading: Reading): boolean {
  for (let rule = 0; rule < rules.count; rule++)
    if (rules.savedSymbol[rule] !== NONE && reading.isHidden(rules.control[rule], rules.symbol[rule])) return true;
  return false;
}

/** What an edge demands of the variables, given what each atom does. */
export function guardOf(cover: Cover, letter: readonly Expression[]): Expression {
  return or(cover.map((term) => and(term.map(({ atom, positive }) => (positive ? letter[atom] : not(letter[atom]))))));
}

/** The automaton's moves at a head, each with what it demands of the variables. Equal demands are one object. */
function automatonMoves(automaton: BuchiAutomaton, { atoms, isHidden }: Reading) {
  const conditions = new Numbering<Expression>();
  const known = new Map<string, { to: number; guard: Expression }[]>();
  return ({ control, symbol }: Head, state: number) => {
    if (isHidden(control, symbol)) return [{ to: state, guard: TRUE }];
    const letter = atoms.map((atom) => atom.conditionAt(control, symbol));
    return cached(known, `${state} ${letter.map((condition) => conditions.numberOf(condition))}`, () =>
      automaton.edges[state]
        .map(({ to, guard }) => ({ to, guard: guardOf(guard, letter) }))
        .filter(({ guard }) => guard !== constant(false)),
    );
  };
}

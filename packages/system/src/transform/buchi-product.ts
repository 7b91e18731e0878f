import { type BuchiAutomaton, type Cover, isWeak, Observer } from '@moped/ltl';
import { inputError } from '../errors/diagnostics.js';
import { tick } from '../errors/polling.js';
import type { Meter } from '../meter.js';
import { and, constant, type Expression, not, or, TRUE } from '../system/expression.js';
import type { Head, HeadSet, PushdownSystem } from '../system/system.js';
import { cached, Numbering } from '../tables/memo.js';
import { NONE } from '../tables/none.js';
import { Derivation, type Derived, type Expansion, type ParentRule } from './derivation.js';

/** How the automaton reads a system's configurations. */
export interface Reading {
  readonly atoms: readonly HeadSet[];
  /** The automaton waits while the system is in a hidden configuration. */
  isHidden(control: number, symbol: number): boolean;
  /** Does the symbol stand for the empty stack? Only a formula about calls and returns asks. */
  isEmptyStack?(symbol: number): boolean;
}

export interface BuchiProduct extends Derived {
  /** A run is accepted exactly if its path in the head graph passes these heads again and again. */
  readonly accepting: HeadSet;
  /** The control in which the automaton starts to read from one of the parent's. */
  initialControl(parentControl: number): number;
  /** A parent's symbol as it stands in a stack that the automaton has yet to read. */
  plainSymbol(parentSymbol: number): number;
  isPlain(symbol: number): boolean;
  /** With the cargo of its links, if it has any. */
  automatonState(head: Head): number;
}

/**
 * A symbol's tag says that it is no return point, or what its frame had seen before the call. Added to that is what the
 * observer keeps in the frame, times the number of these marks.
 */
const [PLAIN, RETURN, RETURN_AFTER_ACCEPTING, MARKS] = [0, 1, 2, 3];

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
  const observer = new Observer(automaton, tick);
  const movesFrom = automatonMoves(observer, reading);
  const follow = following(observer, automaton.links ? reading : undefined);
  const root = (head: Head, state: number, seen: boolean) => ({
    control: control(head.control, state, seen),
    symbol: derivation.symbol(head.symbol, PLAIN),
  });
  const isAccepting = (head: Head, state: number) =>
    observer.isAccepting(state) && !reading.isHidden(head.control, head.symbol);
  // After a return the cargo is that of a first frame, so any other is in the symbol.
  const stateAt = ({ control, symbol }: Head) =>
    symbol < MARKS ? control >> 1 : observer.resume(control >> 1, Math.floor(symbol / MARKS));

  const expand: Expansion = (head, tags, rules) => {
    const state = stateAt(tags);
    const seen =
      tracksCalls &&
      ((tags.control & 1) === 1 || tags.symbol % MARKS === RETURN_AFTER_ACCEPTING || isAccepting(head, state));
    const moves = movesFrom(head, state);
    const mark = seen ? RETURN_AFTER_ACCEPTING : tracksCalls ? RETURN : PLAIN;
    for (const parent of rules) {
      const next = derivation.symbol(parent.next, PLAIN);
      for (const { to, guard } of moves) {
        const after = follow(to, head, parent);
        if (!after) continue;
        const saved = derivation.symbol(parent.saved, MARKS * after.kept + mark);
        const nextControl = control(parent.control, after.state, seen && saved === NONE);
        derivation.add([nextControl, next, saved], parent.action, parent.rule, guard);
      }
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
    return constant(isAccepting(head, tag >> 1) || ((tag & 1) === 1 && derived.symbolTag(symbol) % MARKS !== PLAIN));
  };
  return {
    ...derived,
    accepting: { conditionAt, heads: derived.heads },
    suffixes: suffixesFor(automaton.edges.length),
    initialControl: (parent) => control(parent, automaton.initial, false),
    isPlain: (symbol) => derived.symbolTag(symbol) === PLAIN,
    automatonState: (head) =>
      stateAt({
        control: derived.controlTag(head.control),
        symbol: head.symbol === NONE ? PLAIN : derived.symbolTag(head.symbol),
      }),
    plainSymbol: (parent) => derivation.symbol(parent, PLAIN),
  };
}

/** A slash is followed by the automaton's state, a star says that an accepting one was seen, and a plus gives the cargo. */
function suffixesFor(states: number): Derived['suffixes'] {
  const cargo = (number: number) => (number >= 1 ? `+${Math.floor(number)}` : '');
  return {
    control: (tag) =>
      `${states > 1 ? `/${(tag >> 1) % states}` : ''}${cargo((tag >> 1) / states)}${tag & 1 ? '*' : ''}`,
    symbol: (tag) => ['', '↩', '↩*'][tag % MARKS] + cargo(tag / MARKS),
  };
}

/**
 * Takes the observer along a rule, once it has read the head. That gives its next state, and what it keeps in a frame
 * that waits; or undefined if the rule breaks a promise. Without a reading, frames do not matter.
 */
function following(observer: Observer, reading: Reading | undefined) {
  return (before: number, head: Head, { control, next, saved }: ParentRule) => {
    if (!reading) return { state: before, kept: 0 };
    const isReturn = next === NONE || (reading.isEmptyStack?.(next) && !reading.isEmptyStack(head.symbol));
    const [state, kept = 0] = saved !== NONE ? observer.call(before) : [isReturn ? observer.leave(before) : before];
    if (state === undefined) return undefined;
    return { state: next === NONE || reading.isHidden(control, next) ? state : observer.beforeLetter(state), kept };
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
function automatonMoves(observer: Observer, { atoms, isHidden }: Reading) {
  const conditions = new Numbering<Expression>();
  const known = new Map<string, { to: number; guard: Expression }[]>();
  return ({ control, symbol }: Head, state: number) => {
    if (isHidden(control, symbol)) return [{ to: state, guard: TRUE }];
    if (observer.isInReplacement(state))
      throw inputError(REPLACED_FRAMES, 'split it into rules that read one symbol each');
    const letter = atoms.map((atom) => atom.conditionAt(control, symbol));
    return cached(known, `${state} ${letter.map((condition) => conditions.numberOf(condition))}`, () => {
      const moves = observer.edgesFrom(state).map(({ to, guard }) => ({ to, guard: guardOf(guard, letter) }));
      const unlessOutdone = ({ to, guard }: (typeof moves)[number]) => {
        const better = moves.filter((other) => other.to !== to && observer.isAsGood(other.to, to));
        return { to, guard: better.length === 0 ? guard : and([guard, ...better.map((other) => not(other.guard))]) };
      };
      return moves.map(unlessOutdone).filter(({ guard }) => guard !== constant(false));
    });
  };
}

const REPLACED_FRAMES =
  "'^a' and '^c' cannot follow the frames through a '==>' rule that replaces several symbols by several";

import { type Bdd, FALSE, TRUE } from '@moped/bdd';
import { type Head, NONE, rulesAt, rulesByHead, tick, type Variable } from '@moped/system';
import { CURRENT } from '../encoding/layout.js';
import type { Digit } from '../encoding/order.js';
import { ANYTHING, BOTTOM, isControl } from '../saturation/p-automaton.js';
import type { Saturation } from '../saturation/saturation.js';

/** A set of values: all or none, or those of the node with this number. A negative number means its complement. */
export type ValueSet = boolean | number;

/** A node of a decision diagram. It tests a digit as it is now, or as it was when the frame was entered. */
export interface Decision extends Digit {
  readonly atEntry: boolean;
  readonly level: number;
  readonly high: ValueSet;
  readonly low: ValueSet;
}

/**
 * The values that can occur at a head, in a frame that was entered in some context. With the symbol NONE it is a
 * summary: the globals with which such a frame can be popped.
 */
export interface Claim extends Head {
  readonly id: number;
  readonly context: number;
  readonly values: ValueSet;
}

/** An inductive invariant. Where it claims nothing, it is false. */
export interface Invariant {
  /** The context of the bottom frame. */
  readonly root: number;
  readonly claims: readonly Claim[];
  readonly nodes: ReadonlyMap<number, Decision>;
  /** By push rule, the context that it enters. */
  readonly callees: ReadonlyMap<number, number>;
  /** By context, the globals that keep their entry values throughout. Its claims take that for granted. */
  readonly unchanged: ReadonlyMap<number, readonly Variable[]>;
}

/** A solver gets through this many at once. Beyond, sifting pays: it often leaves a tenth. */
const FEW_NODES = 20_000;

/** Reads an exhausted post*, whose locals are mapped by name. */
export function invariantOf(saturation: Saturation): Invariant {
  const { automaton, encoded } = saturation;
  const { bdd, layout, meter, strategy, system } = encoded;
  meter.phase = 'making the invariant small';
  bdd.collect();
  if (bdd.statistics().nodes > FEW_NODES && strategy.reorder !== 'never') bdd.sift();

  const used = new Set<Bdd>();
  const setOf = (set: Bdd): ValueSet => {
    tick();
    if (set === TRUE || set === FALSE) return set === TRUE;
    const node = Math.min(set, bdd.not(set)) as Bdd;
    used.add(node);
    return node === set ? node : -node;
  };
  const claims: Claim[] = [];
  const callees = new Map<number, number>();
  const unchanged = new Map<number, Variable[]>([[BOTTOM, []]]);
  for (let id = 0; id < automaton.count; id++) {
    const [control, symbol, context] = [automaton.from(id), automaton.symbol(id), automaton.to(id)];
    // Waiting frames, and those that a search for light paths follows a second time, add nothing to the claims.
    if (!isControl(control) || context === ANYTHING || automaton.label(id) === FALSE) continue;
    claims.push({ id, context, control, symbol, values: setOf(automaton.label(id)) });
    for (const rule of rulesAt(rulesByHead(system), control, symbol))
      if (system.rules.savedSymbol[rule] !== NONE) callees.set(rule, saturation.contextOf(rule));
    if (unchanged.has(context)) continue;
    const { touched } = encoded.viewOf(automaton.entrySymbol(context));
    unchanged.set(context, layout.masks.variables([], layout.masks.allGlobals & ~touched));
  }

  const nodes = new Map<number, Decision>();
  for (const node of used) {
    const tested = bdd.topVariable(node);
    const digit = layout.digitOf(tested);
    const atEntry = tested !== layout.slotsOf([], digit.variable)[digit.position] + CURRENT;
    nodes.set(node, {
      ...digit,
      atEntry,
      level: bdd.levelOf(tested),
      high: setOf(bdd.high(node)),
      low: setOf(bdd.low(node)),
    });
  }
  return { root: BOTTOM, claims, nodes, callees, unchanged };
}

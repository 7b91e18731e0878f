import { pollNow } from '../errors/polling.js';
import { rulesAt, rulesByHead } from '../system/rule-index.js';
import type { Head } from '../system/system.js';
import { cached } from '../tables/memo.js';
import { NONE } from '../tables/none.js';
import type { Configuration, Machine, StackFrame } from './machine.js';

/** A configuration whose globals and top locals are still open. The symbol of an empty stack is NONE. */
export interface Outline extends Head {
  readonly below: StackFrame | undefined;
}

/** The rules of one step of the user's model: all but the first leave hidden configurations. */
export interface Chain {
  readonly rules: readonly number[];
  /** Before each rule, and after the last. */
  readonly outlines: readonly Outline[];
}

/** Where a chain has to end. Its frames are the same objects as those before the step, as far as they are equal. */
export interface Destination {
  readonly configuration: Configuration;
  /** Bottom first. */
  readonly frames: readonly StackFrame[];
}

interface Visit {
  readonly outline: Outline;
  readonly came?: { readonly from: Visit; readonly rule: number };
}

/** The chain of hidden rules that builds an initial configuration, if the control and the stack allow one. */
export function startingChain(machine: Machine, to: Destination): Chain | undefined {
  return complete(machine, { outline: { ...machine.model.system.start, below: undefined } }, to);
}

/** For each rule with which the control and the stack allow a step, a shortest chain that it begins. */
export function chainsBetween(machine: Machine, { control, top }: Configuration, to: Destination): Chain[] {
  if (!top) return [];
  const firsts = successors(machine, { outline: { control, symbol: top.symbol, below: top.below } }, to);
  return firsts.flatMap((first) => complete(machine, first, to) ?? []);
}

/** The least depth of the stack along a chain. */
export function lowestDepth({ outlines }: Chain): number {
  const depthOf = ({ symbol, below }: Outline) => (symbol === NONE ? 0 : (below?.depth ?? 0) + 1);
  return outlines.reduce((lowest, outline) => Math.min(lowest, depthOf(outline)), Number.POSITIVE_INFINITY);
}

/** Lowering gives a first rule several ways to one configuration only where they do not differ in their conditions. */
function complete(machine: Machine, first: Visit, to: Destination): Chain | undefined {
  const { control: wanted, top } = to.configuration;
  const seen = new Map<StackFrame | undefined, Set<string>>();
  const queue = [first];
  for (const visit of queue) {
    const { control, symbol, below } = visit.outline;
    if (!machine.model.isHidden(control, symbol)) {
      if (control === wanted && symbol === (top?.symbol ?? NONE) && below === top?.below) return chainTo(visit);
      continue;
    }
    const heads = cached(seen, below, () => new Set<string>());
    if (symbol === NONE || heads.has(`${control} ${symbol}`)) continue;
    heads.add(`${control} ${symbol}`);
    pollNow();
    for (const successor of successors(machine, visit, to)) queue.push(successor);
  }
  return undefined;
}

/** A frame that is saved during a step outlasts it, so only the destination's own frames are ever saved. */
function successors({ model: { system } }: Machine, from: Visit, { frames }: Destination): Visit[] {
  const { nextControl, nextSymbol, savedSymbol } = system.rules;
  const { control, symbol, below } = from.outline;
  const saved: StackFrame | undefined = frames[below?.depth ?? 0];
  return rulesAt(rulesByHead(system), control, symbol).flatMap((rule) => {
    const isPush = savedSymbol[rule] !== NONE;
    if (isPush && (saved?.symbol !== savedSymbol[rule] || saved.below !== below)) return [];
    const stack =
      nextSymbol[rule] === NONE
        ? { symbol: below?.symbol ?? NONE, below: below?.below }
        : { symbol: nextSymbol[rule], below: isPush ? saved : below };
    return { outline: { control: nextControl[rule], ...stack }, came: { from, rule } };
  });
}

function chainTo(last: Visit): Chain {
  const rules = [];
  const outlines = [last.outline];
  for (let { came } = last; came; came = came.from.came) {
    rules.push(came.rule);
    outlines.push(came.from.outline);
  }
  return { rules: rules.reverse(), outlines: outlines.reverse() };
}

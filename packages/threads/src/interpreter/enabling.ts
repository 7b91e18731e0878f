import { pollNow, type Reference, reference, type StackFrame, type Valuation } from '@moped/system';
import { conditionsOf } from '../program/program.js';
import type { Usage } from '../program/usage.js';
import { choicesOf } from './choices.js';
import { type ThreadMachine, valuationOf, type World } from './thread-machine.js';

/** Why a thread cannot move: another has ended inside an atomic section, a statement blocks, or a section never ends. */
export type Holdup =
  { readonly by: 'another thread' | 'an endless section' } | { readonly by: 'a statement'; readonly symbol: number };

/**
 * Undefined if the thread, given a turn, can get to another state that is seen, or can fail an assertion. It tries all
 * values that anything may read.
 */
export function holdupOf(machine: ThreadMachine, usage: Usage, world: World, thread: number): Holdup | undefined {
  if (machine.obstacleTo(world, thread, { ignoresBound: true })) return { by: 'another thread' };
  const seen = new Set<string>();
  const waysFrom = (from: World) => ({ from, ways: successors(machine, usage, from, thread), isFirst: true });
  const open = [waysFrom(world)];
  let holdup: Holdup = { by: 'an endless section' };
  // In turns, so that neither many values nor an endless recursion can hide a way out.
  for (const { from, ways, isFirst } of open) {
    pollNow();
    if (isFirst && machine.canFail(from, thread)) return undefined;
    const { done, value: next } = ways.next();
    if (done && isFirst) holdup = { by: 'a statement', symbol: (from.threads[thread].top as StackFrame).symbol };
    if (done) continue;
    if (machine.isSeen(next)) return undefined;
    const isNew = seen.size < seen.add(`${next.globals} ${machine.keyOf(next)}`).size;
    open.push(...(isNew ? [waysFrom(next)] : []), { from, ways, isFirst: false });
  }
  return holdup;
}

/** The worlds after one rule of the thread, with all values that anything may read. */
export function* successors(machine: ThreadMachine, usage: Usage, world: World, thread: number): Generator<World> {
  const { program } = machine;
  const from = machine.viewOf(world, thread);
  const { lookUp } = machine.machine.givensAt(from);
  for (const rule of program.rulesAt((from.top as StackFrame).symbol)) {
    const action = program.actionOf(rule);
    const [isCall, entry] = [program.isCall(rule), program.system.rules.nextSymbol[rule]];
    const wanted = [
      ...action.writes
        .filter((variable) => usage.isLive(variable, program.continuationOf(rule)))
        .map((variable) => reference(variable, isCall && !variable.isGlobal ? 'saved' : 'next')),
      ...(isCall ? program.localsOf(entry) : [])
        .filter((local) => usage.isLive(local, entry))
        .map((local) => reference(local, 'next')),
    ];
    const known = (used: Reference) => (program.isOld(rule, used) ? lookUp(used.variable, 'current') : undefined);
    for (const values of choicesOf(conditionsOf(action), known, wanted)) {
      const [next, saved] = ['next', 'saved'].map(
        (copy) =>
          new Map(wanted.flatMap((each, at) => (each.copy === copy ? [[each.variable, values[at]] as const] : []))),
      );
      const first = machine.fire(world, { thread, rule, next, saved, others: new Map() });
      if (!first) continue;
      yield first;
      for (const others of deliveries(machine, rule, world, first, thread, 0))
        yield machine.fire(world, { thread, rule, next, saved, others }) as World;
    }
  }
}

/** All choices for the threads from `first` on that take the rule's broadcast, if it has one. */
function* deliveries(
  machine: ThreadMachine,
  rule: number,
  before: World,
  after: World,
  sender: number,
  first: number,
): Generator<Map<number, Valuation>> {
  const { program } = machine;
  const broadcast = program.broadcastOf(rule);
  if (!broadcast) return;
  const takes = (top: StackFrame | undefined) => top && program.receives(top.symbol, broadcast);
  const other = before.threads.findIndex(({ top }, at) => at >= first && at !== sender && takes(top));
  const frame = before.threads[other]?.top;
  if (!frame) return yield new Map();
  const [from, to] = [before, after].map((world) => machine.viewOf(world, sender));
  for (const { symbol, locals } of machine.receptions(broadcast, from, to, frame))
    for (const rest of deliveries(machine, rule, before, after, sender, other + 1))
      yield rest.set(other, valuationOf(program.localsOf(symbol), locals));
}

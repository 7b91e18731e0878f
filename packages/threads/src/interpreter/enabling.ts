import { type Reference, reference, type StackFrame, type Valuation } from '@moped/system';
import { conditionsOf } from '../program/program.js';
import type { Usage } from '../program/usage.js';
import { choicesOf } from './choices.js';
import { type ThreadMachine, valuationOf, type World } from './thread-machine.js';

/** Can the thread get to another state that is seen, given a turn? It tries all values that anything may read. */
export function canMove(machine: ThreadMachine, usage: Usage, world: World, thread: number): boolean {
  if (machine.obstacleTo(world, thread, { ignoresBound: true })) return false;
  const seen = new Set<string>();
  const open = [successors(machine, usage, world, thread)];
  // In turns, so that neither many values nor an endless recursion can hide a way out.
  for (const ways of open) {
    machine.machine.poll();
    const { done, value: next } = ways.next();
    if (done) continue;
    if (machine.isSeen(next)) return true;
    const isNew = seen.size < seen.add(`${next.globals} ${machine.keyOf(next)}`).size;
    open.push(...(isNew ? [successors(machine, usage, next, thread)] : []), ways);
  }
  return false;
}

function* successors(machine: ThreadMachine, usage: Usage, world: World, thread: number): Generator<World> {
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

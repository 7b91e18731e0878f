import { type Attempt, decide, type Probe, proposeByDiagrams } from '@moped/pushdown';
import {
  type AttemptReport,
  cached,
  type Expression,
  finish,
  Machine,
  type Meter,
  or,
  PRICES,
  SHARES,
  TRUE,
  type Work,
} from '@moped/system';
import { reject, runOf } from '../interpreter/run.js';
import { ThreadMachine } from '../interpreter/thread-machine.js';
import { type Bounds, outcomeOf, type ThreadOutcome } from '../question.js';
import type { OpenProbes } from '../stepping/merging.js';
import { listing, raiseCounts, SCHEDULING, searchFault } from './attempts.js';
import { SharedTask, type ThreadTask } from './task.js';

/** Can a thread that may move be at this symbol, with values that satisfy the condition? */
export interface ThreadProbe extends Probe {
  readonly symbol: number;
}

/** What the two attempts share: each passes over the probes that the other has met. */
interface SharedProbing {
  readonly task: ThreadTask;
  readonly probes: readonly ThreadProbe[];
  readonly open: OpenProbes;
  /** Who took turns in the latest search for one more probe. */
  innerAttempts?: readonly AttemptReport[];
}

const ATTEMPTS: readonly Attempt<SharedProbing, ThreadOutcome>[] = [
  {
    // It meets many probes at once, but ends only if the states are finitely many.
    name: 'listing',
    isComplete: true,
    applies: () => true,
    share: () => SHARES.threads.listing,
    start: ({ task, probes, open }, meter) =>
      listing(raiseCounts)(new SharedTask({ ...watching(task, probes, readsOf), probes: open }), meter),
  },
  {
    name: 'one-by-one',
    isComplete: true,
    applies: () => true,
    share: () => SHARES.threads.oneByOne,
    start: meetOneByOne,
  },
];

export const PROBING_ATTEMPT_NAMES = ATTEMPTS.map(({ name }) => name);

/** Finds the probes that can be met, and tells `onMet` of each once. The task's question must be `assertions`. */
export function findProbes(
  task: ThreadTask,
  probes: readonly ThreadProbe[],
  onMet: (id: number) => void,
): Pick<ThreadOutcome, 'boundsMet' | 'attempts'> {
  const { program, meter, strategy, attempts } = task;
  const met = new Set<number>();
  const meet = (id: number) => met.size < met.add(id).size && onMet(id);
  const boundsMet = new Set<keyof Bounds>();
  const reports: AttemptReport[] = [];
  const copies = program.symbolsOfCopies();
  // Threads with the same text can share one copy of it, unless the copies themselves are asked about.
  for (const isInCopy of [false, true]) {
    const own = probes.filter(({ symbol }) => copies.has(symbol) === isInCopy);
    if (isInCopy && own.length === 0) break;
    const shared: SharedProbing = {
      task: isInCopy ? task : { ...task, program: program.withSharedCode() },
      probes: own,
      open: { at: bySymbol(own), met, meet },
    };
    // Any other attempt that the user prefers takes its turns within `one-by-one`.
    const preferred = [attempts?.map((name) => (name === 'listing' ? name : 'one-by-one')) ?? []];
    const outcome = finish(decide(ATTEMPTS, shared, meter, { ...SCHEDULING, preferred, turn: strategy.turn }));
    for (const bound of own.every(({ id }) => met.has(id)) ? [] : outcome.boundsMet) boundsMet.add(bound);
    reports.push(...outcome.attempts, ...(shared.innerAttempts ?? []));
  }
  return { boundsMet: [...boundsMet], attempts: reports };
}

/** The task with the probes in place of the program's assertions. */
function watching(
  task: ThreadTask,
  probes: readonly ThreadProbe[],
  combine: (here: readonly Probe[]) => Expression,
): ThreadTask {
  const [at, known] = [bySymbol(probes), new Map<number, Expression>()];
  const conditionAt = (_: number, symbol: number) => cached(known, symbol, () => combine(at(symbol)));
  const heads = () => probes.map(({ symbol }) => ({ control: 0, symbol }));
  return { ...task, program: task.program.failingAt({ conditionAt, heads }) };
}

const anyOf = (probes: readonly Probe[]) => or(probes.map(({ condition }) => condition));
/** `listing` needs a condition only so that the probes' variables count as live. A TRUE would swallow the others. */
const readsOf = (probes: readonly Probe[]) => anyOf(probes.filter(({ condition }) => condition !== TRUE));

function bySymbol(probes: readonly ThreadProbe[]): OpenProbes['at'] {
  const groups = new Map<number, ThreadProbe[]>();
  const none: readonly ThreadProbe[] = [];
  for (const probe of probes) cached(groups, probe.symbol, () => []).push(probe);
  return (symbol) => groups.get(symbol) ?? none;
}

/** Lets all attempts look for a way to any open probe, and notes those that the interpreter meets along it. */
function* meetOneByOne(shared: SharedProbing, meter: Meter): Work<ThreadOutcome> {
  const { task, probes, open } = shared;
  const machine = new ThreadMachine(
    task.program,
    new Machine(task.program.model, [], proposeByDiagrams()),
    task.bounds,
  );
  for (;;) {
    const unmet = probes.filter(({ id }) => !open.met.has(id));
    if (unmet.length === 0) return outcomeOf(undefined, []);
    const outcome = yield* searchFault({ ...watching(task, unmet, anyOf), meter });
    shared.innerAttempts = outcome.attempts;
    if (!outcome.witness) return outcome;
    const { moments } = runOf(machine, outcome.witness);
    for (const { world } of moments) {
      for (const [thread, { top }] of world.threads.entries()) {
        if (!top || machine.obstacleTo(world, thread)) continue;
        for (const { id, condition } of open.at(top.symbol))
          if (!open.met.has(id) && machine.machine.holds(condition, machine.viewOf(world, thread))) open.meet(id);
      }
    }
    if (unmet.every(({ id }) => !open.met.has(id))) reject('it meets no probe');
    meter.release();
    yield* meter.pay(PRICES.visitRule * task.program.rules.length + PRICES.stepThread * moments.length);
  }
}

import { type Attempt, decide } from '@moped/pushdown';
import { finish, type Meter, NONE, SHARES, type Work } from '@moped/system';
import { Space } from '../counting/space.js';
import { findStuck } from '../counting/stuck.js';
import { Usage } from '../program/usage.js';
import { proveByCoverability } from '../proofs/coverability.js';
import { invariantOf } from '../proofs/covered.js';
import { proveDeadlockFree } from '../proofs/deadlock-freedom.js';
import { proveModularly } from '../proofs/modular.js';
import { isMetBy, outcomeOf, seeksState, type ThreadOutcome, type ThreadQuestion } from '../question.js';
import { TooManyValues } from '../stepping/relations.js';
import { ThreadSemantics } from '../stepping/thread-semantics.js';
import { Interleaving } from '../symbolic/interleaving.js';
import { LazyContexts } from '../symbolic/lazy-contexts.js';
import { solveSequential } from '../symbolic/solve.js';
import { findRun } from './lassos.js';
import { SharedTask, type ThreadTask } from './task.js';

/** No attempt is made to start again for want of memory: its list of states would only grow to the same size. */
export const SCHEDULING = { allowance: Number.POSITIVE_INFINITY };

type ThreadAttempt = Attempt<SharedTask, ThreadOutcome>;

/** The share of an attempt that answers soon if at all. */
function fading(lead: number, { work }: Meter): number {
  return lead / (1 + work / SHARES.threads.patience) ** 0.5;
}

/** Its members share what they learn of the transactions, and of the number of threads. */
const LISTING = 'listing';

/** The attempts for a program with threads. */
export const ATTEMPTS: readonly ThreadAttempt[] = [
  {
    name: 'counting',
    team: LISTING,
    isComplete: true,
    applies: () => true,
    share: () => SHARES.threads.counting,
    start: listing(raiseCounts),
  },
  {
    name: 'counting-deep',
    team: LISTING,
    isComplete: true,
    applies: ({ task: { question, bounds } }) =>
      question.kind !== 'run' && question.kind !== 'stuck' && bounds.contexts === undefined,
    share: (_, own) => fading(SHARES.threads.countingDeep, own),
    start: listing((shared, meter) => shared.search(meter).search.run('depth first')),
  },
  proving('thread-modular', proveModularly, { isModular: true }),
  proving('coverability', proveByCoverability, { isModular: false }),
  {
    name: 'summarising',
    team: LISTING,
    applies: ({ task: { program, question } }) => question.kind === 'deadlock' && program.recursiveCalls.size > 0,
    share: () => SHARES.threads.proof,
    start: listing(({ task }, meter) => proveDeadlockFree(summarisedSpace(task, meter), meter)),
  },
  {
    name: 'interleaving',
    isComplete: true,
    applies: ({ task: { program, question } }) => isSequential(question) && program.recursiveCalls.size === 0,
    share: (_, own) => fading(SHARES.threads.interleaving, own),
    start: interleave,
  },
  {
    name: 'lazy-contexts',
    isComplete: true,
    applies: ({ task: { program, question } }) =>
      program.recursiveCalls.size > 0 && program.broadcasts.length === 0 && isMonotone(question),
    share: () => SHARES.threads.lazyContexts,
    start: raiseContexts,
  },
];

/** A search that lists values gives up where there are too many, and so do all others of its kind. */
export function listing(start: ThreadAttempt['start']): ThreadAttempt['start'] {
  return function* (shared, meter) {
    try {
      const search = start(shared, meter);
      for (; !shared.tooManyValues; yield) {
        const { done, value } = search.next();
        if (done) return value;
      }
    } catch (error) {
      if (!(error instanceof TooManyValues)) throw error;
      shared.tooManyValues = error;
    }
    return undefined;
  };
}

/**
 * Stubborn sets would need whole stacks. No kept stack is as deep as the horizon, unless an atomic section recurses.
 */
function summarisedSpace({ program, question, bounds, symmetry, partialOrder }: ThreadTask, meter: Meter): Space {
  const merging = { reduces: partialOrder, tellsOrigins: false, endsAtReturns: true };
  const semantics = new ThreadSemantics(program, question, merging, meter);
  return new Space(semantics, { ...bounds, symmetry, isStubborn: false }, { depth: program.symbols.length });
}

/** Can it be put to a system with one stack? */
function isSequential(question: ThreadQuestion): question is Extract<ThreadQuestion, { kind: 'reach' | 'assertions' }> {
  return question.kind === 'reach' || question.kind === 'assertions';
}

/**
 * A proof for any number of threads. It is of little use while their number seems to be bounded. A modular one also
 * takes broadcasts, and covers any depth of recursion.
 */
function proving(name: string, prove: typeof proveModularly, { isModular }: { isModular: boolean }): ThreadAttempt {
  return {
    name,
    team: LISTING,
    applies({ task: { program, question, bounds } }) {
      const starts = program.rules.some((rule) => program.birthOf(rule) !== NONE);
      const fits = isModular ? starts || program.recursiveCalls.size > 0 : starts && program.broadcasts.length === 0;
      return fits && seeksState(question) && bounds.threads === undefined;
    },
    share: ({ task, wantsThreads }) =>
      wantsThreads() || (isModular && task.program.recursiveCalls.size > 0) ? SHARES.threads.proof : 0,
    start: listing(function* (shared, meter) {
      const { strategy } = shared.task;
      const semantics = shared.semantics(meter, isModular);
      const covered = yield* prove(semantics, meter);
      const invariant = covered && strategy.certifies ? invariantOf(covered, semantics) : undefined;
      // It holds for any number of contexts too.
      return covered && { ...outcomeOf(undefined, []), invariant };
    }),
  };
}

/** More atoms are not tried in all their combinations. */
const FEW_ATOMS = 10;

/** Does the target need some atom to hold, and stay met when more of them do? */
function isMonotone(question: ThreadQuestion): boolean {
  if (question.kind !== 'reach') return question.kind === 'assertions';
  const { atoms } = question;
  if (atoms.length > FEW_ATOMS) return false;
  const met = Array.from({ length: 2 ** atoms.length }, (_, letter) => isMetBy(question, BigInt(letter)));
  return !met[0] && met.every((isMet, letter) => !isMet || atoms.every((_, atom) => met[letter | (1 << atom)]));
}

/** Allows more threads, or deeper stacks, until nothing is cut off. */
export function* raiseCounts(shared: SharedTask, meter: Meter): Work<ThreadOutcome> {
  const { program, question, bounds } = shared.task;
  // Whether a thread is stuck may depend on what lies beyond the horizon.
  const onCleared = question.kind === 'stuck' ? undefined : shared.task.onCleared;
  if (question.kind === 'run') return findRun({ ...shared.task, meter }, question);
  // Under a context bound the number of threads needs no horizon: only a few can move, unless broadcasts reach them
  // all.
  const mayRaise = bounds.threads === undefined && (bounds.contexts === undefined || program.broadcasts.length > 0);
  const horizon = { threads: mayRaise ? 2 : undefined, depth: program.recursiveCalls.size > 0 ? 4 : undefined };
  for (let { space, search } = shared.search(meter, horizon); ; ) {
    if (mayRaise) shared.wantsThreads = () => space.cuts.threads > 0;
    const outcome = question.kind === 'stuck' ? findStuck(space, meter) : yield* search.run('breadth first');
    const { threads, depth } = space.cuts;
    if (outcome.found || threads + depth === 0) return outcome;
    if (horizon.threads && depth === 0) onCleared?.('threads', horizon.threads);
    if (horizon.depth && threads === 0) onCleared?.('frames', horizon.depth);
    if (horizon.threads && threads > 0) horizon.threads++;
    if (horizon.depth && depth > 0) horizon.depth += horizon.depth >> 1;
    if (bounds.contexts === undefined) Object.assign(space.cuts, { threads: 0, depth: 0 });
    else ({ space, search } = shared.search(meter, horizon));
  }
}

function* interleave(shared: SharedTask, meter: Meter): Work<ThreadOutcome | undefined> {
  const { program, question, bounds, partialOrder: reduces, strategy } = shared.task;
  if (!isSequential(question)) return undefined;
  const usage = new Usage(program, question);
  for (let mostThreads = bounds.threads ?? 2; ; mostThreads++) {
    const extent = { ...bounds, mostThreads, reduces };
    const sequential = yield* meter.persist(() => new Interleaving(program, usage, question, extent).build(meter));
    const outcome = yield* solveSequential(program, sequential, strategy, meter);
    const { cutOff } = sequential;
    if (outcome.found || !cutOff) return outcome;
    // A loop that starts threads often has a bound that only the values show.
    if (!(yield* solveSequential(program, { ...sequential, marked: cutOff }, strategy, meter)).found) return outcome;
    shared.task.onCleared?.('threads', mostThreads);
  }
}

function* raiseContexts(shared: SharedTask, meter: Meter): Work<ThreadOutcome | undefined> {
  const { program, question, bounds, strategy } = shared.task;
  if (!isSequential(question)) return undefined;
  const usage = new Usage(program, question);
  for (let contexts = 1; ; contexts++) {
    const sequential = yield* meter.persist(() =>
      new LazyContexts(program, usage, question, { ...bounds, contexts }, meter).build(),
    );
    const outcome = yield* solveSequential(program, sequential, strategy, meter);
    if (outcome.found || contexts === bounds.contexts || !outcome.boundsMet.includes('contexts')) return outcome;
    shared.task.onCleared?.('contexts', contexts);
  }
}

export const THREAD_ATTEMPT_NAMES = ATTEMPTS.map(({ name }) => name);

/** Looks for the fault. A question that cannot be settled runs into a limit. */
export function findFault(task: ThreadTask): ThreadOutcome {
  return finish(searchFault({ ...task, program: task.program.withSharedCode() }));
}

export function* searchFault(task: ThreadTask): Work<ThreadOutcome> {
  const { meter, strategy, attempts = [] } = task;
  const shared = new SharedTask(task);
  meter.phase = 'interleaving the threads';
  const lastResort = () => shared.tooManyValues;
  const outcome = yield* decide(ATTEMPTS, shared, meter, {
    ...SCHEDULING,
    preferred: [attempts],
    turn: strategy.turn,
    lastResort,
    spreading: task.spreading,
  });
  return { endlessSection: shared.endlessSection, ...outcome };
}

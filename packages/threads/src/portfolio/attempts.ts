import { cached, type Meter, NONE, type Work } from '@moped/system';
import { proveByCoverability, proveModularly } from '../counting/proofs.js';
import { StateSearch } from '../counting/search.js';
import { type Horizon, Space } from '../counting/space.js';
import type { Program } from '../program/program.js';
import { Usage } from '../program/usage.js';
import { type Finding, isMetBy, type Question } from '../question.js';
import { Behaviour } from '../stepping/behaviour.js';
import { WIDEST_VALUE } from '../stepping/packing.js';
import { Interleaving } from '../symbolic/interleaving.js';
import { LazyContexts } from '../symbolic/lazy-contexts.js';
import { solveSequential } from '../symbolic/solve.js';
import type { ThreadTask } from './task.js';

/** A task while attempts take turns at it, with what they share. */
export class Contest {
  /** Has counting met a start that its present number of threads does not allow? */
  wantsThreads = () => true;
  private readonly behaviours = new Map<boolean, Behaviour>();

  constructor(readonly task: ThreadTask) {}

  behaviour(meter: Meter, tellsOrigins = false): Behaviour {
    const { program, question, partialOrder: reduces } = this.task;
    return cached(
      this.behaviours,
      tellsOrigins,
      () => new Behaviour(program, question, { reduces, tellsOrigins }, meter),
    );
  }

  search(meter: Meter, horizon?: Horizon) {
    const { bounds, symmetry, partialOrder: isStubborn } = this.task;
    const space = new Space(this.behaviour(meter), { ...bounds, symmetry, isStubborn }, horizon);
    return { space, search: new StateSearch(space, meter, (count) => this.task.onCleared?.('contexts', count)) };
  }

  get endlessSection(): number | undefined {
    return this.behaviours.get(false)?.merger.endlessSection;
  }
}

interface Attempt {
  readonly name: string;
  applies(task: ThreadTask): boolean;
  share(work: number, contest: Contest): number;
  start(contest: Contest, meter: Meter): Work<Finding | undefined>;
}

/** An attempt that answers soon if at all. */
const fading = (first: number) => (work: number) => first / (1 + work / 5e6) ** 0.5 + 0.01;

/** A proof for any number of threads is of little use while their number seems to be bounded. */
const whileRaising = (first: number) => (work: number, contest: Contest) =>
  fading(contest.wantsThreads() ? first : 0)(work);

export const ATTEMPTS: readonly Attempt[] = [
  {
    name: 'counting',
    applies: ({ program }) => isNarrow(program),
    share: () => 1,
    start: raiseCounts,
  },
  {
    name: 'counting-deep',
    applies: ({ program, bounds }) => isNarrow(program) && bounds.contexts === undefined,
    share: fading(0.1),
    start: (contest, meter) => contest.search(meter).search.run('depth first'),
  },
  {
    name: 'thread-modular',
    applies: (task) => mayProve(task),
    share: whileRaising(0.3),
    start: (contest, meter) => proof(contest, proveModularly(contest.behaviour(meter, true), meter)),
  },
  {
    name: 'coverability',
    applies: (task) => mayProve(task) && task.program.broadcasts.length === 0,
    share: whileRaising(0.5),
    start: (contest, meter) => proof(contest, proveByCoverability(contest.behaviour(meter), meter)),
  },
  {
    name: 'interleaving',
    applies: ({ program, question }) => seeksState(question) && program.recursiveCalls.size === 0,
    share: fading(0.15),
    start: interleave,
  },
  {
    name: 'lazy-contexts',
    applies: ({ program, question }) =>
      program.recursiveCalls.size > 0 && program.broadcasts.length === 0 && isMonotone(question),
    share: () => 1,
    start: raiseContexts,
  },
];

export function isNarrow({ system }: Program): boolean {
  return [system.globals, ...system.scopes].every((scope) => scope.every(({ bits }) => bits <= WIDEST_VALUE));
}

function seeksState(question: Question): question is Extract<Question, { kind: 'reach' | 'assertions' }> {
  return question.kind === 'reach' || question.kind === 'assertions';
}

function mayProve({ program, question, bounds }: ThreadTask): boolean {
  const starts = program.rules.some((rule) => program.birthOf(rule) !== NONE);
  return isNarrow(program) && seeksState(question) && starts && bounds.threads === undefined;
}

/** More atoms are not tried in all their combinations. */
const FEW_ATOMS = 10;

/** Does it stay met when more atoms hold, and need one? */
function isMonotone(question: Question): boolean {
  if (question.kind !== 'reach') return question.kind === 'assertions';
  const { atoms } = question;
  if (atoms.length > FEW_ATOMS) return false;
  const met = Array.from({ length: 2 ** atoms.length }, (_, letter) => isMetBy(question, BigInt(letter)));
  return !met[0] && met.every((isMet, letter) => !isMet || atoms.every((_, atom) => met[letter | (1 << atom)]));
}

function* proof({ task }: Contest, proves: Work<boolean>): Work<Finding | undefined> {
  if (!(yield* proves)) return undefined;
  return { met: task.bounds.contexts === undefined ? [] : ['contexts'] };
}

/** Allows more threads, or deeper stacks, until nothing is cut off. */
function* raiseCounts(contest: Contest, meter: Meter): Work<Finding> {
  const { program, bounds, onCleared } = contest.task;
  // Under a context bound, more threads soon make no new states, unless they are counted.
  const mayRaise = bounds.threads === undefined && (bounds.contexts === undefined || program.broadcasts.length > 0);
  const horizon = { threads: mayRaise ? 2 : undefined, depth: program.recursiveCalls.size > 0 ? 4 : undefined };
  for (let { space, search } = contest.search(meter, horizon); ; ) {
    if (mayRaise) contest.wantsThreads = () => space.cuts.threads > 0;
    const finding = yield* search.run('breadth first');
    const { threads, depth } = space.cuts;
    if (finding.schedule || threads + depth === 0) return finding;
    if (horizon.threads && depth === 0) onCleared?.('threads', horizon.threads);
    if (horizon.depth && threads === 0) onCleared?.('frames', horizon.depth);
    if (horizon.threads && threads > 0) horizon.threads++;
    if (horizon.depth && depth > 0) horizon.depth += horizon.depth >> 1;
    if (bounds.contexts === undefined) Object.assign(space.cuts, { threads: 0, depth: 0 });
    else ({ space, search } = contest.search(meter, horizon));
  }
}

function* interleave(contest: Contest, meter: Meter): Work<Finding | undefined> {
  const { program, question, bounds, partialOrder: reduces, strategy } = contest.task;
  if (!seeksState(question)) return undefined;
  const usage = new Usage(program, question);
  for (let mostThreads = bounds.threads ?? 2; ; mostThreads++) {
    const extent = { ...bounds, mostThreads, reduces };
    const sequential = yield* meter.persist(() => new Interleaving(program, usage, question, extent).build(meter));
    const finding = yield* solveSequential(program, sequential, strategy, meter);
    if (finding.schedule || !sequential.isPartial) return finding;
    contest.task.onCleared?.('threads', mostThreads);
  }
}

function* raiseContexts(contest: Contest, meter: Meter): Work<Finding | undefined> {
  const { program, question, bounds, strategy } = contest.task;
  if (!seeksState(question)) return undefined;
  const usage = new Usage(program, question);
  for (let contexts = 1; ; contexts++) {
    const sequential = yield* meter.persist(() =>
      new LazyContexts(program, usage, question, { ...bounds, contexts }, meter).build(),
    );
    const finding = yield* solveSequential(program, sequential, strategy, meter);
    if (finding.schedule || contexts === bounds.contexts || !finding.met.includes('contexts')) return finding;
    contest.task.onCleared?.('contexts', contexts);
  }
}

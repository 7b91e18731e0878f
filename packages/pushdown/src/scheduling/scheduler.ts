import { type AttemptReport, cached, limitExceeded, type Meter, TURNS, type Work } from '@moped/system';
import type { Spreading } from './crew.js';
import { Dispatcher, serve } from './spreading.js';
import { Race, Runner } from './turns.js';

/** One way to answer a task, be it about one stack or many. Its outcome is plain data. */
export interface Attempt<Task, Outcome> {
  readonly name: string;
  /**
   * Attempts that share anything which bears on their work, or on their shares, must be in one team. Different teams can
   * run on different cores. By default it is a team by itself.
   */
  readonly team?: string;
  /** It never gives up, given time and memory. */
  readonly isComplete?: boolean;
  /** Can it serve this task, and do the user's options leave room for it? */
  applies(task: Task): boolean;
  /** Its part of the work, beside the others', given what it has done so far. `decide` adds a little, so 0 will do. */
  share(task: Task, own: Meter): number;
  /** It counts its work on the meter, and may give up, with undefined. It may be started more than once. */
  start(task: Task, meter: Meter): Work<Outcome | undefined>;
}

export interface SchedulingOptions<Outcome> {
  /** Groups of attempts that go first, one after another. The others take over only if those give up. */
  readonly preferred?: readonly (readonly string[])[];
  /** In place of `TURNS.first` and `TURNS.firstAllowance`. */
  readonly turn?: number;
  readonly allowance?: number;
  /** The error if no attempt has an answer, where that is not for want of memory. */
  readonly lastResort?: () => Error | undefined;
  /** Lets other cores take turns. */
  readonly spreading?: Spreading<Outcome>;
}

/** The first answer that an attempt gives. Deciding can be resumed like any work, so an attempt may decide a task of its own. */
export function* decide<Task, Outcome>(
  attempts: readonly Attempt<Task, Outcome>[],
  task: Task,
  meter: Meter,
  options: SchedulingOptions<Outcome>,
): Work<Outcome & { attempts: AttemptReport[] }> {
  const { preferred = [], lastResort, spreading, turn = TURNS.first, allowance = TURNS.firstAllowance } = options;
  const possible = attempts.filter((attempt) => attempt.applies(task));
  const first = preferred.map((names) => possible.filter(({ name }) => names.includes(name)));
  const rounds = [...first, possible.filter((attempt) => !first.flat().includes(attempt))];
  const reports: AttemptReport[] = [];
  let hasOverflowed = false;
  for (const [round, members] of rounds.entries()) {
    const teams = new Map<string, Runner<Outcome>[]>();
    const runners = members.map(({ name, team = name, isComplete = false, share, start }) => {
      const own = meter.branch();
      const runner = new Runner(
        name,
        isComplete,
        own,
        () => share(task, own) + Math.sqrt((own.work + turn) / TURNS.evenAfter),
        () => start(task, own),
      );
      cached(teams, team, () => []).push(runner);
      return runner;
    });
    const race = new Race(runners, [...teams.values()], meter, turn, allowance);
    const { answer, attempts: ended } = yield* run(race, spreading && { ...spreading, id: `${spreading.id} ${round}` });
    reports.push(...ended);
    if (answer !== undefined) return { ...answer, attempts: reports };
    hasOverflowed ||= runners.some((runner) => runner.hasOverflowed);
  }
  throw (
    lastResort?.() ??
    limitExceeded(`every attempt has run out of ${hasOverflowed ? 'stack space, or given up' : 'memory'}`)
  );
}

/** Takes the turns of a race until one has the answer, or no attempt is left. */
function* run<T>(race: Race<T>, spreading: Spreading<T> | undefined): Work<{ answer?: T; attempts: AttemptReport[] }> {
  const { meter } = race;
  const role = spreading?.role;
  if (spreading && role && 'duty' in role && role.duty.race === spreading.id) serve(race, spreading, role);
  const isSpread = spreading && role && 'start' in role && race.teams.length > 1;
  const dispatcher = isSpread ? new Dispatcher(race, spreading, role) : undefined;
  const source = dispatcher ?? race;
  meter.attempts = () => source.reports();
  try {
    for (;;) {
      if (meter.isTurnOver) yield;
      const turn = source.nextTurn();
      if (turn && turn.answer === undefined) continue;
      const attempts = source.reports();
      race.close();
      meter.attempts = undefined;
      return { answer: turn?.answer, attempts };
    }
  } finally {
    dispatcher?.dismiss();
  }
}

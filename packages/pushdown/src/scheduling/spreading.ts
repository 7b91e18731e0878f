import { type AttemptReport, type Meter, TURNS } from '@moped/system';
import type { Helper, Helping, Leader, Spreading } from './crew.js';
import { type Flat, flatten, unflatten } from './transfer.js';
import { earliest, type Race, type Turn } from './turns.js';

const OVERTAKEN = new Error('a helper has the answer');

/** What a helper sends after each turn. */
interface Message {
  readonly turn: Turn<Flat>;
  /** How many turns the team has had before. */
  readonly number: number;
  readonly peaks: ReturnType<Meter['peaks']>;
  readonly maxima: Record<string, unknown>;
}

/**
 * In a helper: takes the turns of its teams. It has a core to spare, so it evens their shares out by taking the square
 * root. Once one has an answer, the others only have to get as far as they would have in one thread.
 */
export function serve<T>(race: Race<T>, { objects, maxima }: Spreading<T>, helping: Helping): never {
  const { teams } = helping.duty;
  const [taken, work] = [teams.map(() => 0), teams.map(() => 0)];
  for (let hasAnswer = false; ; ) {
    const dues = race.dues();
    const evened = (team: number, at: number) => (work[at] + 1) / Math.sqrt(race.shareOf(team));
    const at = earliest(teams.map(hasAnswer ? (team) => dues[team] : evened));
    if (at === undefined) helping.leave();
    const { answer, ...rest } = race.turnOf(teams[at]);
    const turn = { ...rest, answer: answer === undefined ? undefined : flatten(answer, objects()) };
    work[at] += turn.work;
    hasAnswer ||= answer !== undefined;
    helping.send({ turn, number: taken[at]++, peaks: race.peaks(), maxima } satisfies Message);
  }
}

/** What is known of one team's turns, wherever they were taken. */
class Log<T> {
  /** A turn that has thrown is kept as a function that throws again. */
  readonly turns: (Turn<T> | (() => never))[] = [];
  /** How many have been handed out, and the last of them. */
  used = 0;
  last: Turn<T> | undefined;
  /** How many this thread has taken, and in how many milliseconds. */
  taken = 0;
  time = 0;
  /** One of them has had an answer or an error. */
  isOver = false;
  helper: Helper | undefined;

  constructor(private readonly firstDue: number) {}

  get due(): number {
    return this.last?.due ?? this.firstDue;
  }

  /** When the first turn is due that nobody has taken yet. */
  get dueAhead(): number {
    return this.isOver ? Number.POSITIVE_INFINITY : ((this.turns.at(-1) as Turn<T> | undefined)?.due ?? this.firstDue);
  }

  /** Two threads disagree on a turn only where memory has run short. An answer is then kept all the same. */
  note(number: number, turn: Log<T>['turns'][number]): void {
    if (this.isOver) return;
    this.isOver = typeof turn === 'function' || turn.answer !== undefined;
    if (this.isOver || number >= this.turns.length) this.turns.push(turn);
  }
}

/**
 * In the leader: hands out the turns of a race in the order in which one thread would take them, so that the winner and
 * the counted work are the same. Helpers take the turns of some teams ahead of time, and meanwhile this thread does so
 * for the others. It keeps every team, and goes on with those whose helper is late or has died.
 */
export class Dispatcher<T> {
  private readonly logs: Log<T>[];
  /** What it takes a helper to come to this race. */
  private readonly delay: number;
  private helpers: Helper[] | undefined;
  /** An answer that need not wait for its turn. */
  private first: Turn<T> | undefined;
  /** The work that this thread has done, less that of the turns handed out. */
  private surplus = 0;

  constructor(
    private readonly race: Race<T>,
    private readonly spreading: Spreading<T>,
    private readonly leader: Leader,
  ) {
    this.logs = race.dues().map((due) => new Log(due));
    this.delay = leader.now() + TURNS.helperStartMs;
    // A turn can be long.
    race.meter.onSearchPoll = () => {
      this.keepInTouch();
      if (this.first) throw OVERTAKEN;
    };
  }

  nextTurn(): Turn<T> | undefined {
    this.keepInTouch();
    const team = earliest(this.logs.map(({ due }) => due));
    if (team === undefined) return undefined;
    const log = this.logs[team];
    for (; !this.first && log.used === log.turns.length; this.keepInTouch()) this.workTowards(team);
    const known = this.first ?? log.turns[log.used++];
    const turn = typeof known === 'function' ? known() : known;
    this.logs[turn.team].last = turn;
    this.surplus -= turn.work;
    return turn;
  }

  /** As of the last turn that was handed out. */
  reports(): AttemptReport[] {
    if (!this.helpers) return this.race.reports();
    const latest = this.logs.flatMap(({ last }) => last?.attempts ?? []);
    return this.race.runners.map(
      ({ name }) => latest.find((each) => each.name === name) ?? { name, end: 'stopped', work: 0 },
    );
  }

  dismiss(): void {
    this.race.meter.onSearchPoll = undefined;
    for (const helper of this.helpers ?? []) helper.stop();
    this.race.meter.refund(this.surplus);
  }

  /**
   * The teams with the least shares are lent, since they have least to do again, and this thread keeps at least one.
   * That happens once they have cost as much time as a helper's start. Before, it could lose more than it saves.
   */
  private startHelpers(): Helper[] | undefined {
    const { race, logs, leader } = this;
    const hasPaid = (some: readonly Log<T>[]) => some.reduce((sum, { time }) => sum + time, 0) >= this.delay;
    if (!hasPaid(logs)) return undefined;
    const shares = logs.map((_, team) => race.shareOf(team));
    const sumOf = (teams: readonly number[]) => teams.reduce((sum, team) => sum + shares[team], 0);
    const teams = [...logs.keys()].filter((team) => shares[team] > 0).sort((a, b) => shares[a] - shares[b]);
    const count = Math.min(leader.mostHelpers, teams.length - 1);
    const lent = teams.filter((_, at) => at < count || sumOf(teams.slice(0, at + 1)) <= TURNS.lentPart * sumOf(teams));
    if (count < 1 || !hasPaid(lent.map((team) => logs[team]))) return undefined;
    return Array.from({ length: count }, (_, lane) => {
      const own = lent.filter((_, at) => at % count === lane);
      const helper = leader.start({ race: this.spreading.id, teams: own });
      for (const team of own) logs[team].helper = helper;
      return helper;
    });
  }

  /**
   * Takes the turn that is wanted, unless a helper has that team. Then it takes a later turn of another team, or waits.
   * But once the others are far ahead, it takes the wanted turn itself, if its own copy is abreast of the helper's.
   */
  private workTowards(wanted: number): void {
    const { logs } = this;
    const isLent = logs.map(({ helper }) => helper?.isWorking());
    const dues = logs.map(({ dueAhead }, team) => (isLent[team] ? Number.POSITIVE_INFINITY : dueAhead));
    const ahead = logs.some(({ isOver }) => isOver) ? undefined : earliest(dues);
    const isAbreast = logs[wanted].taken === logs[wanted].turns.length;
    const isFar = ahead === undefined || dues[ahead] > TURNS.mostAhead * logs[wanted].dueAhead;
    const team = !isLent[wanted] || (isAbreast && isFar) ? wanted : ahead;
    if (team !== undefined) this.take(team);
    else {
      this.leader.wait();
      this.race.meter.poll();
    }
  }

  private take(team: number): void {
    const log = this.logs[team];
    const began = this.leader.now();
    try {
      const turn = this.race.turnOf(team);
      log.time += this.leader.now() - began;
      this.surplus += turn.work;
      this.note(log.taken++, turn);
    } catch (error) {
      // One thread might have had an answer before it came to this turn. The user's limits do not wait.
      if (this.helpers) this.race.meter.poll();
      log.note(log.taken++, () => {
        throw error;
      });
    }
  }

  /** Starts the helpers when it is time, and takes what they have sent. */
  private keepInTouch(): void {
    const { objects, maxima } = this.spreading;
    this.helpers ??= this.startHelpers();
    for (const helper of this.helpers ?? []) {
      for (let message = helper.receive(); message; message = helper.receive()) {
        const { turn, number, peaks, maxima: theirs } = message as Message;
        this.note(number, { ...turn, answer: turn.answer && (unflatten(turn.answer, objects()) as T) });
        this.race.meter.notePeaks(peaks);
        for (const [name, most] of Object.entries(theirs))
          if (typeof most === 'number') maxima[name] = Math.max(most, Number(maxima[name] ?? 0));
      }
    }
  }

  private note(number: number, turn: Turn<T>): void {
    this.logs[turn.team].note(number, turn);
    if (turn.answer !== undefined && this.leader.takesFirst(this.spreading.isFound(turn.answer))) this.first ??= turn;
  }
}

import { BddLimitError } from '@moped/bdd';
import { type AttemptReport, isStackOverflow, type Meter, TURNS, type Work } from '@moped/system';

/** An attempt at one task. */
export class Runner<T> {
  end: AttemptReport['end'] = 'stopped';
  hasOverflowed = false;
  private search: Work<T | undefined> | undefined;
  /** The meter has one for the whole run, which the others change between its turns. */
  private phase: string | undefined;

  constructor(
    readonly name: string,
    readonly isComplete: boolean,
    readonly meter: Meter,
    readonly share: () => number,
    private readonly start: () => Work<T | undefined>,
  ) {}

  get report(): AttemptReport {
    return { name: this.name, end: this.end, work: this.meter.work };
  }

  /** If it is dispensable, running out of nodes ends only this attempt. */
  takeTurn(length: number, isDispensable: boolean): T | undefined {
    this.meter.beginTurn(length);
    if (this.phase) this.meter.phase = this.phase;
    try {
      this.search ??= this.start();
      const { done, value } = this.search.next();
      this.phase = this.meter.ownPhase;
      if (done && value !== undefined) this.end = 'won';
      else if (done) this.discard('gave up');
      return value as T | undefined;
    } catch (error) {
      if (isStackOverflow(error)) this.hasOverflowed = true;
      else if (!isDispensable || !(error instanceof BddLimitError)) throw error;
      this.discard('gave up');
      return undefined;
    }
  }

  /** If it is only `stopped`, it starts again at its next turn. */
  discard(end: AttemptReport['end']): void {
    this.search = undefined;
    this.end = end;
    this.meter.release();
  }
}

/** What came of one turn. It is plain data, and does not depend on what other teams have done. */
export interface Turn<T> {
  readonly team: number;
  readonly work: number;
  readonly attempts: readonly AttemptReport[];
  /** When the team's next turn is due. */
  readonly due: number;
  readonly answer?: T;
}

/** The index of the least number, or undefined if all are infinite. */
export function earliest(dues: readonly number[]): number | undefined {
  const least = Math.min(...dues);
  return least < Number.POSITIVE_INFINITY ? dues.indexOf(least) : undefined;
}

const isRunning = ({ end }: Runner<unknown>) => end === 'stopped';

/**
 * Gives turns of growing length, always to the attempt that is furthest behind its share. So the whole costs a bounded
 * multiple of the best. Only counted work and bytes decide, so every run is the same.
 */
export class Race<T> {
  /** By team, the bytes beyond which its largest attempt starts again. */
  private readonly allowances: number[];

  constructor(
    readonly runners: readonly Runner<T>[],
    readonly teams: readonly (readonly Runner<T>[])[],
    readonly meter: Meter,
    private readonly shortestTurn: number,
    firstAllowance: number,
  ) {
    this.allowances = teams.map(() => firstAllowance);
  }

  /** By team, when its next turn is due: its work, divided by its share. It is infinite if there is none. */
  dues(): number[] {
    return this.teams.map((_, team) => this.dueOfTeam(team));
  }

  /** The sum of the shares of a team's attempts. */
  shareOf(team: number): number {
    return this.runningIn(team).reduce((sum, { share }) => sum + share(), 0);
  }

  nextTurn(): Turn<T> | undefined {
    const team = earliest(this.dues());
    return team === undefined ? undefined : this.turnOf(team);
  }

  turnOf(team: number): Turn<T> {
    const { meter } = this;
    const running = this.runningIn(team);
    const runner = running[earliest(running.map(this.dueOf)) ?? -1];
    const before = meter.totalWork;
    const answer = runner && this.advance(runner, this.teams.length === 1 && running.length === 1);
    if (answer === undefined) this.shareMemory(team);
    const attempts = this.teams[team].map(({ report }) => report);
    return { team, work: meter.totalWork - before, attempts, due: this.dueOfTeam(team), answer };
  }

  reports(): AttemptReport[] {
    return this.runners.map(({ report }) => report);
  }

  peaks(): ReturnType<Meter['peaks']> {
    for (const { meter } of this.runners) meter.peaks();
    return this.meter.peaks();
  }

  close(): void {
    for (const { meter, end } of this.runners) meter.close(end === 'won');
  }

  /** None, once one has won. */
  private runningIn(team: number): Runner<T>[] {
    return this.teams[team].some(({ end }) => end === 'won') ? [] : this.teams[team].filter(isRunning);
  }

  private dueOfTeam(team: number): number {
    return Math.min(...this.runningIn(team).map(this.dueOf));
  }

  private readonly dueOf = ({ meter, share }: Runner<T>): number => (meter.work + this.shortestTurn) / share();

  private advance(runner: Runner<T>, isAlone: boolean): T | undefined {
    const { work } = runner.meter;
    const isEndless = isAlone && !this.meter.takesTurns;
    const length = isEndless ? Number.POSITIVE_INFINITY : Math.max(this.shortestTurn, TURNS.growth * work);
    const answer = runner.takeTurn(length, this.isDispensable(runner));
    this.meter.work += runner.meter.work - work;
    return answer;
  }

  /** Would another attempt be left that can answer for certain? */
  private isDispensable(runner: Runner<T>): boolean {
    return this.runners.some((other) => other !== runner && other.isComplete && isRunning(other));
  }

  /**
   * Past half of the user's limit, the largest attempt gives up. The other half is for the model, and for what is
   * allocated within a turn. Past its team's allowance, the largest there starts again, and the allowance doubles.
   */
  private shareMemory(team: number): void {
    if (this.discardsLargest(this.runners, this.meter.mostBytes / 2, 'gave up')) return;
    if (this.discardsLargest(this.teams[team], this.allowances[team], 'stopped')) this.allowances[team] *= 2;
  }

  /** Says whether they hold too much. */
  private discardsLargest(runners: readonly Runner<T>[], mostBytes: number, end: AttemptReport['end']): boolean {
    const bytes = runners.map((runner) => (isRunning(runner) ? runner.meter.now().bytes : 0));
    if (bytes.reduce((sum, own) => sum + own, 0) <= mostBytes) return false;
    const largest = runners[bytes.indexOf(Math.max(...bytes))];
    if (this.isDispensable(largest)) largest.discard(end);
    return true;
  }
}

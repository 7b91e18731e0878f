import type { CaseOutcome } from '@moped/report';
import type { CheckRequest } from '../../arguments/request.js';

/** What a worker can be asked to do with a request, and what each gives. */
export interface Tasks {
  /** Any verdict comes back as `pass`. */
  check(request: CheckRequest): CaseOutcome;
  /** Checks again, for the trace and the notes that explain the verdict. */
  explain(request: CheckRequest): CaseOutcome;
}

/** Sent when a task begins, and whenever it has moved on to another phase. */
export interface Heartbeat {
  readonly pid: number;
  readonly phase?: string;
}

/** With this exit code a worker asks that a fresh one take over its task. */
export const RETIRED = 75;

import type { AssertionPlace, Result } from '@moped/checker';

/** Whether the verdict says that something can be reached or violated. */
export function isFault({ query, verdict }: Result): boolean {
  return ['reach', 'assertions', 'deadlock', 'stuck'].includes(query.kind) === (verdict === 'YES');
}

/** A verdict or, for `--deepest`, what stands in its place. */
export type Verdict = 'YES' | 'NO' | 'unbounded' | `${number}`;

export function verdictOf({ verdict, deepest }: Result): Verdict {
  return deepest === undefined ? verdict : `${deepest}`;
}

/** What has been reached at the end of a path. */
export function endingOf({ kind }: Result['query']): string | undefined {
  const endings: Partial<Record<typeof kind, string>> = {
    deadlock: 'deadlock',
    stuck: 'stuck',
    deepest: 'deepest stack',
  };
  return endings[kind];
}

/** What has gone wrong where an assertion of each kind fails. */
export const FAILURES: Readonly<Record<AssertionPlace['kind'], string>> = {
  assert: 'assertion fails',
  overflow: 'overflow',
  index: 'index out of range',
  division: 'division by zero',
  shift: 'invalid shift',
  pointer: 'invalid pointer',
};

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

export function describeMismatch(expected: Verdict | undefined, verdict: Verdict | undefined): string {
  return `expected ${expected}, but the verdict is ${verdict}`;
}

/** What has been reached at the end of a path. Without a query, it leads to what cannot be checked. */
export function endingOf(query: Result['query'] | undefined): string | undefined {
  const endings: Partial<Record<Result['query']['kind'], string>> = {
    deadlock: 'deadlock',
    stuck: 'stuck',
    deepest: 'deepest stack',
  };
  return query ? endings[query.kind] : 'not checked from here on';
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

import { cached, type Head, type Location, type StackPattern, type StackTest } from '@moped/system';

export type StackTester = (pattern: StackPattern, location: Location) => StackTest;

/** The `stack(…)` tests in rules: one for each place where a pattern is written. */
export class Checkpoints {
  readonly heads = new Map<StackTest, readonly Head[]>();
  readonly tests = new Map<StackPattern, StackTest>();

  /** Makes the tests of a rule that applies at these heads. */
  testerAt(heads: readonly Head[]): StackTester {
    return (pattern, location) => {
      const test = cached(this.tests, pattern, () => ({ kind: 'stack', pattern, location }) as const);
      this.heads.set(test, heads);
      return test;
    };
  }
}

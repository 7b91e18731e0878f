import type { ViewerData } from '../data.js';
import type { Run } from './run.js';

export interface Variable {
  readonly name: string;
  readonly value: string;
  /** Has it another value than before, or has it come into scope? */
  readonly isChanged: boolean;
  /** The earlier value, if that was another. */
  readonly was: string | undefined;
}

export type Values = ReturnType<typeof createValues>;

/** The variables at a step, compared with their namesakes at the step `since`. */
export function createValues(data: ViewerData, run: Run) {
  function decode(valuation: number): Map<string, string> {
    const chain = [data.valuations[valuation]];
    while (chain[chain.length - 1][0] >= 0) chain.push(data.valuations[chain[chain.length - 1][0]]);
    const [full, ...changes] = chain.reverse();
    const words = full.slice(1);
    for (const change of changes) {
      for (let index = 1; index < change.length; index += 2) words[change[index]] = change[index + 1];
    }
    return new Map(data.scopes[~full[0]].map((name, index) => [name, data.words[words[index]]]));
  }

  function compare(valuation: number | undefined, earlier: number | undefined): Variable[] {
    if (valuation === undefined) return [];
    const now = decode(valuation);
    const before = earlier === undefined || earlier === valuation ? now : decode(earlier);
    return Array.from(now, ([name, value]) => {
      const was = before.get(name);
      return { name, value, isChanged: was !== value, was: was === value ? undefined : was };
    });
  }

  const globalsAt = (step: number, since: number) => compare(run.globals[step], run.globals[since]);
  const localsAt = (step: number, since: number, thread: number, depth = run.depthOf(step, thread)) =>
    compare(run.locals[run.frameAt(step, depth, thread)], run.locals[run.frameAt(since, depth, thread)]);
  const spelt = (variables: Variable[]) => variables.map(({ name, value }) => `${name} = ${value}`);

  return {
    globalsAt,
    localsAt,
    /** The changed globals, and locals of the top frame of the thread that has moved, each as `name = value`. */
    changesAt: (step: number, since: number) =>
      spelt(
        [
          ...localsAt(step, since, run.threadAt(since)),
          ...(run.globals[step] === run.globals[since] ? [] : globalsAt(step, since)),
        ].filter(({ isChanged }) => isChanged),
      ),
    /** The locals with which a call enters its callee. The first frame is entered by step -1. */
    argumentsOf: (call: number) => spelt(localsAt(call + 1, -1, run.threadAt(call))),
  };
}

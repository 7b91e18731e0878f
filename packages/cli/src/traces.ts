interface Traced<T> {
  readonly trace?: T;
  readonly assertions?: readonly { readonly trace?: T }[];
}

/** A result whose traces, its own and those of its assertions, are of another type. */
export type WithTraces<R, T> = {
  [K in keyof R]: K extends 'trace' ? T : K extends 'assertions' ? Each<R[K], T> : R[K];
};
type Each<List, T> = List extends readonly (infer Item)[] ? readonly WithTraces<Item, T>[] : undefined;

/** The result with each of its traces changed. */
export function withTraces<R extends Traced<unknown>, T>(result: R, change: (trace: NonNullable<R['trace']>) => T) {
  const { trace, assertions } = result;
  const changed: Traced<unknown> = {
    ...result,
    ...(trace ? { trace: change(trace) } : {}),
    ...(assertions && { assertions: assertions.map((assertion): object => withTraces(assertion as R, change)) }),
  };
  return changed as WithTraces<R, T>;
}

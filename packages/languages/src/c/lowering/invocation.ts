import { bitsOf, reference, type Variable } from '@moped/system';
import type { Integer, Point } from '../../program/form.js';
import { ATOMIC } from '../library/builtins.js';
import type { Place } from '../preprocessing/tokens.js';
import type { CObject, Definition } from '../typing/tree.js';
import type { Value } from './holdings.js';
import { OTHER_TYPE, type Pointer, positionsOf } from './pointers.js';
import type { Lowering, Program } from './program.js';
import { any, ZERO } from './terms.js';

/** The hidden parameter that says which thread runs the function. There is none if nothing needs to know. */
export function identityOf({ storage, threadSlots }: Program, frame: Definition): Variable | undefined {
  if (threadSlots === undefined) return undefined;
  return storage.helper(frame, 'thread#', bitsOf({ low: 0n, high: BigInt(threadSlots) }), 1, frame)[0];
}

/** The number of the running thread. The first has 0. */
export function runningThread({ program, steps }: Lowering): Integer {
  const identity = identityOf(program, steps.frame as Definition);
  return identity ? reference(identity) : ZERO;
}

/** Calls a function with the cells of its arguments. */
export function invoke(
  context: Lowering,
  definition: Definition,
  given: Value,
  receive: (result: Value) => void,
  thread = runningThread(context),
): void {
  const signature = context.program.signatureOf(definition);
  context.steps.call(
    signature,
    [...given, thread],
    () => receive(signature.results.map((result) => reference(result))),
    ATOMIC.test(definition.name),
  );
}

/** Does the work for the function that the pointer points to. */
export function dispatch(context: Lowering, pointer: Pointer, at: Place, work: (object: CObject) => void): void {
  const { steps } = context;
  const positions = positionsOf(context, pointer, at);
  const cases = positions.filter(({ part }) => part.type.kind === 'function');
  steps.leave(any(positions.filter((each) => !cases.includes(each)).map(({ guard }) => guard)), at, OTHER_TYPE);
  steps.check(any(cases.map(({ guard }) => guard)), 'pointer', at, 'the pointer points to a function');
  if (cases.length <= 1) {
    if (cases.length === 1) work(cases[0].part.object);
    return;
  }
  const ways = cases.map(({ guard }) => ({ condition: guard, to: {} }));
  const end: Point = {};
  steps.branch(ways);
  for (const [position, { part }] of cases.entries()) {
    steps.place(ways[position].to);
    work(part.object);
    steps.jump(end);
  }
  steps.place(end);
}

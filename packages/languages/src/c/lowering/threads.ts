import { bitsOf } from '@moped/system';
import type { Integer } from '../../program/form.js';
import { NULL } from '../memory/addresses.js';
import { Part } from '../memory/parts.js';
import type { PointsTo } from '../memory/points-to.js';
import type { Place } from '../preprocessing/tokens.js';
import { visitStatement } from '../typing/traversal.js';
import { calleeOf, type Definition, type Expression } from '../typing/tree.js';
import type { CType } from '../typing/types.js';
import { hold, holdLocation, type Location, loadReached, reach, select, store, storeReached } from './access.js';
import type { Value } from './holdings.js';
import { dispatch, invoke, runningThread } from './invocation.js';
import { valuesForSharedAccess, valuesOf } from './locations.js';
import { dereference, pointerOf } from './pointers.js';
import type { Lowering, Program } from './program.js';
import { all, choose, is, isWithin, NO, not, number, ONE, plus, truthOf, YES, ZERO } from './terms.js';

// POSIX threads. If the program looks at their handles, each gets the next of a limited set of numbers.

const EBUSY = 16;

/** How many threads have been created, and by thread whether it has ended and with what. */
function tableOf(program: Program) {
  const { storage, threadSlots = 0 } = program;
  const helper = (name: string, bits: number, count?: number) =>
    program.zeroed(storage.helper(program, name, bits, count));
  return {
    count: helper('thread#count', bitsOf({ low: 0n, high: BigInt(threadSlots) }))[0],
    ended: helper('thread#ended', 1, threadSlots + 1),
    results: program.pointsTo.held.has(program.pointsTo.threadResult)
      ? helper('thread#result', storage.addresses.bits, threadSlots + 1)
      : [],
  };
}

export function createThread(context: Lowering, given: readonly Expression[], at: Place): Value {
  const { steps, program } = context;
  const [handle, , routine, argument] = given;
  const values = valuesOf(context, given);
  const [heldRoutine, heldArgument] = [hold(context, values[2], routine), hold(context, values[3], argument)];
  const type = firstScalarIn(handle, program.model.sizeType);
  const heldHandle = holdLocation(
    context,
    dereference(context, pointerOf(context, handle, values[0][0]), ZERO, type, at),
  );
  const thread = nextThread(context, at);
  const heldThread = hold(context, [thread], { type: program.model.integer('unsigned char'), at });
  store(context, heldHandle.release(), [thread], type, at);
  steps.thread(() => {
    steps.caption('(a new thread begins)');
    dispatch(context, pointerOf(context, routine, heldRoutine.release()[0]), at, (object) => {
      const callee = program.linker.calleeOf(object, true);
      const { parameters = [] } = callee.kind === 'body' ? callee.definition : {};
      if (callee.kind !== 'body' || parameters.length > 1 || parameters.some(({ type }) => type.kind !== 'pointer'))
        return steps.leave(YES, at, "a thread's function that does not take one pointer");
      const { definition } = callee;
      const isReturned = definition.result.type.kind === 'pointer' && tableOf(program).results.length > 0;
      const result = isReturned ? steps.temporary(program.storage.addresses.bits) : undefined;
      const passed = parameters.length > 0 ? heldArgument.peek() : [];
      invoke(context, definition, passed, ([value]) => result && steps.write(result, value), heldThread.peek()[0]);
      steps.caption('(the thread ends)');
      noteEnd(context, heldThread.peek()[0], result ? steps.read(result) : ZERO);
    });
    heldArgument.release();
    heldThread.release();
    steps.settle();
  });
  return [ZERO];
}

export function joinThread(context: Lowering, given: readonly Expression[], at: Place): Value {
  const { steps, program } = context;
  const { count, ended, results } = tableOf(program);
  const [[thread], [target]] = valuesForSharedAccess(context, given);
  const least = program.pointsTo.builtins.has('pthread_self') ? 0 : 1;
  steps.leave(not(isWithin(thread, least, steps.read(count))), at, 'joining a thread that was never created');
  steps.assume(truthOf(select(context, { cells: ended }, thread)));
  if (is(target, '=', NULL) === YES) return [ZERO];
  const { type } = program.pointsTo.threadResult;
  const isWanted = is(target, '!=', NULL);
  const location = steps.under(isWanted, () =>
    dereference(context, pointerOf(context, given[1], target), ZERO, type, at),
  );
  const guarded = location.map((candidate) => ({ ...candidate, guard: all([isWanted, candidate.guard]) }));
  store(context, guarded, [select(context, { cells: results }, thread)], type, at);
  return [ZERO];
}

export function exitThread(context: Lowering, result: Value, at: Place): void {
  const { steps, program } = context;
  const { residences } = program.storage;
  const above = residences.ancestorsOf(steps.frame as Definition);
  if (residences.publishers.some((owner) => above.has(owner)))
    steps.leave(YES, at, "'pthread_exit' below a frame that other threads point into");
  noteEnd(context, runningThread(context), result[0]);
  context.unwind();
  steps.command({ kind: 'end thread' });
}

export function useMutex(
  context: Lowering,
  operation: `pthread_mutex_${'init' | 'lock' | 'trylock' | 'unlock'}`,
  given: readonly Expression[],
  at: Place,
): Value {
  const [[pointer]] = valuesOf(context, given);
  const { location, type } = mutexAt(context, given[0], pointer, at);
  const reached = reach(context, location, at);
  const takes = operation.endsWith('_lock') || operation.endsWith('_trylock');
  const isBusy = takes ? truthOf(loadReached(context, reached, type, at)[0]) : NO;
  if (operation === 'pthread_mutex_lock') context.steps.assume(not(isBusy));
  storeReached(context, reached, [takes ? ONE : ZERO], type, at);
  return [operation === 'pthread_mutex_trylock' ? choose(isBusy, number(EBUSY), ZERO) : ZERO];
}

/** A wake-up may be spurious, so to wait is to give the mutex up and take it again. */
export function waitForSignal(context: Lowering, given: readonly Expression[], at: Place): Value {
  context.program.conditionWait ??= at;
  const [, [pointer]] = valuesOf(context, given);
  const { location, type } = mutexAt(context, given[1], pointer, at);
  const held = holdLocation(context, location);
  store(context, location, [ZERO], type, at);
  const reached = reach(context, held.release(), at);
  context.steps.assume(not(truthOf(loadReached(context, reached, type, at)[0])));
  storeReached(context, reached, [ONE], type, at);
  return [ZERO];
}

/** A mutex is locked while its first integer is not 0. That fits glibc's type as well as ours. */
function mutexAt(
  context: Lowering,
  expression: Expression,
  pointer: Integer,
  at: Place,
): { location: Location; type: CType } {
  const type = firstScalarIn(expression, context.program.model.integer('_Bool'));
  return { type, location: dereference(context, pointerOf(context, expression, pointer), ZERO, type, at) };
}

function firstScalarIn({ type, at }: Expression, otherwise: CType): CType {
  const [leaf] = type.kind === 'pointer' ? Part.ofValue(type.target, at).leaves() : [];
  return leaf?.type.kind === 'integer' ? leaf.type : otherwise;
}

function nextThread({ steps, program }: Lowering, at: Place): Integer {
  const { threadSlots } = program;
  if (threadSlots === undefined) return ONE;
  const { count } = tableOf(program);
  steps.accessShared();
  steps.leave(
    is(steps.read(count), '>=', threadSlots),
    at,
    `more than ${threadSlots} threads in a program that tells them apart`,
    'capacity',
  );
  steps.write(count, plus(steps.read(count), 1));
  return steps.read(count);
}

/** Nobody sees the result before the end, so it may share a step with another access. */
function noteEnd({ steps, program }: Lowering, thread: Integer, result: Integer): void {
  if (program.threadSlots === undefined) return;
  const { ended, results } = tableOf(program);
  for (const [number, cell] of ended.entries()) steps.write(cell, ONE, is(thread, '=', number));
  for (const [number, cell] of results.entries()) steps.write(cell, result, is(thread, '=', number));
}

/** Does the program join threads, ask who is running, or look at a handle other than to pass it on in vain? */
export function tellsThreadsApart(pointsTo: PointsTo): boolean {
  const { builtins, creations, calls } = pointsTo;
  if (builtins.has('pthread_join') || builtins.has('pthread_self')) return true;
  const handles = new Set(
    [...creations].flatMap(({ operands: [, handle] }) => (handle ? [...pointsTo.targetsOf(handle)] : [])),
  );
  let isRead = false;
  const expression = (part: Expression) => {
    isRead ||=
      part.kind === 'read' &&
      pointsTo.partsOf(part.operands[0]).some((read) => read.leaves().some((leaf) => handles.has(leaf)));
    return part.kind !== 'call' || calleeOf(part)?.name !== 'pthread_detach';
  };
  for (const { body } of handles.size > 0 ? calls.keys() : []) visitStatement(body, { expression });
  return isRead;
}

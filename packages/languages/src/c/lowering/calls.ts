import { reference } from '@moped/system';
import { isFailure, OUTPUT, prototypeOf } from '../library/builtins.js';
import type { Callee } from '../library/linker.js';
import { argumentsFor } from '../typing/conversions.js';
import { findPart } from '../typing/traversal.js';
import { type CObject, calleeOf, type Expression, type ExpressionOf } from '../typing/tree.js';
import { areAlike, type CType } from '../typing/types.js';
import { noValue, widthsOf } from './access.js';
import { convertInteger } from './arithmetic.js';
import { builtinValue, halt } from './builtins.js';
import type { Value } from './holdings.js';
import { dispatch, invoke } from './invocation.js';
import { valuesOf } from './locations.js';
import { pointerOf } from './pointers.js';
import type { Lowering } from './program.js';
import { NO, wrapped, YES } from './terms.js';

type Call = ExpressionOf<'call'>;

/** What becomes of a call's result. A function gets it as part of the return, and may only write. */
type Use = 'unused' | ((result: Value) => void) | undefined;

const MISMATCH = "a call that does not match the function's definition";

/** Does the call enter a frame, whose return can assign the result? */
export function isCallInto({ program }: Lowering, call: Call): boolean {
  const named = calleeOf(call);
  return !named || program.linker.calleeOf(named).kind === 'body';
}

export function callValue(context: Lowering, call: Call, use?: Use): Value {
  const { steps, program } = context;
  const { type, at } = call;
  const named = calleeOf(call);
  const widths = use ? [] : widthsOf(context, type, at);
  if (!steps.frame) return outside(context, call, 'a call');
  const callee = named && program.linker.calleeOf(named);
  if (callee?.kind === 'builtin') {
    const signature = prototypeOf(callee.builtin, program.model);
    const given = argumentsFor(call, signature.parameters);
    if (!given || !(use || fits(signature.result, type))) return outside(context, call, MISMATCH);
    const result = builtinValue(context, callee.builtin, given, at);
    return use ? [] : adapted(result, signature.result, type);
  }
  const results = widths.map(({ bits }) => steps.temporary(bits));
  const receive = use ?? ((result: Value) => result.forEach((term, cell) => void steps.write(results[cell], term)));
  if (named && callee) enter(context, call, named, callee, receive);
  else {
    const [pointer] = call.operands;
    // The arguments are evaluated in each case, since their conversions may differ.
    dispatch(context, pointerOf(context, pointer, context.value(pointer)[0]), at, (object) =>
      enter(context, call, object, program.linker.calleeOf(object, true), receive),
    );
  }
  return results.map((result, cell) => wrapped(reference(result), widths[cell]));
}

function enter(context: Lowering, call: Call, object: CObject, callee: Callee, use: NonNullable<Use>): void {
  const { steps, program } = context;
  if (callee.kind !== 'body')
    return void outside(context, call, callee.kind === 'outside' ? callee.construct : MISMATCH);
  const { definition } = callee;
  const result = definition.result.type;
  const given = argumentsFor(
    call,
    definition.parameters.map(({ type }) => type),
  );
  if (!given || !(use === 'unused' || fits(result, call.type))) return void outside(context, call, MISMATCH);
  if (program.hasThreads && definition === program.entry)
    return void outside(context, call, `a call of '${definition.name}' in a program with threads`);
  if (definition.origin === 'input' && OUTPUT.test(object.name) && given.some(hasCountingFormat))
    return void outside(context, call, "the format '%n'");
  const values = valuesOf(context, given).slice(0, definition.parameters.length);
  // `call(reach_error)` is to hold, so the assertion fails at the call, and the path is discarded only after it.
  const fails = isFailure(object.name);
  if (fails) steps.check(NO, 'assert', call.at, program.textOf(call.at), !program.seeksDeadlock);
  invoke(context, definition, values.flat(), (value) => use !== 'unused' && use(adapted(value, result, call.type)));
  if (fails) steps.implicitly(() => steps.assume(NO));
  else if (object.neverReturns && definition.origin === 'input') halt(context);
}

function outside(context: Lowering, { operands, type, at }: Call, construct: string): Value {
  for (const operand of operands.slice(1)) context.value(operand);
  context.steps.leave(YES, at, construct);
  return noValue(context, type, at);
}

/** It makes `printf` write to memory. */
function hasCountingFormat(argument: Expression): boolean {
  const isSuch = (part: Expression) =>
    part.kind === 'object' && part.object.role === 'string' && /%[hljzt]*n/.test(part.object.name.replaceAll('%%', ''));
  return findPart(argument, isSuch) !== undefined;
}

/** Can a result of the one type be taken as the other? */
function fits(given: CType, wanted: CType): boolean {
  return wanted.kind === 'void' || areAlike(given, wanted) || (given.kind === 'integer' && wanted.kind === 'integer');
}

function adapted(value: Value, from: CType, to: CType): Value {
  if (to.kind === 'void') return [];
  return from.kind === 'integer' && to.kind === 'integer' ? [convertInteger(wrapped(value[0], from), from, to)] : value;
}

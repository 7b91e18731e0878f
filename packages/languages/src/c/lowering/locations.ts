import { InternalError } from '@moped/system';
import { Part } from '../memory/parts.js';
import { cellFieldsOf } from '../memory/storage.js';
import { type CObject, type Expression, type Initialiser, original } from '../typing/tree.js';
import type { Member } from '../typing/types.js';
import { type Candidate, hold, holdLocation, instanceOf, isInRow, type Location, overwrite } from './access.js';
import type { Held, Value } from './holdings.js';
import { dereference, pointerOf } from './pointers.js';
import type { Lowering } from './program.js';
import { is, not, or, plus, times, YES, ZERO } from './terms.js';

/** Evaluates an expression as far as to know which object it designates. */
export function locate(context: Lowering, expression: Expression): Location {
  const { steps } = context;
  const { at } = expression;
  switch (expression.kind) {
    case 'object':
      return [wholeOf(context, expression.object)];
    case 'literal':
      initialiseLiteral(context, expression.object, expression.initialiser);
      return [wholeOf(context, expression.object)];
    case 'member':
      return locate(context, expression.operands[0]).map((outer) => ({
        ...outer,
        part: outer.part.child(expression.member),
      }));
    case 'element': {
      const [array, subscript] = expression.operands;
      const held = holdLocation(context, locate(context, array));
      const [index] = context.value(subscript);
      return held.release().flatMap(({ part: outer, index: row, guard }) => {
        const part = outer.child(0);
        const last = part.length - 1;
        if (last < 0) steps.leave(guard, at, 'an array of unknown length');
        else {
          const limit = part.extent ? 'within its length' : `from 0 to ${last}`;
          const text = `the index of '${context.program.textOf(array.at)}' is ${limit}`;
          steps.check(or(not(guard), isInRow(context, { part, row }, index)), 'index', at, text);
        }
        return last < 0 ? [] : { part, index: plus(times(row, part.length), index), guard };
      });
    }
    case 'dereference': {
      const [[pointer], [index]] = valuesOf(context, expression.operands);
      return dereference(context, pointerOf(context, expression.operands[0], pointer), index, expression.type, at);
    }
    default:
      throw new InternalError('a value is used as an object');
  }
}

/** From left to right. */
export function valuesOf(context: Lowering, expressions: readonly Expression[]): Value[] {
  const held: Held[] = [];
  for (const expression of expressions) held.push(hold(context, context.value(expression), expression));
  return held.map((each) => each.release());
}

/** The same, as they must be written in a step that goes on to access shared memory. */
export function valuesForSharedAccess(context: Lowering, expressions: readonly Expression[]): Value[] {
  const held = valuesOf(context, expressions).map((value, at) => hold(context, value, expressions[at]));
  context.steps.accessShared();
  return held.map((each) => each.release());
}

/** Of the running call, if it is a local. */
export function wholeOf(context: Lowering, named: CObject): Candidate {
  const object = original(named);
  const hasCopies = object.owner && context.program.storage.copiesOf(object) > 1;
  return {
    part: Part.of(object),
    index: hasCopies ? context.steps.read(instanceOf(context, object.owner)) : ZERO,
    guard: YES,
  };
}

export function initialise(context: Lowering, object: CObject, initialiser: Initialiser): void {
  if (initialiser[0]?.path.length !== 0) put(context, object, [], undefined);
  for (const { path, value } of initialiser) put(context, object, path, value && context.value(value));
}

/** Of an array of variable length. */
export function setLengths(context: Lowering, object: CObject, lengths: Initialiser): void {
  const { steps } = context;
  const { name, at } = object;
  let [part] = Part.of(object).children;
  for (const { path, value } of lengths) {
    do part = part.child(0);
    while (!part.extent);
    const [length] = context.value(value as Expression);
    steps.check(is(length, '>', 0), 'index', at, `the length of '${name}' is positive`);
    steps.leave(is(length, '>', part.length), at, `an array of variable length that is longer than ${part.length}`);
    put(context, object, path, [length]);
  }
}

/** In a loop, its values may be read from what it held before. So they are all evaluated first. */
function initialiseLiteral(context: Lowering, object: CObject, initialiser: Initialiser): void {
  const held = initialiser.map(({ value }) => value && hold(context, context.value(value), value));
  put(context, object, [], undefined);
  for (const [position, { path }] of initialiser.entries()) put(context, object, path, held[position]?.release());
}

/** Without a value, the part is zeroed. */
function put(context: Lowering, object: CObject, path: readonly (Member | number)[], value: Value | undefined): void {
  const candidate = path.reduce<Candidate>(
    ({ part: outer, index }, step) => {
      const part = outer.child(step);
      return { part, index: plus(times(index, part.length), typeof step === 'number' ? step : 0), guard: YES };
    },
    wholeOf(context, object),
  );
  // Nobody else can see an object while it is initialised, so this is no shared access.
  overwrite(context, candidate, value ?? zerosOf(context, candidate.part));
}

function zerosOf({ program }: Lowering, part: Part): Value {
  // The object is given its variables first, so that one which is too large is refused at once.
  return program.columnsOf(part).length > 0 ? cellFieldsOf(part).map(() => ZERO) : [];
}

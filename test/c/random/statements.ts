import { assignment, nestedEffects, test } from './effects.js';
import { Expressions } from './expressions.js';
import { memoryFunction, stringFunction } from './library.js';
import {
  callStatement,
  compoundLiteralRead,
  indirectCall,
  local,
  shadow,
  structAssignment,
  structsIn,
  union,
} from './objects.js';
import {
  arraysIn,
  arrayWalk,
  changeablePointers,
  listWalk,
  pointer,
  pointerArithmetic,
  redirection,
} from './pointers.js';
import type { Scope } from './scope.js';
import { binary, small } from './terms.js';
import { INT, integer, UNSIGNED, UNSIGNED_CHAR } from './types.js';

/** No compound statement starts in a block that is this deep. */
const DEEPEST_BLOCK = 3;

const COUNTER_TYPES = [INT, INT, UNSIGNED, UNSIGNED_CHAR, integer('short', 16, true)];

/** One line that declares nothing, so that a label may precede it and a jump may pass it. */
export function simpleStatement(scope: Scope): void {
  const { unit, random, jumps } = scope;
  random.oneOf(
    [12, () => assignment(scope)],
    [5, () => nestedEffects(scope)],
    [structsIn(scope).length && 2, () => structAssignment(scope)],
    [changeablePointers(scope).length && 3, () => redirection(scope)],
    [unit.functions.length && 1, () => callStatement(scope, random.pick(unit.functions))],
    [0.5, () => compoundLiteralRead(scope)],
    [jumps.length && 1, () => jump(scope)],
  );
}

function jump(scope: Scope): void {
  scope.emit(`if (${test(scope)}) ${scope.random.pick(scope.jumps)}`);
}

export function statements(scope: Scope, fewest: number, most: number): void {
  for (let count = scope.random.between(fewest, most); count > 0; count--) statement(scope);
}

/** The rest of a block that `scope` has opened. */
function finish(scope: Scope, body: Scope, closing = '}'): void {
  if (body.jumps.length > scope.jumps.length && scope.random.chance(0.5)) jump(body);
  if (scope.random.chance(0.5)) statement(body);
  simpleStatement(body);
  scope.emit(closing);
}

function branch(scope: Scope): void {
  scope.emit(`if (${test(scope)}) {`);
  if (scope.random.chance(0.5)) finish(scope, scope.nested(), '} else {');
  finish(scope, scope.nested());
}

/** Only the loop itself changes its counter, and `continue` cannot skip that. */
function loop(scope: Scope): void {
  const { unit, random } = scope;
  const [name, type, rounds] = [unit.fresh('i'), random.pick(COUNTER_TYPES), random.between(2, 3)];
  const body = scope.nested(rounds, 'break;', 'continue;');
  body.declare({ text: name, type, readOnly: true, bounds: { low: 0n, high: BigInt(rounds) } });
  unit.steps += 2 * body.repeats;
  const start = `${type.name} ${name} = 0;`;
  const form = random.pick(['for', 'for', 'while', 'do', 'endless', 'entered']);
  if (form === 'for') {
    scope.emit(`for (${start} ${name} < ${rounds}; ${random.pick([`${name}++`, `++${name}`, `${name} += 1`])}) {`);
    finish(scope, body);
  } else if (form === 'while') {
    scope.emit(`${type.name} ${name} = ${rounds};`);
    scope.emit(`while (${name}--) {`);
    finish(scope, body);
  } else if (form === 'do') {
    scope.emit(start);
    scope.emit('do {');
    finish(scope, body, `} while (++${name} < ${rounds});`);
  } else if (form === 'endless') {
    scope.emit(start);
    scope.emit(random.pick(['for (;;) {', 'while (1) {']));
    body.emit(`if (${name}++ == ${rounds}) break;`);
    finish(scope, body);
  } else {
    const label = unit.fresh('inside');
    scope.emit(start);
    scope.emit(`if (${test(scope)}) goto ${label};`);
    scope.emit(`for (; ${name} < ${rounds}; ${name}++) {`);
    simpleStatement(body);
    scope.emit(`${label}:`);
    simpleStatement(body);
    scope.emit('}');
  }
}

function switchStatement(scope: Scope): void {
  const { random } = scope;
  const expressions = new Expressions(scope);
  const value = random.chance(0.6) ? expressions.upTo(3) : binary(expressions.any(0), '%', small(3));
  const labels = ['case 0:', 'case 1:', "case '\\2':", 'case 1 + 2:', 'case -1:', 'default:'];
  const body = scope.nested(1, 'break;');
  scope.emit(`switch (${value.text}) {`);
  for (const label of random.sample(labels, random.between(2, 4))) {
    scope.emit(label);
    simpleStatement(body);
    if (random.chance(0.4)) body.emit('break;');
  }
  scope.emit('}');
}

function forwardGoto(scope: Scope): void {
  const label = scope.unit.fresh('skip');
  const body = scope.nested(1, `goto ${label};`, `goto ${label};`);
  scope.emit('{');
  statements(body, 0, 1);
  body.emit(`if (${test(body)}) goto ${label};`);
  simpleStatement(body);
  scope.emit('}');
  scope.emit(`${label}:`);
  simpleStatement(scope);
}

function backwardGoto(scope: Scope): void {
  const { unit, random } = scope;
  const [name, label, rounds] = [unit.fresh('i'), unit.fresh('again'), random.between(2, 3)];
  unit.bits += 8;
  scope.emit(`char ${name} = 0;`);
  scope.emit(`${label}: {`);
  const body = scope.nested(rounds);
  statements(body, 1, 2);
  body.emit(`if (++${name} < ${rounds}) goto ${label};`);
  scope.emit('}');
}

function compoundStatement(scope: Scope): void {
  scope.random.oneOf(
    [4, () => branch(scope)],
    [6, () => loop(scope)],
    [3, () => switchStatement(scope)],
    [1.5, () => forwardGoto(scope)],
    [1.5, () => backwardGoto(scope)],
    [2, () => finish(scope, shadow(scope))],
    [arraysIn(scope).length && 3, () => finish(scope, arrayWalk(scope))],
    [1, () => finish(scope, listWalk(scope))],
  );
}

function statement(scope: Scope): void {
  const { unit, random } = scope;
  random.oneOf(
    [10, () => simpleStatement(scope)],
    [scope.depth < DEEPEST_BLOCK ? 12 / scope.depth ** 2 : 0, () => compoundStatement(scope)],
    [2, () => local(scope)],
    [3, () => pointer(scope)],
    [arraysIn(scope).length && 2, () => pointerArithmetic(scope)],
    [2.5, () => memoryFunction(scope)],
    [1, () => stringFunction(scope)],
    [1, () => union(scope)],
    [unit.functions.length && 0.5, () => indirectCall(scope, random.pick(unit.functions))],
  );
}

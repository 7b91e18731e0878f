import { accumulate } from './effects.js';
import { Expressions } from './expressions.js';
import { POINTER_BITS, type Scope, type Variable } from './scope.js';
import { operand, PREFIX } from './terms.js';
import { type ArrayOf, bitsOf, cellsOf, declaration, isSame, type Place, type Type } from './types.js';

// The sanitizer sees neither a dangling pointer nor one that has left its array, so the only bad pointer here is null.

/** The addresses of the objects that outlive the block at `depth`, so that a pointer there never dangles. */
function addresses(scope: Scope, type: Type, depth: number): string[] {
  const targets = scope.writable().only((variable) => variable.depth <= depth);
  return targets.parts((other) => isSame(other, type)).map(({ text }) => `&${text}`);
}

function nullPointer({ unit, random }: Scope): string {
  const text = random.pick(['0', 'NULL', '(void *)0']);
  if (text === 'NULL') unit.headers.add('stddef');
  return text;
}

/** One address, or a choice between two. */
function pointerValue(scope: Scope, { type, depth, mayBeNull }: Omit<Variable, 'text'>): string {
  const { random } = scope;
  const [one, another = one] = random.sample(addresses(scope, type, depth), 2);
  const [yes, no] = random.sample([one, mayBeNull && random.chance(0.8) ? nullPointer(scope) : another], 2);
  if (scope.depth === 0 || random.chance(0.3)) return yes;
  return `${operand(new Expressions(scope).condition(), PREFIX)} ? ${yes} : ${no}`;
}

export function pointer(scope: Scope): void {
  const { unit, random, depth } = scope;
  // The address of a global must be a constant.
  const targets = depth === 0 ? scope.direct() : scope;
  const { type } = random.pick(targets.writable().parts());
  const name = unit.fresh('p');
  const variable = { type, depth, indirect: true, pointer: name, mayBeNull: random.chance(0.4) };
  const isVoid = random.chance(0.2);
  scope.emit(`${isVoid ? `void *${name}` : declaration(type, `*${name}`)} = ${pointerValue(targets, variable)};`);
  scope.declare({ ...variable, text: isVoid ? `*(${declaration(type, '*')})${name}` : `*${name}` });
  if (isVoid || !random.chance(0.3)) return;
  const outer = unit.fresh('pp');
  scope.emit(`${declaration(type, `**${outer}`)} = &${name};`);
  scope.declare({ ...variable, text: `**${outer}`, pointer: `*${outer}` });
}

/** Those for which a target is in sight. */
export function changeablePointers(scope: Scope): Variable[] {
  return scope.variables.filter(({ pointer, type, depth }) => pointer && addresses(scope, type, depth).length > 0);
}

export function redirection(scope: Scope): void {
  const variable = scope.random.pick(changeablePointers(scope));
  const { pointer, type } = variable;
  if (scope.random.chance(0.75)) scope.emit(`${pointer} = ${pointerValue(scope, variable)};`);
  else
    accumulate(
      scope,
      `${pointer} ${scope.random.pick(['==', '!='])} ${scope.random.pick(addresses(scope, type, scope.depth))}`,
    );
}

export const arraysIn = (scope: Scope) =>
  scope
    .direct()
    .writable()
    .parts((type) => type.kind === 'array') as Place<ArrayOf>[];

/** A pointer to an element, or one past the last. */
function into({ random }: Scope, { text }: Place, index: string | number): string {
  return random.pick([`${text} + ${index}`, `&${text}[${index}]`, `${index} + ${text}`]);
}

export function pointerArithmetic(scope: Scope): void {
  const { unit, random } = scope;
  const array = random.pick(arraysIn(scope));
  const { element, length } = array.type;
  const upTo = (most: number) => operand(new Expressions(scope, 'none').upTo(most), PREFIX);
  const name = unit.fresh('p');
  const isPastElement = random.chance(0.6);
  const index = isPastElement ? `(1 + ${upTo(length - 1)})` : upTo(length - 1);
  scope.emit(`${declaration(element, `*${name}`)} = ${into(scope, array, index)};`);
  const operator = random.pick(['-', '-', '<', '<=', '>', '==', '!=']);
  accumulate(scope, `${name} ${operator} (${into(scope, array, random.between(0, length))})`);
  const isMoved = isPastElement && random.chance(0.5);
  if (isMoved) scope.emit(random.pick([`${name}--;`, `${name} -= 1;`, `${name} += -1;`]));
  const text = isPastElement && !isMoved ? random.pick([`${name}[-1]`, `*(${name} - 1)`]) : `*${name}`;
  scope.declare({ text, type: element, indirect: true });
}

/** Opens a loop that moves a pointer along an array. Gives the scope of its body. */
export function arrayWalk(scope: Scope): Scope {
  const { unit, random } = scope;
  const array = random.pick(arraysIn(scope));
  const { element, length } = array.type;
  const name = unit.fresh('p');
  const [start, end] = [`for (${declaration(element, `*${name}`)} =`, into(scope, array, length)];
  const body = scope.nested(length, 'break;', 'continue;');
  const read = (text: string) => accumulate(body, random.pick(cellsOf({ text, type: element })).text);
  let text = `*${name}`;
  const form = random.pick(['forwards', 'forwards', 'backwards', 'reading']);
  if (form === 'forwards') {
    scope.emit(`${start} ${array.text}; ${name} ${random.pick(['<', '!='])} ${end}; ${name}++) {`);
  } else if (form === 'backwards') {
    scope.emit(`${start} ${end}; ${name} > ${array.text};) {`);
    read(element.kind === 'struct' ? `(*--${name})` : `*--${name}`);
  } else {
    scope.emit(`${start} ${array.text}; ${end} - ${name} > 0;) {`);
    read(`*${name}++`);
    text = `${name}[-1]`;
  }
  unit.steps += 2 * body.repeats;
  body.declare({ text, type: element, indirect: true });
  return body;
}

/** Opens a loop along a list of two local nodes. Gives the scope of its body. */
export function listWalk(scope: Scope): Scope {
  const { unit, random } = scope;
  const type = random.pick(unit.integers);
  const [node, last, first, name] = [`struct ${unit.fresh('N')}`, unit.fresh('v'), unit.fresh('v'), unit.fresh('p')];
  const value = () => operand(new Expressions(scope).any(1));
  unit.definitions.add(`${node} { ${declaration(type, 'value')}; ${node} *next; };`);
  unit.bits += 2 * (bitsOf(type) + POINTER_BITS);
  scope.emit(`${node} ${last} = { ${value()} };`);
  scope.emit(`${node} ${first} = { ${value()}, &${last} };`);
  scope.emit(`for (${node} *${name} = &${first}; ${name}; ${name} = ${name}->next) {`);
  const body = scope.nested(2, 'break;', 'continue;');
  unit.steps += 2 * body.repeats;
  body.declare({ text: `${name}->value`, type, indirect: true });
  accumulate(body, `${name}->value`);
  return body;
}

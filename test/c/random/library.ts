import { accumulate } from './effects.js';
import { Expressions } from './expressions.js';
import { stringLiteral } from './literals.js';
import { stringified } from './macros.js';
import { arraysIn } from './pointers.js';
import type { Scope } from './scope.js';
import { bitsOf, cellsOf, declaration, type Place } from './types.js';

/** Only the sign of a comparison's result is defined. */
const SIGNS = ['< 0', '== 0', '> 0'];

function copy(scope: Scope, source: Place): string {
  const text = scope.unit.fresh('v');
  const decay = source.type.kind === 'array' ? '' : '&';
  scope.emit(`${declaration(source.type, text)};`);
  scope.emit(`memcpy(${decay}${text}, ${decay}${source.text}, sizeof ${text});`);
  scope.declare({ text, type: source.type });
  return text;
}

/** `memcpy`, `memmove`, `memset` or `memcmp`, on whole elements. */
export function memoryFunction(scope: Scope): void {
  const { unit, random } = scope;
  unit.headers.add('string');
  const arrays = arraysIn(scope);
  const whole = () => random.pick(scope.writable().parts());
  const clear = () => {
    const { text } = whole();
    scope.emit(`memset(&${text}, 0, sizeof ${text});`);
  };
  const duplicate = () => {
    const source = whole();
    accumulate(scope, random.pick(cellsOf({ text: copy(scope, source), type: source.type })).text);
  };
  if (arrays.length === 0 || random.chance(0.25)) {
    random.pick([clear, duplicate])();
    return;
  }

  const array = random.pick(arrays);
  const { element, length } = array.type;
  const count = random.between(1, Math.max(1, length - 1));
  const start = (text = array.text) => `${text} + ${random.between(0, length - count)}`;
  const size = `${count} * sizeof ${array.text}[0]`;
  // A struct has padding, and not every byte is a _Bool.
  const isPlain = element.kind === 'integer' && element.bits >= 8;
  const fill = () => scope.emit(`memset(${start()}, ${isPlain ? random.pick([0, 1, 0x80, 0xa5, -1]) : 0}, ${size});`);
  const move = () => scope.emit(`memmove(${start()}, ${start()}, ${size});`);
  const compare = () => {
    const other = copy(scope, array);
    const sign = bitsOf(element) === 8 ? random.pick(SIGNS) : '== 0';
    accumulate(scope, `memcmp(${start()}, ${start(other)}, ${size}) ${sign}`);
  };
  random.oneOf([2, fill], [3, move], [isPlain ? 3 : 0, compare]);
}

/** `strlen` or `strcmp`. The buffer is not declared to other statements, so it keeps its terminator. */
export function stringFunction(scope: Scope): void {
  const { unit, random } = scope;
  unit.headers.add('string');
  const name = unit.fresh('str');
  const length = random.between(1, 3);
  const content = stringLiteral(unit, length);
  if (random.chance(0.3)) {
    scope.emit(`const char *${name} = ${random.chance(0.5) ? content : stringified(unit)};`);
  } else {
    unit.bits += 8 * (length + 1);
    scope.emit(`char ${name}[] = ${content};`);
    if (random.chance(0.7))
      scope.emit(`${name}[${random.between(0, length - 1)}] &= ${new Expressions(scope).any(0).text};`);
  }
  const other = random.chance(0.6) ? content : stringLiteral(unit, random.between(0, 3));
  const measured = `strlen(${name}${random.pick(['', ' + 1'])})`;
  accumulate(scope, random.chance(0.5) ? measured : `strcmp(${name}, ${other}) ${random.pick(SIGNS)}`);
}

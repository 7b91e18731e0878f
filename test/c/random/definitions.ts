import { constant } from './terms.js';
import {
  arrayOf,
  BOOL,
  bitsOf,
  CHAR,
  declaration,
  INT,
  type Integer,
  integer,
  LONG_LONG,
  type Struct,
  type Type,
  UNSIGNED,
  UNSIGNED_CHAR,
  UNSIGNED_LONG_LONG,
} from './types.js';
import type { Unit } from './unit.js';

/** A copy of an aggregate mentions all its bits in one statement. */
const AGGREGATE_BITS = 130;

function smallEnough<T extends Type>(make: () => T): T {
  const type = make();
  return bitsOf(type) <= AGGREGATE_BITS ? type : smallEnough(make);
}

/** GCC makes an enumeration unsigned unless it has a negative constant. */
function defineEnum(unit: Unit): Integer {
  const { random } = unit;
  let next = 0;
  let signed = false;
  const enumerators = random.several(2, 3, () => {
    const name = unit.fresh('E');
    const isGiven = random.chance(0.4);
    if (isGiven) next = random.pick([-3, -1, 2, 7, 300, 70000]);
    signed ||= next < 0;
    unit.enumerators.push(constant(name, INT, BigInt(next)));
    next++;
    return isGiven ? `${name} = ${next - 1}` : name;
  });
  const name = `enum ${unit.fresh('e')}`;
  unit.definitions.add(`${name} { ${enumerators.join(', ')} };`);
  return integer(name, 32, signed);
}

function bitField({ random }: Unit): Integer {
  const signedInt = integer('signed int', 32, true);
  const short = integer('short', 16, true);
  const base = random.pick([
    INT,
    signedInt,
    UNSIGNED,
    UNSIGNED,
    BOOL,
    UNSIGNED_CHAR,
    short,
    LONG_LONG,
    UNSIGNED_LONG_LONG,
  ]);
  const bits = random.oneOf(
    [base.bits > 32 ? 1 : 6, () => random.between(1, 5)],
    [2, () => random.between(1, base.bits)],
    [1, () => random.between(31, 33)],
    [2, () => random.between(33, 63)],
  );
  return { ...base, bits: Math.min(bits, base.bits), base };
}

function memberType(unit: Unit): Type {
  const { random, integers, structs } = unit;
  return random.oneOf<Type>(
    [4, () => random.pick(integers)],
    [1, () => unit.anyInteger()],
    [5, () => bitField(unit)],
    [2, () => arrayOf(random.pick([CHAR, ...integers]), random.between(1, 3))],
    [4 * structs.length, () => random.pick(structs)],
  );
}

function drawMembers(unit: Unit, most: number): Struct['members'] {
  return unit.random.several(2, most, (at) => ({ name: 'abcdef'[at], type: memberType(unit) }));
}

/** Unnamed bit-fields move the others, and initialisers pass over them. */
function body({ random }: Unit, members: Struct['members']): string {
  const padding = () => (random.chance(0.1) ? ` unsigned : ${random.pick([0, 3, 30])};` : '');
  return `{ ${members.map(({ name, type }) => `${declaration(type, name)};${padding()}`).join(' ')} }`;
}

function defineStruct(unit: Unit): Struct {
  const { members } = smallEnough<Struct>(() => ({ kind: 'struct', name: '', members: drawMembers(unit, 4) }));
  const tag = unit.fresh('S');
  const hasTag = unit.random.chance(0.7);
  const text = body(unit, members);
  unit.definitions.add(hasTag ? `struct ${tag} ${text};` : `typedef struct ${text} ${tag};`);
  return { kind: 'struct', name: hasTag ? `struct ${tag}` : tag, members };
}

/** Defines a type that serves only `sizeof`, and so may be large. Gives its name. */
export function defineLayout(unit: Unit): string {
  const name = `${unit.random.pick(['struct', 'struct', 'union'])} ${unit.fresh('L')}`;
  unit.definitions.add(`${name} ${body(unit, drawMembers(unit, 6))};`);
  return name;
}

export function defineTypes(unit: Unit): void {
  const { random, integers, structs } = unit;
  integers.push(random.pick([INT, INT, INT, LONG_LONG]), ...random.several(2, 3, () => unit.anyInteger()));
  if (random.chance(0.25)) integers.push(defineEnum(unit));
  for (let count = random.pick([0, 1, 1, 2, 2]); count > 0; count--) structs.push(defineStruct(unit));
}

export function variableType(unit: Unit): Type {
  const { random, integers, structs } = unit;
  const element = () => random.pick([CHAR, ...integers]);
  return smallEnough(() =>
    random.oneOf<Type>(
      [3, () => random.pick(integers)],
      [4, () => arrayOf(element(), random.between(2, 4))],
      [3, () => arrayOf(arrayOf(element(), random.between(2, 3)), 2)],
      [structs.length && 4, () => random.pick(structs)],
      [structs.length && 4, () => arrayOf(random.pick(structs), 2)],
    ),
  );
}

import { stringLiteral } from './literals.js';
import { type ArrayOf, cellsOf, partsOf, type Struct, type Type } from './types.js';
import type { Unit } from './unit.js';

const braced = (items: string[]) => `{ ${items.join(', ')} }`;

function childrenOf(type: ArrayOf | Struct): { designator: string; type: Type }[] {
  if (type.kind === 'struct')
    return type.members.map((member) => ({ designator: `.${member.name}`, type: member.type }));
  return Array.from({ length: type.length }, (_, at) => ({ designator: `[${at}]`, type: type.element }));
}

const holdsCharacters = (type: Type): type is ArrayOf =>
  type.kind === 'array' && type.element.kind === 'integer' && type.element.bits === 8;

/** It gives no cell two values. `value` makes the expression for one cell. */
export function initialiser(unit: Unit, type: Type, value: () => string): string {
  const { random } = unit;
  if (type.kind === 'integer') return value();
  // A string that fills the array has no terminator.
  if (holdsCharacters(type) && random.chance(0.5)) return stringLiteral(unit, random.between(1, type.length));

  const children = childrenOf(type);
  const cells = cellsOf({ text: '', type });
  const inner = (child: Type) => initialiser(unit, child, value);
  const some = <T>(items: T[]) => (random.chance(0.6) ? items : items.slice(0, random.between(1, items.length)));
  const shuffled = <T>(items: T[]) => random.sample(items, random.between(1, 3));

  const inOrder = () => some(children).map((child) => inner(child.type));
  const withoutBraces = () => some(cells).map(value);
  const designated = () => shuffled(children).map((child) => `${child.designator} = ${inner(child.type)}`);
  const designatedCells = () => shuffled(cells).map((cell) => `${cell.text} = ${value()}`);
  /** `{ [0][1] = 1, 2 }` goes on with the cell that follows. */
  const continued = () => {
    const rest = some(cells.slice(random.between(0, cells.length - 1)));
    return rest.map((cell, at) => (at === 0 ? `${cell.text} = ${value()}` : value()));
  };
  const isNested = partsOf({ text: '', type }).length > children.length + 1;
  return braced(
    random.oneOf(
      [4, inOrder],
      [isNested ? 3 : 0, withoutBraces],
      [2, designated],
      [1, designatedCells],
      [2, continued],
    ),
  );
}

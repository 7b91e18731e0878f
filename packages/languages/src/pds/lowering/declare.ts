import { LIMITS, type Location, limitExceeded } from '@moped/system';
import type { NameTable } from '../../text/name-table.js';
import type { PdsDeclaration, PdsExpression, PdsVariable } from '../grammar/tree.js';
import { bitsOf, type Namespace, type Shape } from './declarations.js';
import { constantOf } from './expressions.js';
import type { Site } from './names.js';

const MAX_INDEX = 2n ** 31n;

/** Enters a `define`, `global` or `local` statement into the declarations. */
export function declare(statement: PdsDeclaration, site: Site, symbols: NameTable): void {
  const { declarations, source, diagnostics } = site;
  const { constants, globals } = declarations;
  if (statement.kind === 'define') {
    const { name } = statement.name;
    declarations.mentioned.add(name);
    const value = constantOf(statement.value, site);
    if (globals.byName.has(name) || declarations.allLocals.has(name))
      diagnostics.error(`'${name}' is already a variable`, source.locate(statement.name));
    else if (!constants.has(name)) constants.set(name, value ?? 1n);
  } else if (statement.kind === 'global') {
    const widest = declarations.frames.reduce((most, { bits }) => Math.max(most, bits), 0);
    for (const shape of shapesOf(statement.variables, globals.byName, globals.bits + widest, site))
      declarations.addGlobal(shape);
  } else {
    const shapes = shapesOf(statement.variables, new Map(), globals.bits, site);
    const frame = declarations.frame(shapes.map((shape) => declarations.local(shape)));
    const group = new Set<number>();
    for (const name of statement.symbols) {
      const symbol = symbols.intern(name.name);
      if (declarations.hasFrame(symbol) && !group.has(symbol))
        diagnostics.error(
          `'${name.name}' already has locals`,
          source.locate(name),
          "a symbol may be in one 'local' group only",
        );
      declarations.setFrame(symbol, frame);
      group.add(symbol);
    }
  }
}

export function checkStateBits(bits: number, locate: () => Location): void {
  if (bits > LIMITS.stateBits)
    throw limitExceeded(`the globals and one frame's locals take more than ${LIMITS.stateBits} bits`, locate());
}

function shapesOf(
  variables: readonly PdsVariable[],
  taken: Namespace['byName'],
  bitsTaken: number,
  site: Site,
): Shape[] {
  const { declarations, source, diagnostics } = site;
  const shapes = new Map<string, Shape>();
  let bits = bitsTaken;
  for (const variable of variables) {
    const { name } = variable;
    const shape = shapeOf(variable, site);
    bits += bitsOf(shape);
    checkStateBits(bits, () => source.locate(variable));
    if (declarations.constants.has(name)) diagnostics.error(`'${name}' is already a constant`, source.locate(variable));
    else if (taken.has(name) || shapes.has(name))
      diagnostics.error(`'${name}' is declared twice`, source.locate(variable));
    else shapes.set(name, shape);
  }
  return [...shapes.values()];
}

function shapeOf({ name, dimension, bits }: PdsVariable, site: Site): Shape {
  const indices = dimension.length > 0 ? indicesOf(dimension, site) : undefined;
  if (!bits) return { name, type: 'bool', bits: 1, indices };
  return {
    name,
    type: 'int',
    bits: sizeOf(constantOf(bits, site), 'an integer', 'bits', LIMITS.integerBits, bits, site),
    indices,
  };
}

function indicesOf([low, high]: readonly PdsExpression[], site: Site): Shape['indices'] {
  const first = high ? constantOf(low, site) : 0n;
  const bound = constantOf(high ?? low, site);
  if (first === undefined || bound === undefined) return { first: 0, count: 1 };
  if (first <= -MAX_INDEX || first >= MAX_INDEX)
    throw limitExceeded('the first index of an array must fit 32 bits', site.source.locate(low));
  const count = high ? bound - first + 1n : bound;
  return {
    first: Number(first),
    count: sizeOf(count, 'an array', 'elements', LIMITS.arrayElements, high ?? low, site),
  };
}

function sizeOf(
  size: bigint | undefined,
  what: string,
  unit: string,
  limit: number,
  at: PdsExpression,
  site: Site,
): number {
  if (size === undefined) return 1;
  if (size > limit)
    throw limitExceeded(`${what} may have at most ${limit} ${unit}, not ${size}`, site.source.locate(at));
  if (size < 1n)
    site.diagnostics.error(`${what} cannot have ${size} ${unit}`, site.source.locate(at), 'it needs at least 1');
  return Math.max(1, Number(size));
}

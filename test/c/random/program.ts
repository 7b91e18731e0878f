import { Random } from '../../naive/random.js';
import { defineTypes, variableType } from './definitions.js';
import { defineFunction, defineMain } from './functions.js';
import { staticVariable } from './objects.js';
import { pointer } from './pointers.js';
import { Scope } from './scope.js';
import { plainOf, twinOf } from './twin.js';
import { cellsOf, type Integer, type Place } from './types.js';
import { type Dialect, Unit } from './unit.js';

/** It is deterministic and ends, at the label `done` or in undefined behaviour. */
export interface Program {
  readonly dialect: Dialect;
  readonly text: string;
  /** The same lines, written so that GCC hides no undefined behaviour: see twin.ts. */
  readonly twin: string;
  /** The integer cells of the globals that are not constant. */
  readonly cells: readonly Place<Integer>[];
}

const LIMITS = { lines: 60, bits: 600, steps: 150 };

/** The share of full expressions that may fail. With these, about a third of the programs do. */
const DARING = [0.3, 0.6, 0.9];

/** None if it turns out too large. */
function draft(random: Random, dialect: Dialect, daring: number): Program | undefined {
  const unit = new Unit(random, dialect, daring);
  const file = new Scope(unit);
  defineTypes(unit);
  for (const type of random.sample(unit.integers, random.between(2, 3))) staticVariable(file, type);
  for (let count = random.between(1, 2); count > 0; count--) staticVariable(file);
  const cells = file.variables.flatMap(cellsOf);
  if (random.chance(0.3)) staticVariable(file, variableType(unit), true);
  if (random.chance(0.4)) pointer(file);
  for (let count = random.pick([0, 1, 1, 2, 2, 2]); count > 0; count--) defineFunction(file);
  defineMain(file);

  const lines = [
    `// --data-model ${dialect.dataModel}${dialect.wrap ? ' --wrap' : ''}`,
    ...[...unit.headers].sort().map((header) => `#include <${header}.h>`),
    ...unit.definitions,
    ...unit.lines,
  ];
  if (lines.length > LIMITS.lines || unit.bits > LIMITS.bits || unit.steps > LIMITS.steps) return undefined;
  const both = `${lines.join('\n')}\n`;
  return { dialect, text: plainOf(both), twin: twinOf(both), cells };
}

export function randomProgram(seed: number): Program {
  const random = new Random(seed);
  const dialect: Dialect = { dataModel: random.chance(0.35) ? 'ILP32' : 'LP64', wrap: random.chance(0.2) };
  const daring = random.pick(DARING);
  for (;;) {
    const program = draft(random, dialect, daring);
    if (program) return program;
  }
}

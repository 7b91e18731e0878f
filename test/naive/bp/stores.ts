import { andThen, type Environment, type Failure, inTurn, results } from './evaluate.js';
import { cellsOf, type Expression, type Targets, type Type } from './tree.js';

/** The cells that each target names. An array without an index is all its cells, and `_` is none. */
export function targetCells(
  { targets, indices }: Targets,
  typeOf: (name: string) => Type | undefined,
  environment: Environment,
): (string[][] | Failure)[] {
  return inTurn<string[]>(
    targets.map((name, at) => {
      const cells = name === '_' ? [] : cellsOf(name, typeOf(name)).map((cell) => cell.name);
      if (!indices?.[at]) return [cells];
      return andThen<number, string[]>(results(indices[at], environment), (index) =>
        cells.includes(`${name}[${index}]`) ? [[`${name}[${index}]`]] : ['index'],
      );
    }),
  );
}

/** The values of expressions on their way to variables of these types. */
export function fitting(
  values: Expression[],
  types: (Type | undefined)[],
  environment: Environment,
): (number[] | Failure)[] {
  return inTurn(
    values.map((value, at) =>
      andThen<number, number>(results(value, environment), (result) => [
        result >= 0 && result < 2 ** (types[at]?.bits ?? 1) ? result : 'overflow',
      ]),
    ),
  );
}

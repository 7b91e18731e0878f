import { LIMITS, limitExceeded } from '@moped/system';
import type * as bp from '../grammar/tree.js';
import type { Tables } from '../lowering/resolver.js';
import type { Declared } from '../lowering/variables.js';
import { Evaluator } from './evaluator.js';
import { tokenOf } from './syntax.js';

const INDEX_BOUND = 2n ** 31n;

/** The type that a declaration gives a name. After a mistake, the smallest of its kind. */
export function declaredBy({ name, width, dimension }: bp.Declarator, tables: Tables): Declared {
  if (!width && !dimension) return name;
  const type = width ? 'int' : 'bool';
  const bits = width ? widthOf(width, tables) : 1;
  if (!dimension) return { name, type, bits, first: undefined, length: 1 };
  const [low, high] = dimension.map((bound) => new Evaluator(tables, undefined).constant(bound, "an array's size"));
  const isRange = dimension.length === 2;
  const first = isRange ? (low ?? 0n) : 0n;
  if (first >= INDEX_BOUND || -first >= INDEX_BOUND)
    throw limitExceeded('the first index of an array must fit 32 bits', tables.reporter.locate(tokenOf(dimension[0])));
  const count = isRange ? (high ?? first) - first + 1n : low;
  const length = checked(
    count,
    dimension[dimension.length - 1],
    ['an array', 'elements', LIMITS.arrayElements],
    tables,
  );
  return { name, type, bits, first: Number(first), length };
}

export function widthOf(width: bp.Formula, tables: Tables): number {
  const bits = new Evaluator(tables, undefined).constant(width, "an integer's width");
  return checked(bits, width, ['an integer', 'bits', LIMITS.integerBits], tables);
}

function checked(
  size: bigint | undefined,
  formula: bp.Formula,
  [what, unit, limit]: readonly [string, string, number],
  { reporter }: Tables,
): number {
  if (size === undefined) return 1;
  const at = tokenOf(formula);
  if (size > limit) throw limitExceeded(`${what} may have at most ${limit} ${unit}, not ${size}`, reporter.locate(at));
  if (size >= 1n) return Number(size);
  reporter.atName(at, `${what} cannot have ${size} ${unit}`, 'it needs at least 1');
  return 1;
}

import { LIMITS, limitExceeded, TRUE } from '@moped/system';
import { constantIn, Evaluator } from '../../program/meaning/evaluator.js';
import type { Declared } from '../../program/variables.js';
import { tokenOf } from '../grammar/syntax.js';
import type * as bp from '../grammar/tree.js';
import { ExpressionTyper } from './expressions.js';
import { type Globals, Namespace } from './namespace.js';

const INDEX_BOUND = 2n ** 31n;

/** Undefined after a mistake. `what` names the value in the message. */
export function constantOf(formula: bp.Formula, what: string, globals: Globals): bigint | undefined {
  const { reporter } = globals;
  const hasFailed = reporter.watch();
  const value = new Evaluator(globals).integer(new ExpressionTyper(new Namespace(globals)).integer(formula));
  if (hasFailed()) return undefined;
  const certain = value.failures.find(({ condition }) => condition === TRUE);
  if (certain) reporter.error(certain.at, `${what} has no value`, `it is needed that ${certain.text}`);
  else if (constantIn(value) === undefined)
    reporter.error(tokenOf(formula), `${what} must be a constant`, "use numbers, and names from 'define'");
  return constantIn(value);
}

/** The type that a declaration gives a name. After a mistake, the smallest of its kind. */
export function declaredBy({ name, width, dimension }: bp.Declarator, globals: Globals): Declared {
  if (!width && !dimension) return name;
  const type = width ? 'int' : 'bool';
  const bits = width ? widthOf(width, globals) : 1;
  if (!dimension) return { name, type, bits, length: 1 };
  const [low, high] = dimension.map((bound) => constantOf(bound, "an array's size", globals));
  const isRange = dimension.length === 2;
  const first = isRange ? (low ?? 0n) : 0n;
  if (first >= INDEX_BOUND || -first >= INDEX_BOUND)
    throw limitExceeded('the first index of an array must fit 32 bits', globals.reporter.locate(tokenOf(dimension[0])));
  const count = isRange ? (high ?? first) - first + 1n : low;
  const length = checked(
    count,
    dimension[dimension.length - 1],
    ['an array', 'elements', LIMITS.arrayElements],
    globals,
  );
  return { name, type, bits, first: Number(first), length };
}

export function widthOf(width: bp.Formula, globals: Globals): number {
  const bits = constantOf(width, "an integer's width", globals);
  return checked(bits, width, ['an integer', 'bits', LIMITS.integerBits], globals);
}

function checked(
  size: bigint | undefined,
  formula: bp.Formula,
  [what, unit, limit]: readonly [string, string, number],
  { reporter }: Globals,
): number {
  if (size === undefined) return 1;
  const at = tokenOf(formula);
  if (size > limit) throw limitExceeded(`${what} may have at most ${limit} ${unit}, not ${size}`, reporter.locate(at));
  if (size >= 1n) return Number(size);
  reporter.error(at, `${what} cannot have ${size} ${unit}`, 'it needs at least 1');
  return 1;
}

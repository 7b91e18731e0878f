import { findHeaviestPath } from '@moped/pushdown';
import {
  type Execution,
  type HeadSet,
  hasVariables,
  InputError,
  InternalError,
  type Layer,
  type Model,
  measure,
  rejectedTrace,
  type Witness,
} from '@moped/system';
import type { Query } from '../api/request.js';
import type { Trace } from '../api/result.js';
import type { Inquiry } from '../inquiry.js';

interface ExtremePath extends Pick<Trace, 'weight' | 'unbounded'> {
  readonly witness: Witness;
}

/** Is a path asked for that taking the lightest facts first does not find: the heaviest, or one with negative weights? */
export function needsFixedPoint({ options, model }: Inquiry): boolean {
  return options.longest === true || (options.shortest === true && model.hasNegativeWeights === true);
}

export function refuseUnweighable(inquiry: Inquiry, { kind }: Query): void {
  const { options, model } = inquiry;
  if (!needsFixedPoint(inquiry)) return;
  if (options.longest && options.shortest) throw new InputError('a trace is either the longest or the shortest');
  const wanted = options.longest ? 'the longest trace' : 'with negative weights, the shortest trace';
  if (options.each || (kind !== 'reach' && kind !== 'assertions'))
    throw new InputError(`${wanted} is found only for the reachability of one target`);
  if (hasVariables(model.system))
    throw new InputError(`${wanted} is found only in models without variables, and ${model.name} has some`);
}

/** For a target that is known to be reachable. */
export function extremePath({ options, meter, diagnostics }: Inquiry, layer: Layer, marked: HeadSet): ExtremePath {
  const { model, system } = layer;
  const sign = options.longest ? 1n : -1n;
  const weightOf = (rule: number) =>
    layer.isHidden(system.rules.control[rule], system.rules.symbol[rule])
      ? 0n
      : sign * model.weightOf(layer.modelRule(rule));
  const found = findHeaviestPath({ system, marked, meter }, weightOf);
  if (!found) throw new InternalError('the target is reachable, but no path to it was found to weigh');
  const witness = { stem: found.path };
  if (found.weight !== undefined) return { witness, weight: sign * found.weight };
  const [extreme, further] = options.longest ? ['heaviest', 'heavier'] : ['lightest', 'lighter'];
  diagnostics.note(`no path is the ${extreme}, since there is always a ${further} one; the trace is just one of them`);
  return { witness, unbounded: options.longest ? 'infinity' : '-infinity' };
}

export function requireWeighs(model: Model, execution: Execution, weight: bigint): void {
  const sums = { identity: 0n, combine: (earlier: bigint, later: bigint) => earlier + later };
  if (measure(execution, sums, (rule) => model.weightOf(rule)).of(execution.stem) !== weight)
    throw rejectedTrace(`it does not weigh ${weight}`);
}

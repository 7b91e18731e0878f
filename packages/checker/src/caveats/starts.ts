import { findPath } from '@moped/pushdown';
import { constant, type Layer, TRUE } from '@moped/system';
import type { Caveat } from '../api/caveats.js';
import type { Inquiry } from '../inquiry.js';

/** Tells the user if a verdict holds only because no configuration is initial, and says whether it did. */
export function reportIfNoStart(inquiry: Inquiry, layer: Layer): boolean {
  const { meter } = inquiry;
  const { initial, start } = layer.system;
  if (initial === TRUE && !layer.isHidden(start.control, start.symbol)) return false;
  const beginning = layer.extend(layer.beginning(meter));
  const visible = {
    conditionAt: (control: number, symbol: number) => constant(!beginning.isHidden(control, symbol)),
    heads: () => beginning.heads?.() ?? [],
  };
  if (findPath({ system: beginning.system, marked: visible, strategy: { abstraction: false }, meter }).found)
    return false;
  inquiry.addCaveat(noStart(inquiry));
  return true;
}

export function noStart({ options, model }: Inquiry): Caveat {
  const demand = options.from === undefined ? 'the initial values' : '--from';
  return {
    kind: 'no-start',
    message: 'there is no initial configuration, so the verdict says nothing about the model',
    hint: `nothing satisfies ${demand}${model.isProgram ? " together with 'enforce'" : ''}`,
  };
}

import { constant, TRUE } from '@moped/model';
import { findPath } from '@moped/pushdown';
import type { Inquiry } from '../inquiry.js';
import type { Layer } from './layer.js';

/** Tells the user if a verdict holds only because no configuration is initial. */
export function noteIfNoStart({ meter, diagnostics }: Inquiry, layer: Layer): void {
  const { initial, start } = layer.system;
  if (initial === TRUE && !layer.isHidden(start.control, start.symbol)) return;
  const beginning = layer.extend(layer.beginning(meter));
  const visible = {
    conditionAt: (control: number, symbol: number) => constant(!beginning.isHidden(control, symbol)),
    heads: () => beginning.heads?.() ?? [],
  };
  if (!findPath({ system: beginning.system, marked: visible, strategy: { abstraction: false }, meter }).found)
    diagnostics.warning('there is no initial configuration, so the verdict says nothing about the model');
}

import { findPath, findPathWithin } from '@moped/pushdown';
import { constant, type HeadSet, type Layer, TRUE } from '@moped/system';
import type { Inquiry } from '../inquiry.js';

/** What a search may cost that can only add a note. */
export const QUICK_STEPS = 500_000;

/** Tells the user if a verdict holds only because no configuration is initial, and says whether it did. */
export function noteIfNoStart({ meter, diagnostics }: Inquiry, layer: Layer): boolean {
  const { initial, start } = layer.system;
  if (initial === TRUE && !layer.isHidden(start.control, start.symbol)) return false;
  const beginning = layer.extend(layer.beginning(meter));
  const visible = {
    conditionAt: (control: number, symbol: number) => constant(!beginning.isHidden(control, symbol)),
    heads: () => beginning.heads?.() ?? [],
  };
  if (findPath({ system: beginning.system, marked: visible, strategy: { abstraction: false }, meter }).found)
    return false;
  diagnostics.warning('there is no initial configuration, so the verdict says nothing about the model');
  return true;
}

/** The same where no assertion can fail because none is reached. */
export function noteIfNoAssertion({ meter, diagnostics, sideStrategy }: Inquiry, layer: Layer, failing: HeadSet): void {
  const heads = [...failing.heads()];
  const symbols = new Set(heads.map(({ symbol }) => symbol));
  const marked = layer.adopt({ conditionAt: (_, symbol) => constant(symbols.has(symbol)), heads: () => heads });
  const isUnreached =
    heads.every(({ control, symbol }) => failing.conditionAt(control, symbol) === TRUE) ||
    findPathWithin(QUICK_STEPS, { system: layer.system, marked, strategy: sideStrategy, meter })?.found === false;
  if (isUnreached)
    diagnostics.note(`no assertion is ever reached${heads.length === 0 ? ': the program has none' : ''}`);
}

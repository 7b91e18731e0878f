import { type Head, type Layer, NONE } from '@moped/system';
import { quoted } from './smt.js';

export function headingOf({ model }: Layer): string {
  return `; The target is unreachable in ${quoted(model.name)} if every (check-sat) below is answered by unsat.\n`;
}

export function describeHead(layer: Layer, { control, symbol }: Head): string {
  const { model } = layer;
  const top = symbol === NONE ? '' : model.describeSymbol(layer.modelSymbol(symbol)).name;
  const name = quoted(`${model.controlName(layer.modelControl(control))} <${top}>`);
  return layer.isHidden(control, symbol) ? `${name} (within a step)` : name;
}

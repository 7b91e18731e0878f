import { Tag } from '../kernel/cache.js';
import type { Kernel } from '../kernel/kernel.js';
import { or } from './connectives.js';

/** Coudert and Madre's operator: agrees with `f` on `care`, and has no variable that `f` lacks. */
export function restrict(kernel: Kernel, f: number, care: number): number {
  if (f <= 1) return f;
  const { table, cache } = kernel;
  const level = table.level(f);
  while (table.level(care) < level) care = or(kernel, table.low(care), table.high(care));
  if (care <= 1) return f;
  if ((f ^ care) <= 1) return f ^ care ^ 1;
  if (f & 1) return restrict(kernel, f ^ 1, care) ^ 1;
  const known = cache.find(f, care, Tag.Restrict);
  if (known >= 0) return known;
  kernel.step();

  const care0 = table.lowAt(level, care);
  const care1 = table.highAt(level, care);
  let result: number;
  if (care0 === 0) result = restrict(kernel, table.high(f), care1);
  else if (care1 === 0) result = restrict(kernel, table.low(f), care0);
  else result = table.make(level, restrict(kernel, table.low(f), care0), restrict(kernel, table.high(f), care1));
  return cache.store(f, care, Tag.Restrict, result);
}

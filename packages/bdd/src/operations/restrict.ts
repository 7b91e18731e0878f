import { Tag } from '../kernel/cache.js';
import type { Kernel } from '../kernel/kernel.js';
import { and } from './connectives.js';

/** Coudert and Madre's operator: agrees with `f` on `care`, and has no variable that `f` lacks. */
export function restrict(kernel: Kernel, room: number, f: number, care: number): number {
  if (f <= 1) return f;
  const { table, cache, calls } = kernel;
  const level = table.level(f);
  while (table.level(care) < level) care = calls.complete(and, table.low(care) ^ 1, table.high(care) ^ 1, 0) ^ 1;
  if (care <= 1) return f;
  if ((f ^ care) <= 1) return f ^ care ^ 1;
  if (f & 1) return restrict(kernel, room, f ^ 1, care) ^ 1;
  const known = cache.find(f, care, Tag.Restrict);
  if (known >= 0) return known;
  if (room === 0) return calls.defer(restrict, f, care, 0);
  kernel.step();

  const care0 = table.lowAt(level, care);
  const care1 = table.highAt(level, care);
  let result: number;
  if (care0 === 0) result = restrict(kernel, room - 1, table.high(f), care1);
  else if (care1 === 0) result = restrict(kernel, room - 1, table.low(f), care0);
  else {
    const low = restrict(kernel, room - 1, table.low(f), care0);
    const high = low < 0 ? low : restrict(kernel, room - 1, table.high(f), care1);
    result = high < 0 ? high : table.make(level, low, high);
  }
  if (result < 0) return calls.suspend(restrict, f, care, 0);
  return cache.store(f, care, Tag.Restrict, result);
}

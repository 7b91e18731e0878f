import type { Kernel } from '../kernel/kernel.js';
import { Word } from '../kernel/node-table.js';
import { and, ite } from './connectives.js';
import { Fate, type ProductPlan } from './product-plans.js';

/** Conjunction, quantification and renaming in one pass. With `left` true it works on `right` alone. */
export function product(kernel: Kernel, room: number, left: number, right: number, plan: ProductPlan): number {
  let f = Math.min(left, right) | 0;
  const g = Math.max(left, right) | 0;
  if (f === 0 || (f ^ g) === 1) return 0;
  if (g === 1) return 1;
  if (f === g) f = 1;

  const { table, cache } = kernel;
  const nodes = table.nodes;
  const atF = (f >> 1) << 2;
  const atG = (g >> 1) << 2;
  const levelF = nodes[atF];
  const levelG = nodes[atG];
  const level = Math.min(levelF, levelG);
  if (level > plan.lastAffected) return and(kernel, room, f, g);
  const known = cache.find(f, g, plan.tag);
  if (known >= 0) return known;
  if (room === 0) return kernel.calls.defer(product, f, g, plan);
  kernel.step();

  let f0 = f;
  let f1 = f;
  let g0 = g;
  let g1 = g;
  if (levelF === level) {
    f0 = nodes[atF | Word.Low] ^ (f & 1);
    f1 = nodes[atF | Word.High] ^ (f & 1);
  }
  if (levelG === level) {
    g0 = nodes[atG | Word.Low] ^ (g & 1);
    g1 = nodes[atG | Word.High] ^ (g & 1);
  }
  const fate = plan.fate(level);
  const low = f0 === 0 || g0 === 0 ? 0 : product(kernel, room - 1, f0, g0, plan);
  if (low < 0) return kernel.calls.suspend(product, f, g, plan);
  if (low === 1 && fate === Fate.Quantified) return cache.store(f, g, plan.tag, 1);
  const high = f1 === 0 || g1 === 0 ? 0 : product(kernel, room - 1, f1, g1, plan);
  if (high < 0) return kernel.calls.suspend(product, f, g, plan);
  let result: number;
  if (fate === Fate.Quantified)
    result = low === 0 || high === 0 ? low | high : and(kernel, room - 1, low ^ 1, high ^ 1) ^ 1;
  else if (fate < table.level(low) && fate < table.level(high)) result = table.make(fate, low, high);
  else result = ite(kernel, room - 1, table.make(fate, 0, 1), high, low);
  if (result < 0) return kernel.calls.suspend(product, f, g, plan);
  return cache.store(f, g, plan.tag, result);
}

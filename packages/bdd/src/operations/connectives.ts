import { Tag } from '../kernel/cache.js';
import type { Kernel } from '../kernel/kernel.js';
import { Word } from '../kernel/node-table.js';

/*
 * Inside the kernel an edge is a plain number: 0 is false, 1 is true, and `f ^ 1` is the negation of `f`.
 * For `room`, and for results that are negative, see `Operation`.
 */

/** Written out for speed, as is `product`: together they do nearly all the work. */
export function and(kernel: Kernel, room: number, left: number, right: number): number {
  const f = Math.min(left, right) | 0;
  const g = Math.max(left, right) | 0;
  if (f <= 1) return f === 0 ? 0 : g;
  if ((f ^ g) <= 1) return f === g ? f : 0;
  const known = kernel.cache.find(f, g, Tag.And);
  if (known >= 0) return known;
  if (room === 0) return kernel.calls.defer(and, f, g, 0);
  kernel.step();

  const nodes = kernel.table.nodes;
  const atF = (f >> 1) << 2;
  const atG = (g >> 1) << 2;
  const levelF = nodes[atF];
  const levelG = nodes[atG];
  let f0 = f;
  let f1 = f;
  let g0 = g;
  let g1 = g;
  if (levelF <= levelG) {
    f0 = nodes[atF | Word.Low] ^ (f & 1);
    f1 = nodes[atF | Word.High] ^ (f & 1);
  }
  if (levelG <= levelF) {
    g0 = nodes[atG | Word.Low] ^ (g & 1);
    g1 = nodes[atG | Word.High] ^ (g & 1);
  }
  const low = f0 === 0 || g0 === 0 ? 0 : and(kernel, room - 1, f0, g0);
  if (low < 0) return kernel.calls.suspend(and, f, g, 0);
  const high = f1 === 0 || g1 === 0 ? 0 : and(kernel, room - 1, f1, g1);
  if (high < 0) return kernel.calls.suspend(and, f, g, 0);
  let result: number;
  if (low === f0 && high === f1) result = f;
  else if (low === g0 && high === g1) result = g;
  else result = kernel.table.make(Math.min(levelF, levelG), low, high);
  return kernel.cache.store(f, g, Tag.And, result);
}

export function xor(kernel: Kernel, room: number, f: number, g: number): number {
  if (f <= 1 || g <= 1 || (f ^ g) <= 1) return f ^ g;
  if (f > g || (f | g) & 1) return xor(kernel, room, Math.min(f, g) & ~1, Math.max(f, g) & ~1) ^ ((f ^ g) & 1);
  const { table, cache, calls } = kernel;
  const known = cache.find(f, g, Tag.Xor);
  if (known >= 0) return known;
  if (room === 0) return calls.defer(xor, f, g, 0);
  kernel.step();

  const level = Math.min(table.level(f), table.level(g));
  const low = xor(kernel, room - 1, table.lowAt(level, f), table.lowAt(level, g));
  const high = low < 0 ? low : xor(kernel, room - 1, table.highAt(level, f), table.highAt(level, g));
  if (high < 0) return calls.suspend(xor, f, g, 0);
  return cache.store(f, g, Tag.Xor, table.make(level, low, high));
}

export function ite(kernel: Kernel, room: number, f: number, g: number, h: number): number {
  if (f <= 1) return f === 1 ? g : h;
  if ((f ^ g) <= 1) g = f ^ g ^ 1;
  if ((f ^ h) <= 1) h = f ^ h;
  if (g === h) return g;
  if (g <= 1) return and(kernel, room, f ^ 1, h ^ g) ^ g;
  if (h <= 1) return and(kernel, room, f, g ^ h) ^ h;
  if ((g ^ h) === 1) return xor(kernel, room, f, h);
  if (f & 1) return ite(kernel, room, f ^ 1, h, g);
  if (h & 1) return ite(kernel, room, f, g ^ 1, h ^ 1) ^ 1;
  const { table, cache, calls } = kernel;
  const known = cache.find(f, g, h);
  if (known >= 0) return known;
  if (room === 0) return calls.defer(ite, f, g, h);
  kernel.step();

  const level = Math.min(table.level(f), table.level(g), table.level(h));
  const low = ite(kernel, room - 1, table.lowAt(level, f), table.lowAt(level, g), table.lowAt(level, h));
  if (low < 0) return calls.suspend(ite, f, g, h);
  const high = ite(kernel, room - 1, table.highAt(level, f), table.highAt(level, g), table.highAt(level, h));
  if (high < 0) return calls.suspend(ite, f, g, h);
  return cache.store(f, g, h, table.make(level, low, high));
}

/** 1 if `f` and `g` have a common model, else 0. */
export function intersects(kernel: Kernel, room: number, f: number, g: number): number {
  if (f === 0 || g === 0 || (f ^ g) === 1) return 0;
  if (f === 1 || g === 1 || f === g) return 1;
  if (f > g) return intersects(kernel, room, g, f);
  const { table, cache, calls } = kernel;
  const known = cache.find(f, g, Tag.Intersects);
  if (known >= 0) return known;
  if (room === 0) return calls.defer(intersects, f, g, 0);
  kernel.step();

  const level = Math.min(table.level(f), table.level(g));
  const result =
    intersects(kernel, room - 1, table.lowAt(level, f), table.lowAt(level, g)) ||
    intersects(kernel, room - 1, table.highAt(level, f), table.highAt(level, g));
  if (result < 0) return calls.suspend(intersects, f, g, 0);
  return cache.store(f, g, Tag.Intersects, result);
}

/**
 * Conjoins from the bottom of the order upwards, so that each operand is put on top of the result so far instead of
 * being pushed through it. Operands that begin at the same levels are paired off, which keeps both sides small.
 */
export function andAll(kernel: Kernel, operands: readonly number[]): number {
  const { table } = kernel;
  const secondLevel = (f: number) => Math.min(table.level(table.low(f)), table.level(table.high(f)));
  const deeperFirst = (f: number, g: number) => table.level(g) - table.level(f) || secondLevel(g) - secondLevel(f);
  const sorted = operands.toSorted(deeperFirst);
  let result = 1;
  for (let start = 0, end = 0; start < sorted.length && result !== 0; start = end) {
    while (end < sorted.length && deeperFirst(sorted[start], sorted[end]) === 0) end++;
    result = kernel.calls.complete(and, result, andRange(kernel, sorted, start, end), 0);
  }
  return result;
}

function andRange(kernel: Kernel, operands: readonly number[], start: number, end: number): number {
  if (end - start === 1) return operands[start];
  const middle = (start + end) >> 1;
  return kernel.calls.complete(
    and,
    andRange(kernel, operands, start, middle),
    andRange(kernel, operands, middle, end),
    0,
  );
}

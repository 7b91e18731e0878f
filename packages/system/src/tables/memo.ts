import { tick } from '../errors/polling.js';

/** The value under a key, made on first use. */
export function cached<K, V>(
  cache: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  tick();
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    cache.set(key, value);
  }
  return value;
}

/** Numbers values from 0, in the order in which they first appear. */
export class Numbering<T> {
  readonly values: T[] = [];
  private readonly numbers = new Map<unknown, number>();

  /** Values with the same key are one. */
  constructor(private readonly keyOf: (value: T) => unknown = (value) => value) {}

  numberOf(value: T): number {
    return cached(this.numbers, this.keyOf(value), () => this.values.push(value) - 1);
  }

  numberAll(values: Iterable<T>): this {
    for (const value of values) this.numberOf(value);
    return this;
  }
}

export function areEqual<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, at) => item === b[at]);
}

/** By variable or array element, such as `a[3]`. Booleans are 0 and 1. */
export type Values = Readonly<Record<string, number>>;

/** Every way to take one element from each list. */
export function combinations<T>(lists: readonly (readonly T[])[]): T[][] {
  return lists.reduce<T[][]>((done, list) => done.flatMap((prefix) => list.map((item) => [...prefix, item])), [[]]);
}

export function range(from: number, to: number): number[] {
  return Array.from({ length: Math.max(0, to - from + 1) }, (_, index) => from + index);
}

export function valuations(cells: readonly { name: string; bits: number }[]): Values[] {
  const choices = cells.map(({ name, bits }) => range(0, 2 ** bits - 1).map((value) => [name, value]));
  return combinations(choices).map((entries) => Object.fromEntries(entries));
}

export function showValues(values: Values): string {
  const entries = Object.entries(values).map(([name, value]) => `${name}=${value}`);
  return `(${entries.sort().join(' ')})`;
}

/** Numbers its items in the order of arrival; equal ones share a number. */
export class InternTable<Item> {
  readonly items: Item[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(item: Item): number {
    const key = typeof item === 'string' ? item : JSON.stringify(item);
    let number = this.numbers.get(key);
    if (number === undefined) {
      number = this.items.push(item) - 1;
      this.numbers.set(key, number);
    }
    return number;
  }
}

/** Collects rows of numbers as `Columns`. */
export class ColumnTable<Name extends string> {
  readonly columns = {} as Record<Name, number[]>;
  length = 0;
  private last: Record<Name, number> | undefined;

  constructor(private readonly names: readonly Name[]) {
    for (const name of names) this.columns[name] = [];
  }

  /** Returns the number of the new row. */
  add(row: Record<Name, number>): number {
    for (const name of this.names) this.columns[name].push(row[name] - (this.last?.[name] ?? 0));
    this.last = row;
    return this.length++;
  }
}

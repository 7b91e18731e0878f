import { grown } from '@moped/system';
import type { Identifier } from '../reporter.js';

export interface Label extends Identifier {
  readonly symbol: number;
}

const FIELDS = 3;

/** A program's labels, in source order. Generated programs label every statement, so each is only three numbers. */
export class Labels {
  private fields = new Int32Array(64 * FIELDS);
  private length = 0;
  /** How many fields there were when a loose label was last taken. */
  private taken = 0;
  /** By field, the names that do not stand in the text, because a macro has made them. */
  private readonly unwritten = new Map<number, string>();

  constructor(private readonly text: string) {}

  add(start: number, end: number, symbol: number, name?: string): void {
    const at = this.length;
    if (name !== undefined && (name.length !== end - start || !this.text.startsWith(name, start)))
      this.unwritten.set(at, name);
    this.length += FIELDS;
    if (at === this.fields.length) this.fields = grown(this.fields, this.length);
    this.fields[at] = start;
    this.fields[at + 1] = end;
    this.fields[at + 2] = symbol;
  }

  /** The last label, if no statement has followed it yet. It is given only once, so it is reported only once. */
  takeLoose(nextSymbol: number): Label | undefined {
    if (this.taken === this.length || this.fields[this.length - 1] !== nextSymbol) return undefined;
    this.taken = this.length;
    return this.labelAt(this.length - FIELDS);
  }

  symbolsNamed(name: string): number[] {
    const { fields, text, unwritten } = this;
    const symbols: number[] = [];
    for (let at = 0; at < this.length; at += FIELDS) {
      const made = unwritten.size > 0 ? unwritten.get(at) : undefined;
      if (made ? made === name : fields[at + 1] - fields[at] === name.length && text.startsWith(name, fields[at]))
        symbols.push(fields[at + 2]);
    }
    return symbols;
  }

  namesAt(symbol: number): string[] {
    let [low, high] = [0, this.length / FIELDS];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.fields[middle * FIELDS + 2] < symbol) low = middle + 1;
      else high = middle;
    }
    const names: string[] = [];
    for (let at = low * FIELDS; at < this.length && this.fields[at + 2] === symbol; at += FIELDS)
      names.push(this.labelAt(at).name);
    return names;
  }

  all(): Label[] {
    return Array.from({ length: this.length / FIELDS }, (_, index) => this.labelAt(index * FIELDS));
  }

  private labelAt(at: number): Label {
    const [start, end, symbol] = this.fields.subarray(at, at + FIELDS);
    return { name: this.unwritten.get(at) ?? this.text.slice(start, end), start, symbol };
  }
}

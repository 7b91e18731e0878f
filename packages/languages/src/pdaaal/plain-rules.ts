import { NONE } from '@moped/system';
import { hashByte, type NameTable } from '../text/name-table.js';
import {
  BACKSLASH,
  CLOSE,
  CLOSE_LIST,
  COLON,
  COMMA,
  NINE,
  OPEN,
  OPEN_LIST,
  POP,
  POP_START,
  PUSH,
  PUSH_END,
  PUSH_START,
  QUOTE,
  SAFE_DIGITS,
  SPACE,
  STAR,
  SWAP,
  SWAP_END,
  SWAP_START,
  TILDE,
  TO,
  TO_WORD,
  WEIGHT,
  WEIGHT_END,
  WEIGHT_START,
  ZERO,
} from './characters.js';
import { ShortNames } from './short-names.js';

/** A key, or a short name, is read in two words. */
const MARGIN = 8;

/**
 * Reads a rule that stands on one line and has only plain names and known states, in one go. It accepts nothing that
 * `SystemReader` would read differently, and leaves all else to it. Each method gives the position after its part, or -1.
 */
export class PlainRuleScanner {
  /** Of the rule last scanned. `symbol` is set only by `entry`, and `operand` is NONE for a pop. */
  symbol = 0;
  to = 0;
  operation = 0;
  operand = 0;
  weight = 1;
  /** By index, its control plus 1, or 0; undefined if the states have names. */
  indexed: Int32Array | undefined = undefined;
  private bytes: Uint8Array = new Uint8Array();
  private view: DataView = new DataView(this.bytes.buffer);
  private readonly shortSymbols = new ShortNames();
  private readonly shortControls = new ShortNames();
  /** What `name` found. */
  private found = 0;

  constructor(
    private readonly controls: NameTable,
    private readonly symbols: NameTable,
  ) {}

  /** The bytes must have a 0 after the last. */
  use(bytes: Uint8Array): void {
    if (bytes === this.bytes) return;
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }

  /** `"symbol": rule,` with or without brackets around the rule, if a further key follows. */
  entry(start: number): number {
    const { bytes } = this;
    let at = this.name(start, this.symbols);
    if (at < 0 || bytes[at] !== COLON) return -1;
    this.symbol = this.found;
    while (bytes[++at] === SPACE);
    const isListed = bytes[at] === OPEN_LIST;
    at = this.rule(isListed ? at + 1 : at);
    if (at < 0 || (isListed && bytes[at++] !== CLOSE_LIST) || bytes[at] !== COMMA) return -1;
    while (bytes[++at] === SPACE);
    return bytes[at] === QUOTE ? at : -1;
  }

  rule(start: number): number {
    const { bytes, view, indexed } = this;
    if (bytes[start] !== OPEN) return -1;
    let at = start;
    let seen = 0;
    this.weight = 1;
    do {
      while (bytes[++at] === SPACE);
      if (at + MARGIN > bytes.length) return -1;
      const opening = view.getInt32(at, true);
      let key = NONE;
      if (opening === TO_WORD) key = TO;
      else if (opening === SWAP_START && view.getInt32(at + 2, true) === SWAP_END) key = SWAP;
      else if (opening === PUSH_START && view.getInt32(at + 2, true) === PUSH_END) key = PUSH;
      else if (opening === POP_START && bytes[at + 4] === QUOTE) key = POP;
      else if (opening === WEIGHT_START && view.getInt32(at + 4, true) === WEIGHT_END) key = WEIGHT;
      else return -1;
      at += key === TO ? 4 : key === WEIGHT ? 8 : key === POP ? 5 : 6;
      const bit = 1 << Math.min(key, POP);
      if (bytes[at] !== COLON || (seen & bit) !== 0) return -1;
      seen |= bit;
      while (bytes[++at] === SPACE);
      if (key === POP) {
        if (bytes[at] !== QUOTE || bytes[at + 1] !== QUOTE) return -1;
        at += 2;
        this.found = NONE;
      } else if (key === WEIGHT || (key === TO && indexed !== undefined)) at = this.natural(at, key === TO);
      else at = this.name(at, key === TO ? this.controls : this.symbols);
      if (at < 0) return -1;
      if (key === TO) this.to = this.found;
      else if (key !== WEIGHT) {
        this.operation = key;
        this.operand = this.found;
      }
    } while (bytes[at] === COMMA);
    return bytes[at] === CLOSE && (seen & (1 << TO)) !== 0 && (seen & (1 << POP)) !== 0 ? at + 1 : -1;
  }

  /** A symbol or a known state, in printable ASCII, without `*` and escapes. */
  private name(start: number, table: NameTable): number {
    const { bytes } = this;
    if (bytes[start] !== QUOTE || start + MARGIN >= bytes.length) return -1;
    const short = table === this.symbols ? this.shortSymbols : this.shortControls;
    this.found = short.find(this.view, start + 1);
    if (this.found !== NONE) return start + 1 + short.length;
    const end = this.lookUp(start, table);
    if (end >= 0) short.remember(this.found);
    return end;
  }

  private lookUp(start: number, table: NameTable): number {
    const { bytes } = this;
    let at = start + 1;
    let hash = 0;
    for (let byte = bytes[at]; byte !== QUOTE; byte = bytes[++at]) {
      if (byte < SPACE || byte > TILDE || byte === BACKSLASH || byte === STAR) return -1;
      hash = hashByte(hash, byte);
    }
    this.found =
      table === this.symbols
        ? table.internBytes(bytes, start + 1, at, hash)
        : table.findBytes(bytes, start + 1, at, hash);
    return this.found === NONE ? -1 : at + 1;
  }

  /** A weight, or the index of a known state. */
  private natural(start: number, isIndex: boolean): number {
    const { bytes, indexed } = this;
    let at = start;
    let value = 0;
    for (let byte = bytes[at]; byte >= ZERO && byte <= NINE; byte = bytes[++at]) value = 10 * value + (byte - ZERO);
    if (at === start || at - start > SAFE_DIGITS || (at - start > 1 && bytes[start] === ZERO)) return -1;
    if (!isIndex) this.weight = value;
    else if (indexed !== undefined && value < indexed.length && indexed[value] > 0) this.found = indexed[value] - 1;
    else return -1;
    return at;
  }
}

import { isUtf8 } from '../../text/decode.js';
import { hashByte, type NameTable } from '../../text/name-table.js';

const [LF, CR, QUOTE, OPEN, CLOSE, DASH, LESS, EQUALS, GREATER] = [10, 13, 34, 40, 41, 45, 60, 61, 62];
/** Kinds of bytes. Those from DIGIT on, with the dot between them, continue a name. */
const [SPACE, LINE_END, COMMENT, DIGIT, LETTER] = [1, 2, 3, 4, 6];
/** The longest weight that is sure to be a safe integer. */
const WEIGHT_DIGITS = 15;

function byteKinds(): Uint8Array {
  const kinds = new Uint8Array(256);
  const patterns = [/[ \t\f\v]/, /[\r\n]/, /[#%]/, /\d/, /\./, /[A-Za-z_]/];
  for (let byte = 0; byte < 128; byte++) kinds[byte] = 1 + patterns.findIndex((p) => p.test(String.fromCharCode(byte)));
  return kinds;
}

/** A rule that writes at most two symbols and has no condition, or a trivial one. Absent symbols are -1. */
export interface PlainRule {
  readonly control: number;
  readonly symbol: number;
  readonly nextControl: number;
  readonly nextSymbol: number;
  readonly savedSymbol: number;
  readonly weight: number;
  /** The label, without its quotes, is in `bytes`. `labelStart` is -1 if there is none. */
  readonly bytes: Uint8Array;
  readonly labelStart: number;
  readonly labelEnd: number;
}

/**
 * Reads a plain rule that has a line to itself, straight from bytes. It accepts nothing that the grammar would
 * read differently, and leaves whatever is doubtful to the grammar. The bytes must end with a 0, which stops every loop.
 */
export class PlainRuleScanner implements PlainRule {
  control = 0;
  symbol = 0;
  nextControl = 0;
  nextSymbol = 0;
  savedSymbol = 0;
  weight = 1;
  bytes: Uint8Array = new Uint8Array(1);
  labelStart = -1;
  labelEnd = -1;
  /** After a rule: where the line of the next token starts, how many line ends come before, and that token. */
  nextLine = 0;
  lineEnds = 0;
  nextToken = 0;
  /** Did the line last scanned begin with `p <a> -->`, plain or not? */
  beganRule = false;
  private readonly kinds = byteKinds();
  /** Start, end and hash of each of the rule's names. */
  private readonly names = new Int32Array(15);
  private nameCount = 0;
  /** The bits that are set in any byte of the label. */
  private labelBits = 0;

  constructor(
    private readonly controls: NameTable,
    private readonly symbols: NameTable,
  ) {}

  /** Is there a plain rule on this line? It is complete only if `nextToken` begins another statement. */
  scan(lineStart: number): boolean {
    const { bytes } = this;
    this.nameCount = 0;
    this.beganRule = false;
    let at = this.name(this.skipSpaces(lineStart));
    if (!this.hasNames(1) || bytes[at] !== LESS) return false;
    at = this.name(this.skipSpaces(at + 1));
    if (!this.hasNames(2) || bytes[at] !== GREATER) return false;
    at = this.skipSpaces(at + 1);
    if (bytes[at] !== DASH || bytes[at + 1] !== DASH || bytes[at + 2] !== GREATER) return false;
    this.beganRule = true;
    at = this.name(this.skipSpaces(at + 3));
    if (!this.hasNames(3) || bytes[at] !== LESS) return false;
    at = this.name(this.name(this.skipSpaces(at + 1)));
    if (bytes[at] !== GREATER) return false;
    at = this.label(this.skipSpaces(at + 1));
    if (bytes[at] === OPEN) at = this.tautology(at);
    this.weight = 1;
    if (this.isWeight(at)) at = this.weightClause(at);
    this.skipToNextToken(at);
    return this.lineEnds > 0;
  }

  /** Does `nextToken` begin a statement, rather than go on with the rule? */
  isFollowedByStatement(): boolean {
    return this.kinds[this.bytes[this.nextToken]] === LETTER && !this.isWeight(this.nextToken);
  }

  hasUtf8Label(): boolean {
    return this.labelStart < 0 || this.labelBits < 0x80 || isUtf8(this.bytes, this.labelStart, this.labelEnd);
  }

  /** Numbers the names of the rule just scanned, in the order in which they stand. */
  resolve(): PlainRule {
    this.control = this.number(this.controls, 0);
    this.symbol = this.number(this.symbols, 3);
    this.nextControl = this.number(this.controls, 6);
    this.nextSymbol = this.hasNames(4) ? this.number(this.symbols, 9) : -1;
    this.savedSymbol = this.hasNames(5) ? this.number(this.symbols, 12) : -1;
    return this;
  }

  private hasNames(count: number): boolean {
    return this.nameCount >= count;
  }

  private number(table: NameTable, entry: number): number {
    const { names } = this;
    return table.internBytes(this.bytes, names[entry], names[entry + 1], names[entry + 2]);
  }

  // Each of the following returns the position of the token after its part, or its argument if the part is not there.

  private name(start: number): number {
    const { bytes, kinds, names } = this;
    let byte = bytes[start];
    if (kinds[byte] !== LETTER) return start;
    let at = start;
    let hash = 0;
    do {
      hash = hashByte(hash, byte);
      byte = bytes[++at];
    } while (kinds[byte] >= DIGIT);
    const entry = 3 * this.nameCount++;
    names[entry] = start;
    names[entry + 1] = at;
    names[entry + 2] = hash;
    return this.skipSpaces(at);
  }

  private label(start: number): number {
    const { bytes } = this;
    this.labelStart = -1;
    if (bytes[start] !== QUOTE) return start;
    let at = start + 1;
    let bits = 0;
    for (let byte = bytes[at]; byte !== QUOTE; byte = bytes[++at]) {
      if (byte <= CR) return start;
      bits |= byte;
    }
    this.labelBits = bits;
    this.labelStart = start + 1;
    this.labelEnd = at;
    return this.skipSpaces(at + 1);
  }

  /** `(1 = 1)`, with any one digit. */
  private tautology(start: number): number {
    const { bytes } = this;
    const left = this.skipSpaces(start + 1);
    if (this.kinds[bytes[left]] !== DIGIT) return start;
    const operator = this.skipSpaces(left + 1);
    if (bytes[operator] !== EQUALS) return start;
    const right = this.skipSpaces(operator + 1);
    if (bytes[right] !== bytes[left]) return start;
    const close = this.skipSpaces(right + 1);
    return bytes[close] === CLOSE ? this.skipSpaces(close + 1) : start;
  }

  private isWeight(at: number): boolean {
    for (let i = 0; i < 6; i++) if (this.bytes[at + i] !== 'weight'.charCodeAt(i)) return false;
    return this.kinds[this.bytes[at + 6]] < DIGIT;
  }

  private weightClause(start: number): number {
    const { bytes, kinds } = this;
    const first = this.skipSpaces(start + 'weight'.length);
    let at = first;
    let weight = 0;
    while (kinds[bytes[at]] === DIGIT) weight = 10 * weight + (bytes[at++] & 15);
    if (at === first || at - first > WEIGHT_DIGITS) return start;
    this.weight = weight;
    return this.skipSpaces(at);
  }

  private skipSpaces(start: number): number {
    const { bytes, kinds } = this;
    let at = start;
    while (kinds[bytes[at]] === SPACE) at++;
    return at;
  }

  private skipToNextToken(start: number): void {
    const { bytes, kinds } = this;
    let at = start;
    this.lineEnds = 0;
    for (let kind = kinds[bytes[at]]; kind >= SPACE && kind <= COMMENT; kind = kinds[bytes[at]]) {
      if (kind === SPACE) at++;
      else if (kind === COMMENT) while (kinds[bytes[at]] !== LINE_END && bytes[at] !== 0) at++;
      else {
        at += bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1;
        this.nextLine = at;
        this.lineEnds++;
      }
    }
    this.nextToken = at;
  }
}

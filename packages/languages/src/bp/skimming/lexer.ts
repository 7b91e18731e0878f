import { grown, tick } from '@moped/system';
import { continuesWord, startsWord } from '../grammar/characters.js';

/** A token. Each name has a code of its own, from `FirstName` on. */
export enum Code {
  /** Anything that only the grammar can judge, and the end of the text. */
  Doubt,
  And,
  Or,
  Xor,
  Equals,
  Implies,
  /** The last operator. */
  Differs,
  Not,
  True,
  False,
  Zero,
  One,
  Numeral,
  Star,
  Question,
  Prime,
  Open,
  Close,
  OpenBracket,
  CloseBracket,
  Less,
  Greater,
  Comma,
  Colon,
  Assign,
  Semicolon,
  /** The keywords, each spelt as its name is. */
  Decl,
  Schoose,
  Void,
  Bool,
  Begin,
  End,
  If,
  Then,
  Elsif,
  Else,
  Fi,
  While,
  Do,
  Od,
  Skip,
  Print,
  Goto,
  Return,
  Assume,
  Assert,
  Enforce,
  Constrain,
  Dead,
  FirstName,
}

const SYNONYMS = {
  T: Code.True,
  true: Code.True,
  F: Code.False,
  false: Code.False,
  elseif: Code.Elsif,
  0: Code.Zero,
  1: Code.One,
};
const DOUBTFUL_WORDS = ['_', 'dfs', 'stack', 'atomic_begin', 'atomic_end', 'start_thread', 'end_thread'];

/** By code. */
const SIGNS: Partial<Record<Code, string>> = {
  [Code.And]: '& &&',
  [Code.Or]: '| ||',
  [Code.Xor]: '^',
  [Code.Equals]: '= ==',
  [Code.Implies]: '=> ->',
  [Code.Differs]: '!=',
  [Code.Not]: '! ~',
  [Code.Star]: '*',
  [Code.Question]: '?',
  [Code.Prime]: "'",
  [Code.Open]: '(',
  [Code.Close]: ')',
  [Code.OpenBracket]: '[',
  [Code.CloseBracket]: ']',
  [Code.Less]: '<',
  [Code.Greater]: '>',
  [Code.Comma]: ',',
  [Code.Colon]: ':',
  [Code.Assign]: ':=',
  [Code.Semicolon]: ';',
};

enum Byte {
  LineFeed = 10,
  CarriageReturn = 13,
  Star = 42,
  Slash = 47,
  A = 65,
  CloseBrace = 125,
  /** Stands for all that is not ASCII. */
  Foreign = 127,
  Count = 128,
}

enum Class {
  Sign,
  Blank,
  Word,
  Brace,
}

/** What is kept of a word. */
enum Entry {
  Start,
  Length,
  Hash,
  Code,
  Size,
}

/** Cuts a program into codes, one definition at a time. They are kept, so that a statement can be read later. */
export class Lexer {
  codes: Int32Array<ArrayBuffer>;
  starts: Int32Array<ArrayBuffer>;
  count = 0;
  /** All codes are below this. */
  codeCount: number = Code.FirstName;
  /** One for each character, then a zero, then the keywords. */
  private readonly bytes: Uint8Array;
  private readonly classes = new Uint8Array(Byte.Count).map((_, byte) => classOf(String.fromCharCode(byte)));
  /** By the first byte, and the second or 0. */
  private readonly signs = new Uint8Array(Byte.Count * Byte.Count);
  /** The words so far, from the second entry on, and a table of their offsets there by hash. */
  private words = new Int32Array(1024 * Entry.Size);
  private wordsEnd: number = Entry.Size;
  private table = new Int32Array(1 << 12);
  /** By code. */
  private wordOfCode = new Int32Array(1024);
  private readonly names = new Map<number, string>();

  constructor(readonly text: string) {
    const keywords = new Map<string, Code>(Object.entries(SYNONYMS));
    for (let code = Code.Decl; code < Code.FirstName; code++) keywords.set(Code[code].toLowerCase(), code);
    for (const word of DOUBTFUL_WORDS) keywords.set(word, Code.Doubt);
    const suffix = `\0${[...keywords.keys()].join('')}`;
    const encoder = new TextEncoder();
    this.bytes = new Uint8Array(text.length + suffix.length);
    const { read, written } = encoder.encodeInto(text, this.bytes);
    if (read !== text.length || written !== read) encoder.encodeInto(text.replace(/[^\0-\x7f]/g, '\x7f'), this.bytes);
    encoder.encodeInto(suffix, this.bytes.subarray(text.length));
    let start = text.length + 1;
    for (const [word, code] of keywords) {
      const hash = [...word].reduce((sum, letter) => (31 * sum + letter.charCodeAt(0)) | 0, 0);
      this.addWord(start, word.length, hash, code);
      start += word.length;
    }
    for (const [code, spellings] of Object.entries(SIGNS))
      for (const sign of spellings.split(' '))
        this.signs[sign.charCodeAt(0) * Byte.Count + (sign.charCodeAt(1) || 0)] = Number(code);
    this.codes = new Int32Array(16 + (text.length >> 1));
    this.starts = new Int32Array(this.codes.length);
  }

  /** Adds the tokens from an offset through the first `end`, or the `;` of a global declaration, or the first doubt. */
  readDefinition(offset: number): void {
    const { bytes, classes, signs } = this;
    const first = this.count;
    let last = Code.End;
    for (let at = offset, code: number = Code.Begin; code !== last && code !== Code.Doubt; ) {
      let byte = bytes[at];
      while (classes[byte] === Class.Blank) byte = bytes[++at];
      const start = at;
      const kind = classes[byte];
      if (kind === Class.Sign) {
        const second = bytes[++at];
        if (byte === Byte.Slash && (second === Byte.Slash || second === Byte.Star)) {
          at = this.endOfComment(at);
          continue;
        }
        code = second === 0 ? Code.Doubt : signs[byte * Byte.Count + second];
        if (code === Code.Doubt) code = signs[byte * Byte.Count];
        else at++;
      } else {
        let hash = 0;
        let flags = 0;
        do {
          hash = ((hash << 5) - hash + byte) | 0;
          // Only a control character or Foreign sets this bit.
          flags |= (byte - 32) | (byte + 1);
          byte = bytes[++at];
        } while (kind === Class.Word ? classes[byte] === Class.Word : byte !== Byte.CloseBrace && byte !== 0);
        if (kind === Class.Brace) at++;
        code =
          (flags & Byte.Count) === 0 && (kind === Class.Word || byte !== 0)
            ? this.codeOf(start, at - start, hash)
            : Code.Doubt;
      }
      const count = this.count++;
      if ((count & 0xfff) === 0) tick(0x400);
      if (count === this.codes.length) this.grow();
      this.codes[count] = code;
      this.starts[count] = start;
      if (count === first && code === Code.Decl) last = Code.Semicolon;
    }
  }

  nameOf(code: number): string {
    let name = this.names.get(code);
    if (name === undefined) {
      const start = this.words[this.wordOfCode[code] + Entry.Start];
      name = this.text.slice(start, start + this.lengthOf(code));
      this.names.set(code, name);
    }
    return name;
  }

  lengthOf(code: number): number {
    return this.words[this.wordOfCode[code] + Entry.Length];
  }

  /** From its second character. One that is never closed runs into a doubt. */
  private endOfComment(from: number): number {
    const { bytes, text } = this;
    if (bytes[from] === Byte.Star) {
      const close = text.indexOf('*/', from + 1);
      return close < 0 ? text.length : close + 2;
    }
    let at = from;
    for (
      let byte = bytes[at];
      byte > Byte.CarriageReturn || (byte !== Byte.LineFeed && byte !== Byte.CarriageReturn && byte !== 0);
    )
      byte = bytes[++at];
    return at;
  }

  private codeOf(start: number, length: number, hash: number): number {
    const { bytes, table, words } = this;
    const mask = table.length - 1;
    for (let slot = slotOf(hash) & mask, word = table[slot]; word !== 0; slot = (slot + 1) & mask, word = table[slot]) {
      if (words[word + Entry.Hash] !== hash || words[word + Entry.Length] !== length) continue;
      const other = words[word + Entry.Start];
      let at = 0;
      while (at < length && bytes[other + at] === bytes[start + at]) at++;
      if (at === length) return words[word + Entry.Code];
    }
    return this.addWord(start, length, hash, this.newCode(start, length));
  }

  private newCode(start: number, length: number): number {
    const first = this.bytes[start];
    if (this.classes[first] === Class.Word && !startsWord(first))
      return /^\d+$/.test(this.text.slice(start, start + length)) ? Code.Numeral : Code.Doubt;
    if (first === Byte.A && this.text.startsWith('ASYNC_', start)) return Code.Doubt;
    this.wordOfCode = grown(this.wordOfCode, this.codeCount + 1);
    this.wordOfCode[this.codeCount] = this.wordsEnd;
    return this.codeCount++;
  }

  private addWord(start: number, length: number, hash: number, code: number): number {
    const word = this.wordsEnd;
    this.wordsEnd += Entry.Size;
    const words = grown(this.words, this.wordsEnd);
    words[word + Entry.Start] = start;
    words[word + Entry.Length] = length;
    words[word + Entry.Hash] = hash;
    words[word + Entry.Code] = code;
    this.words = words;
    const isCrowded = 2 * this.wordsEnd > this.table.length * Entry.Size;
    if (isCrowded) this.table = new Int32Array(4 * this.table.length);
    const { table } = this;
    for (let each = isCrowded ? Entry.Size : word; each <= word; each += Entry.Size) {
      let slot = slotOf(words[each + Entry.Hash]) & (table.length - 1);
      while (table[slot] !== 0) slot = (slot + 1) & (table.length - 1);
      table[slot] = each;
    }
    return code;
  }

  private grow(): void {
    this.codes = grown(this.codes, this.count);
    this.starts = grown(this.starts, this.count);
  }
}

function slotOf(hash: number): number {
  return Math.imul(hash, 0x9e3779b1) >>> 8;
}

function classOf(character: string): Class {
  if (/[ \t-\r]/.test(character)) return Class.Blank;
  return character === '{' ? Class.Brace : continuesWord(character, 0) ? Class.Word : Class.Sign;
}

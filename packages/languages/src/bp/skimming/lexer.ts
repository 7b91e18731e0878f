import { grown } from '@moped/system';
import { continuesWord, endOfBlanks, endOfBraces, endOfNumber, startsWord, UNCLOSED } from '../grammar/characters.js';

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

const SYNONYMS = { T: Code.True, true: Code.True, F: Code.False, false: Code.False, elseif: Code.Elsif };
const DOUBTFUL_WORD = /^(?:(?:_|dfs|stack|atomic_begin|atomic_end|start_thread|end_thread)$|ASYNC_)/;

const SIGNS: Record<string, Code> = {
  '&': Code.And,
  '&&': Code.And,
  '|': Code.Or,
  '||': Code.Or,
  '^': Code.Xor,
  '=': Code.Equals,
  '==': Code.Equals,
  '=>': Code.Implies,
  '->': Code.Implies,
  '!=': Code.Differs,
  '!': Code.Not,
  '~': Code.Not,
  '*': Code.Star,
  '?': Code.Question,
  "'": Code.Prime,
  '(': Code.Open,
  ')': Code.Close,
  '[': Code.OpenBracket,
  ']': Code.CloseBracket,
  '<': Code.Less,
  '>': Code.Greater,
  ',': Code.Comma,
  ':': Code.Colon,
  ':=': Code.Assign,
  ';': Code.Semicolon,
};

enum Character {
  Space = 32,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  OpenBrace = 123,
  Count = 128,
}

/** Cuts a program into codes, one definition at a time. They are kept, so that a phrase can be read later. */
export class Lexer {
  codes: Int32Array<ArrayBuffer>;
  starts: Int32Array<ArrayBuffer>;
  count = 0;
  /** By code. */
  readonly names: string[] = new Array(Code.FirstName).fill('');
  private readonly known = new Map<string, number>(Object.entries(SYNONYMS));
  /** By the first character, and the second or 0. */
  private readonly signs = new Uint8Array(Character.Count * Character.Count);
  private readonly isInWord = new Uint8Array(Character.Count).map(
    (_, code) => +continuesWord(String.fromCharCode(code), 0),
  );

  constructor(readonly text: string) {
    this.codes = new Int32Array(16 + (text.length >> 1));
    this.starts = new Int32Array(this.codes.length);
    for (let code = Code.Decl; code < Code.FirstName; code++) this.known.set(Code[code].toLowerCase(), code);
    for (const [sign, code] of Object.entries(SIGNS))
      this.signs[sign.charCodeAt(0) * Character.Count + (sign.charCodeAt(1) || 0)] = code;
  }

  /** Adds the tokens from an offset through the first `end`, or the `;` of a global declaration, or the first doubt. */
  readDefinition(offset: number): void {
    const { text, signs, isInWord } = this;
    const { length } = text;
    let { codes, starts, count } = this;
    let last = Code.End;
    for (let at = offset, code: number = Code.Begin; code !== last && code !== Code.Doubt; count++) {
      let first = at < length ? text.charCodeAt(at) : 0;
      while (first === Character.Space && ++at < length) first = text.charCodeAt(at);
      if (first < Character.Space || first === Character.Slash) {
        at = endOfBlanks(text, at);
        first = at < length ? text.charCodeAt(at) : 0;
      }
      if (count === codes.length) {
        codes = this.codes = grown(codes, count + 1);
        starts = this.starts = grown(starts, count + 1);
      }
      const start = at++;
      if (first >= Character.Count) code = Code.Doubt;
      else if (first === Character.OpenBrace) {
        at = endOfBraces(text, start);
        code = at === UNCLOSED ? Code.Doubt : this.codeOf(text.slice(start, at));
      } else if (isInWord[first] === 0) {
        const second = at < length ? text.charCodeAt(at) : 0;
        code = second > 0 && second < Character.Count ? signs[first * Character.Count + second] : Code.Doubt;
        if (code === Code.Doubt) code = signs[first * Character.Count];
        else at++;
      } else if (first >= Character.Zero && first <= Character.Nine) {
        at = endOfNumber(text, start);
        code = at === start + 1 && first <= Character.Zero + 1 ? Code.Zero + first - Character.Zero : Code.Numeral;
      } else {
        for (; at < length; at++) {
          const next = text.charCodeAt(at);
          if (next >= Character.Count || isInWord[next] === 0) break;
        }
        code = this.codeOf(text.slice(start, at));
      }
      if (code === Code.Decl && count === this.count) last = Code.Semicolon;
      codes[count] = code;
      starts[count] = start;
    }
    this.count = count;
  }

  private codeOf(word: string): number {
    const known = this.known.get(word);
    if (known !== undefined) return known;
    const first = word.charCodeAt(0);
    const isName = first === Character.OpenBrace || (startsWord(first) && !DOUBTFUL_WORD.test(word));
    const code = isName ? this.names.push(word) - 1 : Code.Doubt;
    this.known.set(word, code);
    return code;
  }
}

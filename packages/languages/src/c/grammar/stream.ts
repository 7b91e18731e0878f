import { tick } from '@moped/system';
import { EOF, type TokenType } from 'chevrotain';
import type { Token } from '../../parsing/tokens.js';
import type { CToken } from '../preprocessing/tokens.js';
import { between } from './tree.js';
import { BY_TEXT, SPELLINGS, TOKENS } from './vocabulary.js';

/** Its type changes with the typedef names in scope. */
export interface GrammarToken extends Token {
  readonly written: CToken;
  /** Of `asm("name")`, the string. */
  label: CToken | undefined;
  /** What `#pragma pack` says there. */
  packing: number | undefined;
  tokenType: TokenType;
  tokenTypeIdx: number;
  following: GrammarToken | undefined;
}

export interface Pragma {
  readonly tokens: readonly CToken[];
  /** The index of the token that follows it. */
  readonly before: number;
}

/** The others change nothing that a program can see. */
const MEANINGFUL_ATTRIBUTES = new Set(
  'aligned packed mode vector_size alias weak noreturn cleanup constructor destructor scalar_storage_order'.split(' '),
);

const BY_KIND = {
  name: TOKENS.Name,
  number: TOKENS.Numeral,
  character: TOKENS.Character,
  string: TOKENS.Text,
  punctuator: TOKENS.Other,
  other: TOKENS.Other,
};

/**
 * Turns preprocessing tokens into the grammar's. GCC's extensions are reduced on the way: `asm(…)` becomes one token,
 * and `__attribute__((a, b(1)))` becomes `a` and `b(1)`, as far as those matter.
 */
export class CTokenStream {
  /** The largest alignment of a member, if `#pragma pack` has set one. */
  private packing: number | undefined;
  private readonly packings: (number | undefined)[] = [];
  private at = 0;
  private nextPragma = 0;
  private readonly ready: GrammarToken[] = [];

  constructor(
    private readonly tokens: readonly CToken[],
    private readonly pragmas: readonly Pragma[],
    private readonly end = tokens.at(-1)?.end ?? 0,
  ) {}

  next(): GrammarToken {
    const { ready } = this;
    while (ready.length < 2) this.advance();
    const token = ready.shift() as GrammarToken;
    token.following = ready[0];
    return token;
  }

  private advance(): void {
    const { tokens, pragmas, ready } = this;
    while (pragmas[this.nextPragma]?.before <= this.at) this.obey(pragmas[this.nextPragma++]);
    const written = tokens[this.at++];
    tick();
    if (!written) {
      const { end } = this;
      ready.push(tokenOf({ kind: 'other', text: '', start: end, end }, EOF));
    } else if (written.text === '__attribute__' || written.text === '__attribute') this.addAttributes(written);
    else if (written.text !== '__extension__') {
      const token = tokenOf(written);
      token.packing = this.packing;
      ready.push(token.tokenType === TOKENS.Asm ? this.wholeAsm(written) : token);
    }
  }

  private wholeAsm(keyword: CToken): GrammarToken {
    while (this.tokens[this.at]?.kind === 'name') this.at++;
    const inside = this.parenthesised();
    if (!inside) return tokenOf(keyword, TOKENS.Other);
    const label = inside.findLast(({ kind }) => kind === 'string');
    return { ...tokenOf({ ...keyword, ...between(keyword, inside[inside.length - 1]) }), label };
  }

  private addAttributes(keyword: CToken): void {
    const list = this.parenthesised();
    if (!list) this.ready.push(tokenOf(keyword, TOKENS.Other));
    let [depth, isKept] = [0, false];
    for (const written of list?.slice(2, -2) ?? []) {
      const { text, kind } = written;
      if (depth === 0 && (kind === 'name' || text === ',')) {
        const name = text.replace(/^__(.+)__$/, '$1');
        isKept = MEANINGFUL_ATTRIBUTES.has(name);
        if (isKept) this.ready.push(tokenOf({ ...written, text: name }, TOKENS.Attribute));
      } else if (isKept) this.ready.push(tokenOf(written));
      depth += Number(text === '(') - Number(text === ')');
    }
  }

  /** Takes a parenthesis and all up to its partner, if they come next. */
  private parenthesised(): CToken[] | undefined {
    const { tokens, at: first } = this;
    if (tokens[first]?.text !== '(') return undefined;
    for (let depth = 0; this.at < tokens.length; ) {
      const { text } = tokens[this.at++];
      tick();
      depth += Number(text === '(') - Number(text === ')');
      if (depth === 0) return tokens.slice(first, this.at);
    }
    return undefined;
  }

  private obey({ tokens }: Pragma): void {
    const words = tokens.map(({ text }) => text);
    if (words[0] !== 'pack') return;
    const stated = tokens.find(({ kind }) => kind === 'number');
    if (words.includes('push')) this.packings.push(this.packing);
    if (words.includes('pop')) this.packing = this.packings.pop();
    else if (stated || !words.includes('push')) this.packing = Number(stated?.text) || undefined;
  }
}

function tokenOf(written: CToken, given?: TokenType): GrammarToken {
  const image = written.kind === 'name' ? (SPELLINGS.get(written.text) ?? written.text) : written.text;
  const tokenType = given ?? BY_TEXT.get(image) ?? BY_KIND[written.kind];
  const tokenTypeIdx = tokenType.tokenTypeIdx as number;
  return {
    image,
    startOffset: written.start,
    tokenType,
    tokenTypeIdx,
    written,
    label: undefined,
    packing: undefined,
    following: undefined,
  };
}

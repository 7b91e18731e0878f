import type { Span } from '@moped/system';
import type { TokenType } from 'chevrotain';
import { endOfInput, type Token, token, tokenType } from '../../parsing/tokens.js';

export type Vocabulary = ReturnType<typeof createVocabulary>;

export function createVocabulary() {
  const any = tokenType('Any', 'more');
  /** Control locations and stack symbols may be spelt like keywords. */
  const name = tokenType('Name', 'a name', any);
  const infix = tokenType('Infix', 'an operator', any);
  const quantifier = tokenType('Quantifier', 'a quantifier', name);
  const fixed = new Map<string, TokenType>();
  function spelt(text: string, category = any): TokenType {
    const type = tokenType(`Fixed${fixed.size}`, `'${text}'`, category);
    fixed.set(text, type);
    return type;
  }
  for (const text of ['A', 'E']) spelt(text, quantifier);
  for (const text of '| || & && ^ == <=> => = != <= >= + * / <<'.split(' ')) spelt(text, infix);
  const types = {
    any,
    name,
    infix,
    quantifier,
    identifier: tokenType('Identifier', 'a name', name),
    number: tokenType('Number', 'a number', any),
    label: tokenType('Label', 'a label', any),
    primes: tokenType('Primes', 'a prime', any),
    stray: tokenType('Stray', 'something else', any),
    define: spelt('define', name),
    global: spelt('global', name),
    local: spelt('local', name),
    bool: spelt('bool', name),
    int: spelt('int', name),
    less: spelt('<', infix),
    greater: spelt('>', infix),
    minus: spelt('-', infix),
    not: spelt('!'),
    arrow: spelt('-->'),
    rewrites: spelt('==>'),
    open: spelt('('),
    close: spelt(')'),
    openBracket: spelt('['),
    closeBracket: spelt(']'),
    openBrace: spelt('{'),
    closeBrace: spelt('}'),
    comma: spelt(','),
    semicolon: spelt(';'),
  };
  return { ...types, fixed, all: [...new Set([...Object.values(types), ...fixed.values()])] };
}

const LEXEME =
  /(\s+|[#%][^\r\n]*)|([A-Za-z_][\w.]*)|(\d+)|("[^"\r\n]*")|('+)|-->|==>|<=>|>=(?!=>)|[=!<]=|=>|<<|&&|\|\||[^\ud800-\udbff]|..?/sy;

/** Never fails: what fits no token is `stray`, and the grammar objects to it. */
export function tokenize(text: string, { start, end }: Span, vocabulary: Vocabulary): Token[] {
  const { fixed, identifier, number, label, primes, stray } = vocabulary;
  const visible = text.slice(0, end);
  const tokens: Token[] = [];
  LEXEME.lastIndex = start;
  for (let match = LEXEME.exec(visible); match; match = LEXEME.exec(visible)) {
    if (match[1]) continue;
    const other = match[2] ? identifier : match[3] ? number : match[4] ? label : match[5] ? primes : stray;
    tokens.push(token(fixed.get(match[0]) ?? other, match[0], match.index));
  }
  tokens.push(endOfInput(end));
  return tokens;
}
